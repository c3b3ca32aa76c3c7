import { lowestBit, popcount } from '../../base/bits.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import { SHOWN } from '../../formula/problem.js';
import { TRUE, UNASSIGNED } from '../../sat/trail.js';
import type { ClauseIndex } from './clause-index.js';

// A component is a record on one stack: this header, its variables, then its live listed clauses, both ascending.
// A clause stands as twice its number, plus one if it had lost a literal when the component was split off.
export const VARIABLE_COUNT = 0;
export const CLAUSE_COUNT = 1;
export const SHOWN_COUNT = 2;
export const BODY = 3;

export function componentEnd(stack: Int32Array, component: number): number {
  return component + BODY + stack[component + VARIABLE_COUNT] + stack[component + CLAUSE_COUNT];
}

/** Copies of the records in `stack[from..to)`. */
export function recordsIn(stack: Int32Array, from: number, to: number): Int32Array[] {
  const records: Int32Array[] = [];
  for (let at = from; at < to; at = componentEnd(stack, at)) records.push(stack.slice(at, componentEnd(stack, at)));
  return records;
}

/** One record for several components. */
export function bundle(records: readonly Int32Array[]): Int32Array {
  const [variables, clauses] = [new IntList(), new IntList()];
  for (const record of records) {
    variables.append(record, BODY, BODY + record[VARIABLE_COUNT]);
    clauses.append(record, BODY + record[VARIABLE_COUNT]);
  }
  const joined = new Int32Array(BODY + variables.size + clauses.size);
  joined[VARIABLE_COUNT] = variables.size;
  joined[CLAUSE_COUNT] = clauses.size;
  joined.set(variables.view().sort(), BODY);
  joined.set(clauses.view().sort(), BODY + variables.size);
  return joined;
}

/** Deals components out to at most `most` records. */
export function dealOut(records: readonly Int32Array[], most: number): Int32Array[] {
  const hands: Int32Array[][] = [];
  records.forEach((record, index) => (hands[index % most] ??= []).push(record));
  return hands.map(bundle);
}

/** The record of a whole problem. */
export function wholeComponent(variables: number, { count }: ClauseIndex): Int32Array {
  const record = new Int32Array(BODY + variables + count);
  record[VARIABLE_COUNT] = variables;
  record[CLAUSE_COUNT] = count;
  for (let i = 0; i < variables; i++) record[BODY + i] = i + 1;
  for (let i = 0; i < count; i++) record[BODY + variables + i] = 2 * i;
  return record;
}

/**
 * Splits what is left of a component. It looks only at the component's own variables and clauses, so the cost falls
 * with the depth of the search. Sets of variables are a union-find forest in which a parent is never the larger.
 */
export class Components {
  readonly stack = new IntList(1024);
  /** After a split: the true literals of the shown variables. */
  readonly assigned: IntList;
  /** After a split: the shown variables that are in no live clause. */
  readonly free: IntList;
  /** By variable: the number of live clauses that held it at its last split. */
  readonly frequency: Int32Array;
  private readonly open: Int32Array;
  private openCount = 0;
  private readonly parents: Int32Array;
  private sets = 0;
  /** Bit sets over the variables, empty between splits. */
  private readonly openBits: Int32Array;
  private readonly unreachedBits: Int32Array;
  private readonly queue: Int32Array;
  /** Each live clause, with one of its open variables. */
  private readonly live: Int32Array;
  private readonly anchors: Int32Array;
  private liveCount = 0;
  /** By root: first a size, then the next position to write to. */
  private readonly variableSlots: Int32Array;
  private readonly clauseSlots: Int32Array;
  private readonly shownCounts: Int32Array;

  constructor(
    private readonly index: ClauseIndex,
    private readonly roles: Uint8Array,
    private readonly values: Int8Array,
    /** By listed clause: set where it is known to be satisfied or blocked. */
    private readonly inactive: Uint8Array,
    private readonly context: Context,
  ) {
    const size = roles.length;
    this.assigned = new IntList(size);
    this.free = new IntList(size);
    this.frequency = new Int32Array(size);
    this.open = new Int32Array(size);
    this.parents = new Int32Array(size);
    this.openBits = new Int32Array((size >> 5) + 1);
    this.unreachedBits = new Int32Array((size >> 5) + 1);
    this.queue = new Int32Array(size);
    this.live = new Int32Array(index.count);
    this.anchors = new Int32Array(index.count);
    this.variableSlots = new Int32Array(size);
    this.clauseSlots = new Int32Array(size);
    this.shownCounts = new Int32Array(size);
  }

