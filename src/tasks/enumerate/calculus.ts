import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { originalLiteral, SHOWN, type Problem } from '../../formula/problem.js';
import { Analyzer } from '../../sat/analyze.js';
import { NO_CONFLICT } from '../../sat/arena.js';
import { Propagator } from '../../sat/propagator.js';
import { Reducer } from '../../sat/reduce.js';
import { NO_REASON, type Trail } from '../../sat/trail.js';
import { Cover } from './cover.js';
import { Decisions } from './decisions.js';
import type { EntailmentTest } from './entailment.js';

/** The calculus's six rules, and Shrink, which undoes the levels that a model does not need. */
export type Rule = 'Decide' | 'Unit' | 'BackTrue' | 'BackFalse' | 'EndTrue' | 'EndFalse' | 'Shrink';

/** A rule that was applied, and the trail after it. */
export interface Step {
  readonly rule: Rule;
  readonly trail: readonly { readonly literal: number; readonly level: number; readonly decision: boolean }[];
}

export interface CalculusSettings {
  /** Search on to a total model and shrink it, rather than stop as soon as every clause is satisfied. */
  readonly shrink: boolean;
  /** Without shrinking: says when to stop, in place of the clauses. */
  readonly entails?: EntailmentTest;
  readonly onStep?: (step: Step) => void;
  /** The first decisions, to replay a given run. */
  readonly script?: number[];
}

/**
 * The calculus of Möhle and Biere (2019): pairwise disjoint cubes, without blocking clauses. A flipped decision goes to
 * the level below, and its reason, never stored, is the decisions that remain.
 */
export class Calculus {
  done = false;
  private readonly trail: Trail;
  private readonly decisions: Decisions;
  private readonly analyzer: Analyzer;
  private readonly reducer: Reducer;
  /** By level. */
  private readonly decided: Int32Array;
  /** Cubes have been given out below each decision up to this level, so shrinking must keep their flips. */
  private floor = 0;
  private hasCube = false;
  /** The test of entailment that is under way. */
  private test: Steps<boolean> | undefined = undefined;
  /** How much of the trail the observer has seen. */
  private reported = 0;

  private constructor(
    private readonly problem: Problem,
    private readonly propagator: Propagator,
    private readonly cover: Cover,
    private readonly settings: CalculusSettings,
  ) {
    this.trail = propagator.trail;
    this.decisions = new Decisions(this.trail, this.cover, problem.roles);
    this.analyzer = new Analyzer(propagator, this.decisions);
    this.reducer = new Reducer(propagator);
    this.decided = new Int32Array(problem.variables + 1);
  }

  static *of(problem: Problem, settings: CalculusSettings, context: Context): Steps<Calculus> {
    context.budget.phase = 'enumerating';
    const propagator = yield* Propagator.of(problem.variables, problem.clauses, context);
    context.budget.reserve(24 * problem.clauses.length + 80 * problem.variables);
    return new Calculus(problem, propagator, yield* Cover.of(problem, propagator.trail, context.budget), settings);
  }

  /** Goes on to the next cube. Returns false if there is none (see `done`), or if the budget is due first. */
  advance(): boolean {
    const { propagator, trail, settings } = this;
    const { budget, statistics } = propagator.context;
    if (this.hasCube) this.backTrue();
    while (!this.done && !budget.spend(10)) {
      const conflict = propagator.refuted ? NO_CONFLICT : propagator.propagate();
      if (settings.onStep !== undefined) while (this.reported < trail.size) this.report('Unit', this.reported + 1);
      if (propagator.refuted) this.end('EndFalse');
      else if (conflict !== NO_CONFLICT) this.backFalse(conflict);
      else {
        const complete = !settings.shrink && this.isComplete();
        if (complete === undefined) break;
        const literal = complete ? 0 : (settings.script?.shift() ?? this.decisions.choose());
        if (literal === 0) return this.takeModel();
        trail.decide(literal);
        this.decided[trail.level] = literal;
        statistics.decisions++;
        this.report('Decide');
      }
    }
    return false;
  }

  /** The present cube, in the user's numbering. */
  cube(): number[] {
    const { roles, origin } = this.problem;
    const { literals, size } = this.trail;
    const cube: number[] = [];
    for (let i = 0; i < size; i++)
      if (roles[literals[i] >> 1] === SHOWN) cube.push(originalLiteral(literals[i], origin));
    this.propagator.context.budget.work += size;
    return cube;
  }

  /** Gives nothing if the budget is due before it knows. */
  private isComplete(): boolean | undefined {
    if (this.settings.entails === undefined) return this.cover.isComplete();
    const { done, value } = (this.test ??= this.settings.entails(this.trail)).next();
    if (!done) return undefined;
    this.test = undefined;
    return value;
  }

  /** Hidden decisions only bear witness to the model, and are never flipped for it. */
  private takeModel(): true {
    const { trail, decided } = this;
    let level = this.settings.shrink ? this.cover.neededLevel(this.floor) : trail.level;
    while (level > 0 && this.problem.roles[decided[level] >> 1] !== SHOWN) level--;
    if (level < trail.level) {
      this.backtrack(level);
      this.report('Shrink');
    }
    this.decisions.onModel();
    return (this.hasCube = true);
  }

  private backTrue(): void {
    const { level } = this.trail;
    this.hasCube = false;
    if (level === 0) return this.end('EndTrue');
    this.flip(level);
    this.floor = level - 1;
    this.report('BackTrue');
  }

  /** The learned clause must assert the negated decision of the conflict level, so analysis goes on to the last UIP. */
  private backFalse(conflict: number): void {
    const level = this.propagator.levelWithout(conflict, 0);
    if (level === 0) return this.end('EndFalse');
    // Resolving through a flip brings in every decision, and that clause is just the reason of another flip.
    if (this.analyzer.analyze(conflict, level, this.decided[level])) {
      this.backtrack(level - 1);
      this.analyzer.learn();
      this.reducer.afterConflict();
    } else this.flip(level);
    this.floor = Math.min(this.floor, level - 1);
    this.report('BackFalse');
  }

  private flip(level: number): void {
    this.backtrack(level - 1);
    this.trail.assign(this.decided[level] ^ 1, level - 1, NO_REASON);
  }

  private backtrack(level: number): void {
    this.decisions.release(level);
    this.trail.backtrack(level);
  }

  private end(rule: Rule): void {
    this.done = true;
    this.report(rule);
  }

  private report(rule: Rule, size = this.trail.size): void {
    if (this.settings.onStep === undefined) return;
    this.reported = size;
    const trail = Array.from(this.trail.literals.subarray(0, size), (literal) => {
      const level = this.trail.levels[literal >> 1];
      return {
        literal: originalLiteral(literal, this.problem.origin),
        level,
        decision: this.decided[level] === literal,
      };
    });
    this.propagator.context.budget.work += 50 * size;
    this.settings.onStep({ rule, trail: trail.filter(({ literal }) => literal !== 0) });
  }
}
