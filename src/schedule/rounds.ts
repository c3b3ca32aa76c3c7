import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { Random } from '../base/random.js';
import { tryDiagram } from '../bottom-up/diagrams.js';
import { evaluate } from '../bottom-up/evaluate.js';
import { countClauses, DEFINED, type Problem } from '../formula/problem.js';
import { Decomposer, type Decomposition } from '../order/decomposer.js';
import type { Simplified } from '../simplify/renumber.js';
import type { Algebra } from '../values/algebra.js';
import { Attempt, type Solution } from './attempt.js';
import { Portfolio, type Recruit } from './portfolio.js';
import { planFor, readyForSearch, simplifyFurther, unsimplified, type Guidance } from './prepare.js';

export interface RoundsOptions<T> {
  /** For compiling: only shown variables are decided, and their models stay as they are. */
  readonly keepModels?: boolean;
  readonly recruit?: Recruit<T>;
}

/** The work of the first rounds. Each later one takes twice that of the one before. */
const SCHEDULE = [
  { simplify: 0, repeat: false, decompose: 0.5e6, diagram: 0, search: 5e6, overtime: 60e6 },
  { simplify: 2e6, repeat: false, decompose: 3e6, diagram: 2e6, search: 25e6, overtime: 160e6 },
  { simplify: 10e6, repeat: true, decompose: 12e6, diagram: 15e6, search: 250e6, overtime: 300e6 },
  { simplify: 10e6, repeat: true, decompose: 10e6, diagram: 60e6, search: 1500e6, overtime: 1500e6 },
];
/** On top of that, for each literal: enough for a large formula in which nothing is hard. */
const SEARCH_WORK_PER_LITERAL = 100;
const OVERTIME_PER_LITERAL = 1000;
const SIMPLIFY_WORK_PER_LITERAL = 15;
/** Simplifying is repeated at once while it shrinks the problem to this share. */
const STILL_SHRINKING = 0.85;
/** From this round on, each tries one other strategy for this share of its search. */
const FIRST_TRIAL_ROUND = 4;
const TRIAL_SHARE = 0.05;
/** The search starts again on a problem that has shrunk to this share. */
const SHRUNK = 0.93;
/** Or on a decomposition whose cost is lower by both this much and this share. */
const NARROWER = 1.5;
const NARROWER_SHARE = 0.07;

/** One simplified problem, and the search for its decomposition. */
interface Stage {
  readonly simplified: Simplified;
  readonly decomposer: Decomposer | undefined;
  /** Of the decomposition that the main attempt follows. */
  cost: number;
}

/**
 * Spends effort in doubling rounds: search briefly; if that does not finish, simplify and decompose harder, try another
 * strategy, and search for longer. So an easy formula pays for no preparation, and a hard one gets plenty.
 */
export class Rounds<T, A extends Algebra<T> = Algebra<T>> {
  /** What the next simplification starts from. */
  private latest: Simplified;
  private stage: Stage | undefined;
  private readonly portfolio: Portfolio<T, A>;
  private readonly random = new Random(1);
  private readonly keepModels: boolean;
  private readonly decideDefined: boolean;

  constructor(
    problem: Problem,
    private readonly algebraFor: (problem: Problem, budget: Budget) => Steps<A>,
    private readonly context: Context,
    { keepModels = false, recruit }: RoundsOptions<T> = {},
  ) {
    this.latest = unsimplified(problem);
    this.portfolio = new Portfolio(context, recruit);
    this.keepModels = keepModels;
    this.decideDefined = context.techniques.decideDefined && !keepModels;
  }

  *finish(): Steps<Solution<T, A>> {
    const { context, portfolio } = this;
    const { rounds } = context.techniques;
    const last = SCHEDULE.length - 1;
    // Without rounds there is one thorough preparation, and one search to the end.
    for (let round = rounds ? 0 : last; ; round++) {
      context.statistics.rounds++;
      const work = SCHEDULE[Math.min(round, last)];
      const scaled = (amount: number): number => context.scaled(amount * 2 ** Math.max(0, round - last));
      const size = this.latest.problem.clauses.length;
      const searchWork = scaled(work.search + SEARCH_WORK_PER_LITERAL * size);
      const simplifyWork = work.simplify === 0 ? 0 : scaled(work.simplify + SIMPLIFY_WORK_PER_LITERAL * size);

      const stage = yield* this.simplify(simplifyWork, work.repeat);
      yield* this.decompose(stage, scaled(work.decompose));
      let solution = yield* this.viaDiagram(stage.simplified, scaled(work.diagram));
      if (round >= FIRST_TRIAL_ROUND) solution ??= yield* this.tryRival(stage, round, TRIAL_SHARE * searchWork);
      solution ??= yield* portfolio.search(
        rounds ? searchWork : Infinity,
        scaled(work.overtime + OVERTIME_PER_LITERAL * size),
      );
      if (solution === undefined) continue;
      portfolio.close();
      return solution;
    }
  }