  /** Pushes the components into which `component` falls under the present, fully propagated assignment. */
  split(component: number): void {
    const { stack } = this;
    const from = component + BODY;
    const middle = from + stack.items[component + VARIABLE_COUNT];
    const to = middle + stack.items[component + CLAUSE_COUNT];
    this.free.size = 0;
    this.scanVariables(from, middle);
    this.context.budget.work += 20 + 2 * (middle - from);
    if (this.openCount === 0) return;
    if (this.index.edgeStarts[this.roles.length] > 0) this.followEdges();
    this.joinClauses(middle, to);
    stack.reserve((BODY + 1) * this.openCount + this.liveCount);
    this.pushChildren();
  }

  private scanVariables(from: number, to: number): void {
    const { values, roles, open, parents, frequency } = this;
    const stack = this.stack.items;
    const assigned = this.assigned.items;
    let assignedCount = 0;
    let openCount = 0;
    for (let i = from; i < to; i++) {
      const variable = stack[i];
      const value = values[2 * variable];
      if (value === UNASSIGNED) {
        open[openCount++] = parents[variable] = variable;
        frequency[variable] = 0;
      } else if (roles[variable] === SHOWN) assigned[assignedCount++] = 2 * variable + (value === TRUE ? 0 : 1);
    }
    this.assigned.size = assignedCount;
    this.sets = this.openCount = openCount;
  }

  /** Breadth-first along the binary clauses, 32 neighbours at a time. */
  private followEdges(): void {
    const { open, openCount, openBits, unreachedBits, parents, frequency, queue } = this;
    const { edgeStarts, edges } = this.index;
    for (let i = 0; i < openCount; i++) unreachedBits[open[i] >> 5] = openBits[open[i] >> 5] |= 1 << open[i];
    let work = 2 * openCount;
    for (let i = 0; i < openCount; i++) {
      const root = open[i];
      if ((unreachedBits[root >> 5] & (1 << root)) === 0) continue;
      unreachedBits[root >> 5] ^= 1 << root;
      queue[0] = root;
      let tail = 1;
      for (let head = 0; head < tail; head++) {
        const variable = queue[head];
        const end = edgeStarts[variable + 1];
        let degree = 0;
        work += (end - edgeStarts[variable]) >> 1;
        for (let k = edgeStarts[variable]; k < end; k += 2) {
          const word = edges[k];
          let bits = edges[k + 1] & openBits[word];
          if (bits === 0) continue;
          degree += popcount(bits);
          bits &= unreachedBits[word];
          unreachedBits[word] ^= bits;
          for (; bits !== 0; bits &= bits - 1) parents[(queue[tail++] = 32 * word + lowestBit(bits))] = root;
        }
        frequency[variable] = degree;
      }
      this.sets -= tail - 1;
    }
    for (let i = 0; i < openCount; i++) openBits[open[i] >> 5] = 0;
    this.context.budget.work += work;
  }

  private joinClauses(from: number, to: number): void {
    const { values, inactive, parents, frequency, queue, live, anchors } = this;
    const { starts, literals } = this.index;
    const stack = this.stack.items;
    let { sets } = this;
    let liveCount = 0;
    let work = 0;
    clauses: for (let i = from; i < to; i++) {
      const clause = stack[i] >> 1;
      if (inactive[clause] !== 0) continue;
      const start = starts[clause];
      const end = starts[clause + 1];
      let size = 0;
      for (let k = start; k < end; k++) {
        const value = values[literals[k]];
        if (value === TRUE) continue clauses;
        // No branch: the slot is written either way, and kept if the literal is unassigned.
        queue[size] = literals[k] >> 1;
        size += value + 1;
      }
      work += end - start + size;
      live[liveCount] = 2 * clause + (size < end - start ? 1 : 0);
      let root = (anchors[liveCount++] = queue[0]);
      frequency[root]++;
      if (sets === 1) {
        for (let k = 1; k < size; k++) frequency[queue[k]]++;
        continue;
      }
      while (parents[root] !== root) root = parents[root] = parents[parents[root]];
      for (let k = 1; k < size; k++) {
        const variable = queue[k];
        frequency[variable]++;
        let other = parents[variable];
        if (other === root) continue;
        while (parents[other] !== other) other = parents[other] = parents[parents[other]];
        if (other !== root) {
          sets--;
          if (other < root) root = parents[root] = other;
          else parents[other] = root;
        }
        parents[variable] = root;
      }
    }
    this.liveCount = liveCount;
    this.context.budget.work += work + 2 * (to - from);
  }

