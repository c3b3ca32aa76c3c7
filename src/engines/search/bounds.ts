import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Problem } from '../../formula/problem.js';
import { SATISFIABLE } from '../../sat/cdcl.js';
import { Solver } from '../../sat/solver.js';
import { FALSE, TRUE, type Trail } from '../../sat/trail.js';
import type { Algebra } from '../../values/algebra.js';
import {
  addBounds,
  atMost,
  exactly,
  logWeightsOf,
  multiplyBounds,
  tighter,
  UNBOUNDED,
  type Bounds,
  type LogWeights,
} from '../../values/bounds.js';
import { BODY, componentEnd, VARIABLE_COUNT } from './components.js';
import type { Frame } from './frame.js';
import { cubeOf } from './jobs.js';

/** The open frames of a search, from the lowest. */
export interface OpenFrames<T> {
  readonly frames: readonly Frame<T>[];
  /** The level below that of the lowest frame. */
  readonly base: number;
  readonly stack: Int32Array;
  readonly factors: readonly T[];
}

/**
 * Bounds on an unfinished search. What is finished counts as it is, and what is open at most as all its assignments.
 * A finished component can count too little only beside one without a model. Their product is 0 then, so both bounds hold.
 *
 * A lower bound needs a model of each waiting component. A solver of its own finds one, as far down the trail as it can.
 */
export class Bounder<T> {
  /** By literal: the last model that the solver found. */
  private witness: Int8Array | undefined;

  private constructor(
    private readonly solver: Solver,
    private readonly weights: LogWeights,
    private readonly trail: Trail,
    private readonly algebra: Algebra<T>,
  ) {}

  static *of<T>(problem: Problem, trail: Trail, algebra: Algebra<T>, context: Context): Steps<Bounder<T>> {
    // Paused computations limit themselves by the count of conflicts, so this solver keeps its own.
    const solver = yield* Solver.of(problem.variables, problem.clauses, context.apart());
    return new Bounder(solver, yield* logWeightsOf(problem, context.budget), trail, algebra);
  }

  /** Tries ever shorter beginnings of the trail, each with half of the work that is left. */
  *findWitness(work: number): Steps {
    const { solver, trail } = this;
    const { budget } = solver.propagator.context;
    const end = budget.work + work;
    if (this.witness === undefined && !(yield* this.solveUpTo(0, end))) return;
    for (let { level } = trail; level > Math.max(0, this.witnessedLevel()); level >>= 1)
      if ((yield* this.solveUpTo(level, (budget.work + end) / 2)) || budget.work >= end) return;
  }

  private *solveUpTo(level: number, workLimit: number): Steps<boolean> {
    const { solver } = this;
    const { budget } = solver.propagator.context;
    solver.assumeOnly(Array.from(cubeOf(this.trail, level)));
    budget.work += 4 * this.trail.size;
    budget.pauseAt = Math.min(budget.pauseAt, Math.max(workLimit, budget.work + 20 * this.trail.variables));
    if ((yield* solver.solve(Infinity, workLimit)) !== SATISFIABLE) return false;
    this.witness = solver.values.slice();
    return true;
  }

  boundsOf({ frames, base, stack, factors }: OpenFrames<T>): Bounds {
    const witnessed = this.witnessedLevel();
    const ofValue = (value: T | undefined): Bounds =>
      value === undefined ? exactly(-Infinity) : (this.algebra.boundsOf?.(value) ?? UNBOUNDED);
    let inner = UNBOUNDED;
    for (let depth = frames.length - 1; depth >= 0; depth--) {
      const { component, literal, flipped, first, factorStart, nextChild, childEnd } = frames[depth];
      const whole = this.ofComponents(stack, component, componentEnd(stack, component), witnessed >= base + depth);
      const branch = (own: number): Bounds =>
        atMost(whole.upper + this.weights.ofLiteral[own] - this.weights.ofTotal[own >> 1]);
      let open = branch(literal);
      if (depth < frames.length - 1) {
        let parts = multiplyBounds(inner, this.ofComponents(stack, nextChild, childEnd, witnessed > base + depth));
        for (let i = factorStart; i < frames[depth + 1].factorStart; i++)
          parts = multiplyBounds(parts, ofValue(factors[i]));
        open = tighter(open, parts);
      }
      inner = tighter(whole, addBounds(open, literal === 0 || flipped ? ofValue(first) : branch(literal ^ 1)));
    }
    return inner;
  }

  /** The highest level up to which the witness agrees with the trail, or -1. */
  private witnessedLevel(): number {
    const { witness, trail } = this;
    if (witness === undefined) return -1;
    let level = trail.level;
    for (const literal of trail.literals.subarray(0, trail.size))
      if (witness[literal] === FALSE) level = Math.min(level, trail.levels[literal >> 1] - 1);
    return level;
  }

  private ofComponents(stack: Int32Array, from: number, to: number, isWitnessed: boolean): Bounds {
    const { ofLiteral, ofTotal } = this.weights;
    const witness = isWitnessed ? this.witness : undefined;
    let [lower, upper] = [witness !== undefined || from === to ? 0 : -Infinity, 0];
    for (let component = from; component < to; component = componentEnd(stack, component)) {
      for (let i = component + BODY; i < component + BODY + stack[component + VARIABLE_COUNT]; i++) {
        upper += ofTotal[stack[i]];
        if (witness !== undefined) lower += ofLiteral[2 * stack[i] + (witness[2 * stack[i]] === TRUE ? 0 : 1)];
      }
    }
    return { lower, upper };
  }
}
