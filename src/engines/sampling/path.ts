import type { Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import { NO_CONFLICT } from '../../sat/arena.js';
import { Cdcl, UNKNOWN, type Verdict } from '../../sat/cdcl.js';
import type { Propagator } from '../../sat/propagator.js';
import { FALSE, UNASSIGNED, type Trail } from '../../sat/trail.js';
import type { Guide, Mark } from './guide.js';

/** The decisions from the root to a sampler's present node, with the trail and the guide that go with them. */
export class Path {
  readonly decisions = new IntList();
  readonly trail: Trail;
  /** After a call of `solve` that found one: the model, by literal. */
  model: Int8Array = new Int8Array(0);
  /** By depth: the guide's state there. It has taken in just that much of the trail. */
  private readonly marks: Mark[];
  private readonly cdcl: Cdcl;
  private readonly variables: Int32Array;

  constructor(
    private readonly propagator: Propagator,
    readonly guide: Guide,
  ) {
    this.trail = propagator.trail;
    this.marks = [guide.mark];
    this.cdcl = new Cdcl(propagator);
    this.variables = new Int32Array(this.trail.variables).map((_, index) => index + 1);
  }

  /** Goes to the child of the path's node at this depth. Says no if propagation shows that the child has no model. */
  enter(depth: number, literal: number): boolean {
    const { propagator, trail, guide, decisions, marks } = this;
    if (decisions.size === depth + 1 && decisions.items[depth] === literal) return true;
    trail.backtrack(depth);
    guide.undo(marks[depth]);
    decisions.size = depth;
    propagator.context.budget.work += 25;
    // What the solver has learned may imply more on this level than it did before.
    if (propagator.propagate() !== NO_CONFLICT || trail.values[literal] === FALSE) return false;
    if (trail.values[literal] === UNASSIGNED) trail.decide(literal);
    else trail.openLevel();
    if (propagator.propagate() !== NO_CONFLICT) return false;
    guide.apply(trail.literals, marks[depth].literals, trail.size);
    decisions.push(literal);
    marks[depth + 1] = guide.mark;
    return true;
  }

  /** Goes back to the node without a decision. Says no as `enter` does. */
  enterRoot(): boolean {
    const { trail, guide, marks } = this;
    trail.backtrack(0);
    guide.undo(marks[0]);
    this.decisions.size = 0;
    if (!this.propagator.propagateUnits()) return false;
    guide.apply(trail.literals, marks[0].literals, trail.size);
    marks[0] = guide.mark;
    return true;
  }

  /** Whether the present node has a model. UNKNOWN if the conflicts do not suffice. */
  *solve(conflicts: number): Steps<Verdict> {
    const { cdcl, trail, variables } = this;
    const { budget, statistics } = this.propagator.context;
    const limit = statistics.conflicts + conflicts;
    statistics.satCalls++;
    cdcl.focusOn(variables, 0, variables.length);
    let verdict = cdcl.search(limit);
    for (; verdict === UNKNOWN && statistics.conflicts < limit; verdict = cdcl.search(limit)) yield;
    this.model = trail.values.slice();
    budget.work += 20 + (variables.length >> 2);
    trail.backtrack(this.decisions.size);
    return verdict;
  }
}
