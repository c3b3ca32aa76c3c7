import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IRREDUNDANT, NO_CONFLICT, SIZE } from './arena.js';
import { Cdcl, UNKNOWN, UNSATISFIABLE, type Verdict } from './cdcl.js';
import { Chunks } from './chunks.js';
import { Propagator, type ParitySystem } from './propagator.js';
import { NO_REASON, TRUE, UNASSIGNED } from './trail.js';

/**
 * An incremental SAT solver. Assumptions form a stack, and the trail of those that stay is kept from call to call
 * (Nadel, 2022). After SATISFIABLE the model stands on the trail until the next change.
 */
export class Solver {
  readonly cdcl: Cdcl;
  /** By literal. */
  readonly values: Int8Array;

  private constructor(readonly propagator: Propagator) {
    const { variables, values } = propagator.trail;
    this.values = values;
    const { graphBacktracking } = propagator.context.techniques;
    this.cdcl = new Cdcl(propagator, undefined, graphBacktracking ? new Chunks(propagator) : undefined);
    this.cdcl.focusOn(
      new Int32Array(variables).map((_, index) => index + 1),
      0,
      variables,
    );
    this.cdcl.useHeap();
  }

  static *of(variables: number, clauses: Int32Array, context: Context, system?: ParitySystem): Steps<Solver> {
    return new Solver(yield* Propagator.of(variables, clauses, context, system));
  }

  /** The number of assumptions. */
  get depth(): number {
    return this.cdcl.assumptions.size;
  }

  assume(literal: number): void {
    this.cdcl.backtrack(this.depth);
    this.cdcl.assumptions.push(literal);
  }

  /** Keeps the first `depth` assumptions. */
  retract(depth: number): void {
    this.cdcl.backtrack(this.propagator.context.techniques.trailReuse ? depth : 0);
    this.cdcl.assumptions.size = depth;
  }

  /** These become the assumptions. */
  assumeOnly(literals: readonly number[]): void {
    const { items, size } = this.cdcl.assumptions;
    let shared = 0;
    while (shared < size && items[shared] === literals[shared]) shared++;
    this.retract(shared);
    this.cdcl.assumptions.append(literals, shared);
  }

  /** Undoes no more levels than it takes for two of its literals not to be false. */
  addClause(literals: readonly number[], glue = IRREDUNDANT): void {
    const { propagator } = this;
    const clause = propagator.trail.inWatchOrder(literals.filter((literal) => !this.isFixed(literal ^ 1)));
    propagator.context.budget.work += 20 * literals.length;
    if (clause.length === 0) propagator.refuted = true;
    else if (clause.length === 1) this.addUnit(clause[0]);
    else {
      this.cdcl.backtrack(propagator.trail.openUntil(clause[1]));
      propagator.attach(clause, 0, clause.length, glue);
    }
  }

  /** The same for a clause that may be dropped again, as a learned one may. */
  addForgettable(literals: readonly number[]): void {
    this.addClause(literals, literals.length);
    this.cdcl.afterLearning();
  }

  /** Undoes no more than the level on which the variable was assigned. */
  addUnit(literal: number): void {
    const { trail } = this.propagator;
    const level = trail.levels[literal >> 1];
    if (trail.values[literal] !== UNASSIGNED && level > 0) this.cdcl.backtrack(level - 1);
    if (trail.values[literal] === UNASSIGNED) trail.assign(literal, 0, NO_REASON);
    else if (trail.values[literal] !== TRUE) this.propagator.refuted = true;
  }

  /** Call with no assumption left. A clause that has a fixed variable is not worth keeping. */
  addBinary(a: number, b: number): void {
    if (this.values[a] === UNASSIGNED && this.values[b] === UNASSIGNED)
      this.propagator.attach([a, b], 0, 2, IRREDUNDANT);
  }

  /** Whether the literal is known to hold in every model. */
  isFixed(literal: number): boolean {
    return this.values[literal] === TRUE && this.propagator.trail.levels[literal >> 1] === 0;
  }

  /** After UNSATISFIABLE: some of the assumptions, which have no model either. */
  failedAssumptions(): Set<number> {
    const { trail, arena, refuted, context } = this.propagator;
    if (refuted) return new Set();
    // The first assumption that has no level yet is false, and the decisions behind that are assumptions too.
    const falsified = this.cdcl.assumptions.items[trail.level];
    const [failed, reached] = [new Set([falsified]), new Set([falsified >> 1])];
    for (const variable of reached) {
      const reason = trail.reasons[variable];
      if (trail.levels[variable] === 0) continue;
      if (reason === NO_REASON) failed.add(trail.values[2 * variable] === TRUE ? 2 * variable : 2 * variable + 1);
      else if (reason < 0) reached.add(-reason >> 1);
      else for (let i = reason; i < reason + arena.items[reason + SIZE]; i++) reached.add(arena.items[i] >> 1);
    }
    context.budget.work += 50 * reached.size;
    return failed;
  }

  /** UNKNOWN when the conflicts or the work, up to `workLimit` on the run's meter, do not suffice. */
  *solve(conflicts: number, workLimit = Infinity): Steps<Verdict> {
    const { propagator, cdcl } = this;
    const { budget, statistics } = propagator.context;
    const conflictLimit = statistics.conflicts + conflicts;
    statistics.satCalls++;
    while (!propagator.refuted) {
      const verdict = cdcl.search(conflictLimit);
      if (verdict === UNSATISFIABLE && cdcl.conflict !== NO_CONFLICT) propagator.refuted = true;
      if (budget.spend(20)) yield;
      if (verdict !== UNKNOWN || statistics.conflicts >= conflictLimit || budget.work >= workLimit) return verdict;
    }
    return UNSATISFIABLE;
  }
}
