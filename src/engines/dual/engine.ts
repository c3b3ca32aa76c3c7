import type { Budget, Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { encode, type Encoding } from '../../formula/encode.js';
import type { CheckedFormula } from '../../formula/formula.js';
import { gateOn, inputsOf } from '../../formula/gates.js';
import { asOneGate } from '../../formula/one-gate.js';
import { SHOWN, type Problem } from '../../formula/problem.js';
import { NO_CONFLICT, SIZE } from '../../sat/arena.js';
import { Propagator } from '../../sat/propagator.js';
import { NO_REASON, TRUE, UNASSIGNED } from '../../sat/trail.js';
import type { Algebra } from '../../values/algebra.js';
import { CubeSum } from '../../values/cube-sum.js';
import type { Outcome } from '../../values/outcome.js';
import type { Instance } from '../instance.js';
import { runOf, type Gauge, type Run } from '../run.js';

/** The clauses of a formula, and beside them a circuit of it on auxiliary variables of its own. Asserted false, that is the negation. */
export interface DualEncoding extends Encoding {
  /** The circuit's auxiliary variables are those from `first` to `root`. Each of its clauses has one. */
  readonly first: number;
  readonly root: number;
}

export function* encodeDually(cnf: CheckedFormula, budget: Budget): Steps<DualEncoding> {
  const { variables, gates: own = [] } = cnf;
  const shifted = (input: number): number =>
    Math.abs(input) > variables ? input + Math.sign(input) * own.length : input;
  const gates = own.slice();
  yield* budget.each(yield* asOneGate(cnf, budget), 50, (gate) =>
    gates.push(gateOn(gate[0], inputsOf(gate).map(shifted))),
  );
  const encoding = yield* encode({ ...cnf, gates }, budget);
  const inputs = encoding.problem.origin.filter((variable) => variable !== 0).length;
  return { ...encoding, first: inputs + own.length + 1, root: inputs + gates.length };
}

/** The instance must come from `encodeDually`. */
export function* openDual<T>({ problem, source, type, context }: Instance<T>): Steps<Run<Outcome<T>>> {
  const algebra = yield* type.algebraFor(problem, context.budget);
  return runOf((gauge) => DualSearch.count(source?.encoding as DualEncoding, algebra, gauge, context), context.budget);
}

interface Decision {
  readonly literal: number;
  /** How things stood before it. */
  readonly cubeSize: number;
  readonly cursor: number;
  /** The share of the search that is done once its first branch is, and the share of each branch. */
  readonly done: number;
  readonly share: number;
}

/**
 * The dual counter of Biere, Hölldobler and Möhle (2017): DPLL with one trail over a formula and its negation. A conflict
 * in the negation makes every extension of the trail a model. So where the negation implies a literal, the opposite
 * branch is credited at once. Every total assignment ends in a conflict on one side.
 *
 * Hidden variables are decided last, and one model among them settles the shown ones that are set.
 */
class DualSearch<T> {
  private readonly problem: Problem;
  private readonly sum: CubeSum<T>;
  private readonly decisions: Decision[] = [];
  /** It passes over the clauses twice: for shown variables, and then for hidden ones. */
  private cursor = 0;
  /** So much of the trail is in the cube. */
  private seen = 0;
  private done = 0;
  private share = 1;

  private constructor(
    private readonly encoding: DualEncoding,
    private readonly propagator: Propagator,
    algebra: Algebra<T>,
  ) {
    this.problem = encoding.problem;
    this.sum = new CubeSum(this.problem, algebra, propagator.context);
  }

  static *count<T>(encoding: DualEncoding, algebra: Algebra<T>, gauge: Gauge, context: Context): Steps<Outcome<T>> {
    const { variables, clauses } = encoding.problem;
    const search = new DualSearch(encoding, yield* Propagator.of(variables, clauses, context), algebra);
    context.budget.phase = 'searching';
    gauge.bytes = 100 * variables + 20 * clauses.length;
    for (const steps = search.run(); !steps.next().done; yield) gauge.share = search.done;
    return search.sum.outcome;
  }

  private *run(): Steps {
    const { propagator, sum } = this;
    const { trail, context } = propagator;
    if (propagator.refuted) return;
    // Only the gate of a formula without constraints is a unit.
    if (trail.values[2 * this.encoding.root] === TRUE) return sum.credit();
    propagator.addUnit(2 * this.encoding.root + 1);
    for (;;) {
      const conflict = propagator.propagate();
      let isModel = false;
      while (!isModel && this.seen < trail.size) {
        isModel = this.absorb(trail.literals[this.seen++]);
        if (context.budget.spend(5)) yield;
      }
      isModel ||= conflict !== NO_CONFLICT && this.isNegated(conflict);
      if (isModel) sum.credit();
      if (!isModel && conflict === NO_CONFLICT) this.decide();
      else if (!this.flip(isModel)) return;
    }
  }

  /** Says whether the cube so far is all models, as it is where the negation implies a hidden literal. */
  private absorb(literal: number): boolean {
    const { sum, problem } = this;
    if (problem.origin[literal >> 1] === 0) return false;
    const isCredited = this.isNegated(this.propagator.trail.reasons[literal >> 1]);
    if (problem.roles[literal >> 1] !== SHOWN) return isCredited;
    if (isCredited) {
      sum.push(literal ^ 1);
      sum.credit();
      sum.truncate(sum.size - 1);
    }
    sum.push(literal);
    return false;
  }

  /** Whether a conflict, or the reason of one of the user's variables, is a clause of the negation. */
  private isNegated(reason: number): boolean {
    const { first, root } = this.encoding;
    const { items } = this.propagator.arena;
    if (reason <= NO_REASON) return -reason >> 1 >= first && -reason >> 1 <= root;
    for (let k = reason; k < reason + items[reason + SIZE]; k++)
      if (items[k] >> 1 >= first && items[k] >> 1 <= root) return true;
    return false;
  }

  private decide(): void {
    const literal = this.choose();
    this.share /= 2;
    const { cursor, share, done } = this;
    this.decisions.push({ literal, cubeSize: this.sum.size, cursor, share, done: done + share });
    this.propagator.trail.decide(literal);
    this.propagator.context.statistics.decisions++;
  }

  /** One of the user's variables from the first open clause that has one. Without any, a side would be in conflict. */
  private choose(): number {
    const { clauses, roles, origin } = this.problem;
    const { trail, context } = this.propagator;
    while (this.cursor < 2 * clauses.length) {
      const isShownPass = this.cursor < clauses.length;
      const from = this.cursor % clauses.length;
      let [chosen, isSatisfied, k] = [0, false, from];
      for (let literal = clauses[k]; literal !== 0; literal = clauses[++k]) {
        if (trail.values[literal] !== UNASSIGNED) isSatisfied ||= trail.values[literal] === TRUE;
        else if (isShownPass ? roles[literal >> 1] === SHOWN : origin[literal >> 1] !== 0) chosen ||= literal;
      }
      context.budget.work += k - from;
      if (chosen !== 0 && !isSatisfied) return chosen;
      this.cursor += k + 1 - from;
    }
    throw new Error('a formula and its negation both hold');
  }

  /** Says whether there was a decision to flip. */
  private flip(isModel: boolean): boolean {
    const { decisions } = this;
    const { trail } = this.propagator;
    let decision = decisions.pop();
    while (isModel && decision !== undefined && this.problem.roles[decision.literal >> 1] !== SHOWN)
      decision = decisions.pop();
    if (decision === undefined) return false;
    ({ cursor: this.cursor, done: this.done, share: this.share } = decision);
    this.sum.truncate(decision.cubeSize);
    trail.backtrack(decisions.length);
    this.seen = trail.size;
    trail.assign(decision.literal ^ 1, trail.level, NO_REASON);
    return true;
  }
}