  /** Finds each variable's root and sizes each component. Afterwards `open` holds only variables that are not free. */
  private gatherRoots(): number {
    const {
      open,
      openCount,
      parents,
      frequency,
      roles,
      queue: roots,
      variableSlots,
      clauseSlots,
      shownCounts,
      free,
    } = this;
    const separate = this.context.techniques.components;
    let rootCount = 0;
    let boundCount = 0;
    // Neighbours in a list mostly share their root, so here and below a run is added up before it is stored.
    let current = 0;
    let size = 0;
    let shown = 0;
    for (let i = 0; i < openCount; i++) {
      const variable = open[i];
      if (frequency[variable] === 0) {
        if (roles[variable] === SHOWN) free.items[free.size++] = variable;
        continue;
      }
      open[boundCount++] = variable;
      const root = (parents[variable] = separate ? parents[parents[variable]] : open[0]);
      if (root !== current) {
        variableSlots[current] = size;
        shownCounts[current] = shown;
        if (root === variable) clauseSlots[(roots[rootCount++] = root)] = variableSlots[root] = shownCounts[root] = 0;
        size = variableSlots[(current = root)];
        shown = shownCounts[root];
      }
      size++;
      shown += roles[variable] >> 1;
    }
    variableSlots[current] = size;
    shownCounts[current] = shown;
    this.openCount = boundCount;
    return rootCount;
  }

  private pushChildren(): void {
    const rootCount = this.gatherRoots();
    const {
      open,
      openCount,
      parents,
      live,
      anchors,
      liveCount,
      queue: roots,
      variableSlots,
      clauseSlots,
      shownCounts,
    } = this;
    const stack = this.stack.items;
    if (rootCount === 1) clauseSlots[roots[0]] = liveCount;
    else {
      for (let i = 0; i < liveCount;) {
        const root = parents[anchors[i]];
        const start = i;
        while (++i < liveCount && parents[anchors[i]] === root);
        clauseSlots[root] += i - start;
      }
    }
    let top = this.stack.size;
    for (let i = 0; i < rootCount; i++) {
      const root = roots[i];
      const variableCount = (stack[top + VARIABLE_COUNT] = variableSlots[root]);
      const clauseCount = (stack[top + CLAUSE_COUNT] = clauseSlots[root]);
      stack[top + SHOWN_COUNT] = shownCounts[root];
      variableSlots[root] = top + BODY;
      clauseSlots[root] = top + BODY + variableCount;
      top += BODY + variableCount + clauseCount;
    }
    this.stack.size = top;
    this.distribute(open, open, openCount, variableSlots, rootCount);
    this.distribute(live, anchors, liveCount, clauseSlots, rootCount);
    this.context.statistics.components += rootCount;
    this.context.budget.work += 3 * openCount + liveCount;
  }

  /** Writes each item to the component of its variable. */
  private distribute(
    items: Int32Array,
    variables: Int32Array,
    count: number,
    slots: Int32Array,
    rootCount: number,
  ): void {
    const { parents } = this;
    const stack = this.stack.items;
    for (let i = 0; i < count;) {
      const root = parents[variables[i]];
      let at = slots[root];
      if (rootCount === 1) while (i < count) stack[at++] = items[i++];
      else while (i < count && parents[variables[i]] === root) stack[at++] = items[i++];
      slots[root] = at;
    }
  }
}
