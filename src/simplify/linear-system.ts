import { lowestBit } from '../base/bits.js';
import type { Budget, Steps } from '../base/budget.js';
import { Heap } from '../base/heap.js';
import type { Pivoting } from './pivoting.js';

/** The sum of the columns is `parity`. */
export interface Row {
  readonly columns: Set<number>;
  parity: number;
}

/** An operation on a set costs about as much as one on this many bits of a matrix. */
const BITS_PER_SET_OPERATION = 3000;
const SET_WORK = 15;

/** Drops pivots of few rows first, which keeps the rows short, for as long as that beats working on a matrix. */
export function* eliminateSparsely(rows: Set<Row>, columns: number, pivoting: Pivoting, budget: Budget): Steps {
  const rowsOf = Array.from({ length: columns }, () => new Set<Row>());
  yield* budget.each(rows, 10 * SET_WORK, (row) => row.columns.forEach((column) => rowsOf[column].add(row)));
  const scores = new Float64Array(columns);
  const heap = new Heap(scores);
  const enqueue = (column: number): void => {
    scores[column] = -rowsOf[column].size;
    heap.insert(column);
    heap.update(column);
  };
  yield* budget.each(rowsOf.keys(), SET_WORK, enqueue);
  while (heap.size > 0) {
    const column = heap.pop();
    const others = [...rowsOf[column]].sort((a, b) => b.columns.size - a.columns.size);
    const pivot = others.pop();
    if (budget.spend(SET_WORK * (1 + others.length))) yield;
    if (pivot === undefined || !pivoting.mayDrop(column, pivot.columns)) continue;
    if (others.length > 1 && others.length * pivot.columns.size * BITS_PER_SET_OPERATION > rows.size ** 2) continue;
    pivoting.drop(column, pivot.columns);
    rows.delete(pivot);
    for (const row of others) row.parity ^= pivot.parity;
    for (const own of pivot.columns) {
      rowsOf[own].delete(pivot);
      for (const row of others) {
        if (row.columns.delete(own)) rowsOf[own].delete(row);
        else {
          row.columns.add(own);
          rowsOf[own].add(row);
        }
      }
      enqueue(own);
      if (budget.spend(2 * SET_WORK * (1 + others.length))) yield;
    }
  }
}

/** About the work of `eliminateDensely`. */
export function denseWork(rows: number, columns: number): number {
  return (rows * Math.min(rows, columns) * (4 + columns / 64)) / 4;
}

/** Gauss–Jordan elimination on bit sets. Returns the rows that stay, in which no pivot is in any row but its own. */
export function* eliminateDensely(
  rows: Set<Row>,
  columns: readonly number[],
  pivoting: Pivoting,
  budget: Budget,
): Steps<Row[]> {
  const order = columns.toSorted((a, b) => pivoting.stageOf(a) - pivoting.stageOf(b));
  const bitOf = new Map(order.map((column, bit) => [column, bit]));
  // The bit after the last column is the parity.
  const words = (order.length >> 5) + 1;
  budget.reserve(4 * words * rows.size);
  const matrix = new Int32Array(words * rows.size);
  const flip = (start: number, bit: number): unknown => (matrix[start + (bit >> 5)] ^= 1 << bit);
  const has = (start: number, bit: number): boolean => (matrix[start + (bit >> 5)] & (1 << bit)) !== 0;
  function* columnsOf(start: number): Generator<number> {
    for (let word = 0; word < words; word++) {
      for (let bits = matrix[start + word]; bits !== 0; bits &= bits - 1) {
        if (32 * word + lowestBit(bits) < order.length) yield order[32 * word + lowestBit(bits)];
      }
    }
  }
  /** The starts of the rows that have no pivot yet, and of those that have one and stay. */
  const [open, kept]: number[][] = [[], []];
  for (const row of rows) {
    const start = words * open.length;
    open.push(start);
    for (const column of row.columns) flip(start, bitOf.get(column) ?? 0);
    if (row.parity !== 0) flip(start, order.length);
    if (budget.spend(SET_WORK * row.columns.size)) yield;
  }
  for (const [bit, column] of order.entries()) {
    const at = open.findIndex((start) => has(start, bit));
    if (budget.spend(open.length)) yield;
    if (at < 0) continue;
    const [pivot] = open.splice(at, 1);
    if (budget.spend(clearColumn(matrix, words, pivot, bit, open) + clearColumn(matrix, words, pivot, bit, kept)))
      yield;
    if (pivoting.mayDrop(column, columnsOf(pivot))) pivoting.drop(column, columnsOf(pivot));
    else kept.push(pivot);
  }
  const result: Row[] = [];
  yield* budget.each([...kept, ...open.filter((start) => has(start, order.length))], order.length, (start) =>
    result.push({ columns: new Set(columnsOf(start)), parity: has(start, order.length) ? 1 : 0 }),
  );
  return result;
}

/** Adds the pivot's row, which has no earlier bit, to the rows that have this one. Returns the work. */
function clearColumn(matrix: Int32Array, words: number, pivot: number, bit: number, starts: readonly number[]): number {
  const first = bit >> 5;
  let work = starts.length;
  for (const start of starts) {
    if ((matrix[start + first] & (1 << bit)) === 0) continue;
    for (let word = first; word < words; word++) matrix[start + word] ^= matrix[pivot + word];
    work += (words - first) >> 2;
  }
  return work;
}
