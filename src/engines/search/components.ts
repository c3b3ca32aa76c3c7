import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import { SHOWN } from '../../formula/problem.js';
import { TRUE, UNASSIGNED } from '../../sat/trail.js';
import type { ClauseIndex } from './clause-index.js';
import { Splitter } from './splitter.js';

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

/** The stack of components. A split looks only at one component, so its cost falls with the depth of the search. */
export class Components {
  readonly stack = new IntList(1024);
  /** After a split: the true literals of the shown variables. */
  readonly assigned: IntList;
  /** After a split: the shown variables that are in no live clause. */
  readonly free: IntList;
  /** By variable: the number of live clauses that held it at its last split. */
  readonly frequency: Int32Array;
  /** During a split: the true literals of all the component's variables. */
  private readonly settled: IntList;
  private splitter: Splitter | undefined = undefined;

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
    this.settled = new IntList(size);
    this.frequency = new Int32Array(size);
  }

  /** Pushes the components into which `component` falls under the present, fully propagated assignment. */
  split(component: number): void {
    const { stack, settled, context } = this;
    if (this.splitter === undefined || this.splitter.isEvicted) this.splitter = new Splitter(this.index, this.roles);
    const { splitter } = this;
    const { record } = splitter;
    const from = component + BODY;
    const middle = from + stack.items[component + VARIABLE_COUNT];
    const to = middle + stack.items[component + CLAUSE_COUNT];
    const openCount = this.sortVariables(from, middle, record);
    this.free.size = 0;
    context.budget.work += 20 + middle - from;
    if (openCount === 0) return;
    const end = this.copyClauses(middle, to, record, openCount);
    for (let i = 0; i < settled.size; i++) record[end + i] = settled.items[i];
    const childCount = splitter.split(openCount, end - openCount, settled.size, context.techniques.components);
    this.takeChildren(splitter, openCount, childCount);
    context.statistics.components += childCount;
    context.budget.work += splitter.takeWork() + ((to - middle) >> 2);
  }

  /** The open ones go to the start of the record. Gives their number. */
  private sortVariables(from: number, to: number, record: Int32Array): number {
    const { values, roles } = this;
    const stack = this.stack.items;
    const assigned = this.assigned.items;
    const settled = this.settled.items;
    let assignedCount = 0;
    let settledCount = 0;
    let openCount = 0;
    for (let i = from; i < to; i++) {
      const variable = stack[i];
      const value = values[2 * variable];
      if (value === UNASSIGNED) {
        record[openCount++] = variable;
        continue;
      }
      const literal = (settled[settledCount++] = 2 * variable + (value === TRUE ? 0 : 1));
      if (roles[variable] === SHOWN) assigned[assignedCount++] = literal;
    }
    this.assigned.size = assignedCount;
    this.settled.size = settledCount;
    return openCount;
  }

  /** The active ones. Gives their end in the record. */
  private copyClauses(from: number, to: number, record: Int32Array, at: number): number {
    const { inactive } = this;
    const stack = this.stack.items;
    for (let i = from; i < to; i++) {
      const item = (record[at] = stack[i]);
      at += 1 - inactive[item >> 1];
    }
    return at;
  }

  private takeChildren({ record, frequencies, children }: Splitter, openCount: number, childCount: number): void {
    const { stack, frequency, roles, free } = this;
    for (let i = 0; i < openCount; i++) {
      const variable = record[i];
      if ((frequency[variable] = frequencies[i]) === 0 && roles[variable] === SHOWN) free.items[free.size++] = variable;
    }
    let length = 0;
    for (let i = 0; i < childCount; i++) length = componentEnd(children, length);
    stack.reserve(length).set(children.subarray(0, length), stack.size);
    stack.size += length;
  }
}
