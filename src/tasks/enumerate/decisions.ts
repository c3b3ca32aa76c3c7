import { Heap } from '../../base/heap.js';
import type { IntList } from '../../base/int-list.js';
import { SHOWN } from '../../formula/problem.js';
import type { ConflictListener } from '../../sat/analyze.js';
import { TRUE, UNASSIGNED, type Trail } from '../../sat/trail.js';
import type { Cover } from './cover.js';

const ACTIVITY_DECAY = 0.95;
const RESCALE_ABOVE = 1e100;

/**
 * Chooses the enumerator's decisions: all shown variables before any hidden one, since flipping a hidden decision would
 * repeat a model. While models come easily it satisfies open clauses first, which keeps cubes short; while conflicts
 * prevail it follows their activity.
 */
export class Decisions implements ConflictListener {
  private readonly activity: Float64Array;
  private increment = 1.5;
  private readonly shown: Heap;
  private readonly hidden: Heap;
  private readonly shownVariables: number[] = [];
  /** By level: the clauses before this one are satisfied or have no open shown variable. */
  private readonly clauseCursors: Int32Array;
  /** By level: the shown variables before this one are assigned. */
  private readonly variableCursors: Int32Array;
  /** Conflicts less models, lately. */
  private pressure = 0;

  constructor(
    private readonly trail: Trail,
    private readonly cover: Cover,
    private readonly roles: Uint8Array,
  ) {
    this.activity = new Float64Array(roles.length);
    this.shown = new Heap(this.activity);
    this.hidden = new Heap(this.activity);
    this.clauseCursors = new Int32Array(roles.length + 1);
    this.variableCursors = new Int32Array(roles.length + 1);
    for (let variable = 1; variable < roles.length; variable++) {
      if (cover.frequency[variable] === 0) continue;
      this.activity[variable] = 1 - 1 / cover.frequency[variable];
      this.heapOf(variable).insert(variable);
      if (roles[variable] === SHOWN) this.shownVariables.push(variable);
    }
  }

  onConflict({ items, size }: IntList): void {
    for (let i = 0; i < size; i++) {
      this.activity[items[i]] += this.increment;
      this.heapOf(items[i]).raise(items[i]);
    }
    this.pressure = Math.min(this.pressure + 1, 20);
    if ((this.increment /= ACTIVITY_DECAY) < RESCALE_ABOVE) return;
    for (let v = 1; v < this.activity.length; v++) this.activity[v] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }

  onModel(): void {
    this.pressure = Math.max(this.pressure - 1, -20);
  }

  /** Call just before the trail backtracks to this level. */
  release(level: number): void {
    const { trail, cover } = this;
    if (level >= trail.level || this.shown.size + this.hidden.size === cover.usedVariables) return;
    for (let i = trail.startOf(level + 1); i < trail.size; i++) {
      const variable = trail.literals[i] >> 1;
      if (cover.frequency[variable] > 0) this.heapOf(variable).insert(variable);
    }
  }

  /** The next decision, or 0 if every variable that is in a clause is assigned. */
  choose(): number {
    const { trail, clauseCursors, variableCursors } = this;
    const literal = this.pressure > 0 ? this.mostActive(this.shown) : this.fromOpenClause() || this.nextShown();
    clauseCursors[trail.level + 1] = clauseCursors[trail.level];
    variableCursors[trail.level + 1] = variableCursors[trail.level];
    return literal || this.mostActive(this.hidden);
  }

  private heapOf(variable: number): Heap {
    return this.roles[variable] === SHOWN ? this.shown : this.hidden;
  }

  private mostActive(heap: Heap): number {
    while (heap.size > 0) {
      const variable = heap.pop();
      if (this.trail.values[2 * variable] === UNASSIGNED) return 2 * variable + this.trail.phases[variable];
    }
    return 0;
  }

  private fromOpenClause(): number {
    const { roles } = this;
    const { values, level } = this.trail;
    const { clauses, frequency } = this.cover;
    let from = this.clauseCursors[level];
    let best = 0;
    while (from < clauses.length && best === 0) {
      let satisfied = false;
      let k = from;
      for (let literal = clauses[k]; literal !== 0; literal = clauses[++k]) {
        if (values[literal] === TRUE) satisfied = true;
        else if (values[literal] !== UNASSIGNED || roles[literal >> 1] !== SHOWN) continue;
        else if (frequency[literal >> 1] > frequency[best >> 1]) best = literal;
      }
      if (satisfied) best = 0;
      if (best === 0) from = k + 1;
    }
    this.clauseCursors[level] = from;
    return best;
  }

  private nextShown(): number {
    const { shownVariables } = this;
    const { values, level, phases } = this.trail;
    let i = this.variableCursors[level];
    while (i < shownVariables.length && values[2 * shownVariables[i]] !== UNASSIGNED) i++;
    this.variableCursors[level] = i;
    return i < shownVariables.length ? 2 * shownVariables[i] + phases[shownVariables[i]] : 0;
  }
}