  /** A new stage begins only if the problem has shrunk enough. */
  private *simplify(work: number, repeat: boolean): Steps<Stage> {
    const { context, keepModels } = this;
    const { statistics, techniques } = context;
    this.latest = this.portfolio.main?.withLearned(this.latest) ?? this.latest;
    for (let size = Infinity; this.latest.problem.clauses.length < STILL_SHRINKING * size;) {
      size = repeat ? this.latest.problem.clauses.length : 0;
      this.latest = yield* simplifyFurther(this.latest, { work, keepModels }, context);
    }
    const simplified = yield* readyForSearch(this.latest, this.decideDefined, keepModels, context);
    const { problem } = simplified;
    if (this.stage !== undefined && !hasShrunk(problem, this.stage.simplified.problem)) return this.stage;
    statistics.variables = problem.variables;
    statistics.clauses = countClauses(problem.clauses);
    const decomposer = techniques.decomposition ? yield* Decomposer.of(problem, context) : undefined;
    return (this.stage = { simplified, decomposer, cost: Infinity });
  }

  /** Starts the main attempt again if the stage is new, or its decomposition much better. */
  private *decompose(stage: Stage, work: number): Steps {
    const { portfolio } = this;
    const decomposition = stage.decomposer && (yield* stage.decomposer.improve(work));
    const { cost = 0, width = 0, useful = false } = decomposition ?? {};
    const isBetter = useful && stage.cost - cost >= Math.max(NARROWER, NARROWER_SHARE * cost);
    if (stage.cost < Infinity && !isBetter) return;
    stage.cost = cost;
    this.context.statistics.width = width;
    const simplified = portfolio.main?.withLearned(stage.simplified) ?? stage.simplified;
    portfolio.replaceMain(yield* this.begin(simplified, decomposition, 'weighed'));
  }

  private *viaDiagram(plan: Simplified, work: number): Steps<Solution<T, A> | undefined> {
    const { context } = this;
    if (!context.techniques.diagrams || work === 0) return undefined;
    const projection = yield* tryDiagram(plan.problem, work, this.random, context);
    if (projection === undefined) return undefined;
    const algebra = yield* this.algebraFor(plan.problem, context.budget);
    context.statistics.diagramNodes += projection.bdd.size;
    return { ...(yield* evaluate(projection, plan.problem.roles, algebra, context.budget)), plan, algebra };
  }

  /** The strategies take turns: blocking on the defined variables, and the two extremes of guidance. */
  private *tryRival({ simplified, decomposer }: Stage, round: number, work: number): Steps<Solution<T, A> | undefined> {
    const { context } = this;
    const canBlock = this.decideDefined && context.techniques.bce && simplified.problem.roles.includes(DEFINED);
    let rival: Attempt<T, A>;
    if (canBlock && (round - FIRST_TRIAL_ROUND) % 3 === 0) {
      rival = yield* this.begin(yield* readyForSearch(simplified, false, this.keepModels, context), undefined, 'none');
    } else if (decomposer === undefined) return undefined;
    else rival = yield* this.begin(simplified, decomposer.best, round % 2 === 0 ? 'strict' : 'none');
    return yield* this.portfolio.tryRival(rival, work);
  }

  private *begin(
    simplified: Simplified,
    decomposition: Decomposition | undefined,
    guidance: Guidance,
  ): Steps<Attempt<T, A>> {
    const plan = yield* planFor(simplified, decomposition, guidance, this.context);
    return yield* Attempt.of<T, A>(plan, this.algebraFor, this.context);
  }
}

function hasShrunk(now: Problem, before: Problem): boolean {
  const undecidable = ({ roles }: Problem): number => roles.filter((role) => role < DEFINED).length;
  return (
    now.variables < SHRUNK * before.variables ||
    now.clauses.length < SHRUNK ** 2 * before.clauses.length ||
    undecidable(now) < SHRUNK * undecidable(before)
  );
}
