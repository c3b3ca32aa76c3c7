import type { Budget, Steps } from '../../base/budget.js';
import { PriorityQueue } from '../../base/queue.js';
import { log2 } from '../../numbers/integers.js';
import { divide, multiply } from '../../numbers/long.js';
import { EXACT_ONE, indexIn, offsetsFor, type Contraction, type Dense, type Exact, type Sizes } from './dense.js';
import { eliminate } from './eliminate.js';
import type { Pruned } from './prune.js';

/** The logarithms of a table's entries. Those are whole, so none is below 0 but that of 0. */
interface Logarithms extends Dense<Float64Array> {
  /** By index: the exact entries that are known. */
  readonly exact: Record<number, bigint | undefined>;
  readonly source?: { readonly a: Logarithms; readonly b: Logarithms; readonly summed: number | undefined };
}

type Derived = Required<Logarithms>;

/** The best assignment that has the values of another before some step, and this value at it. */
interface Departure {
  readonly from: Int32Array;
  readonly step: number;
  readonly value: number;
  readonly weight: bigint;
}

/**
 * An elimination that maximises, on logarithms in doubles. An exact entry is computed only when it is asked for, from
 * those terms that come within the rounding error of the largest.
 */
export class Peaks {
  private constructor(
    /** The tables in which a domain has gone, the last one first. */
    private readonly steps: readonly Derived[],
    private readonly root: Logarithms,
    private readonly sizes: Sizes,
    /** More than the relative error of any logarithm. */
    private readonly tolerance: number,
    private readonly budget: Budget,
  ) {}

  static *of({ tables, sizes }: Pruned, order: readonly number[], budget: Budget): Steps<Peaks> {
    const given: Logarithms[] = [];
    for (const table of tables) given.push(yield* logarithmsOf(table, budget));
    const steps: Derived[] = [];
    const root = yield* eliminate(given, order, sizes, {
      one: yield* logarithmsOf(EXACT_ONE, budget),
      *contract(a, b, contraction) {
        const entries = yield* maximise(a, b, contraction, sizes, budget);
        const table = {
          scope: contraction.scope,
          entries,
          exact: {},
          source: { a, b, summed: contraction.summed.at(0) },
        };
        if (table.source.summed !== undefined) steps.push(table);
        return table;
      },
    });
    return new Peaks(steps.reverse(), root, sizes, (tables.length + 16) * 2 ** -50, budget);
  }

  /**
   * The heaviest assignments, with a value for each domain. Each further one leaves an earlier one at some step and takes the
   * best value at all later steps, so the tables say beforehand what it weighs (Lawler, 1972; Nilsson, 1998).
   */
  *heaviest(most: number): Steps<{ values: Int32Array; weight: bigint }[]> {
    const { steps, sizes, budget } = this;
    const found: { values: Int32Array; weight: bigint }[] = [];
    const queue = new PriorityQueue<Departure>((x, y) => (x.weight > y.weight ? 1 : x.weight < y.weight ? -1 : 0));
    const peak = yield* this.exactAt(this.root, 0);
    if (peak > 0n) queue.push({ from: new Int32Array(sizes.length), step: -1, value: 0, weight: peak });
    for (let next = queue.pop(); next !== undefined && found.length < most; next = queue.pop()) {
      const [values, { weight }] = [next.from.slice(), next];
      if (next.step >= 0) values[steps[next.step].source.summed as number] = next.value;
      const isLast = found.push({ values, weight }) === most;
      for (let step = next.step + 1; step < steps.length; step++) {
        const { a, b, summed } = steps[step].source;
        const index = indexIn(steps[step], values, sizes);
        const largest = yield* this.exactAt(steps[step], index);
        let chosen: number | undefined;
        for (const [value, inA, inB] of this.termsOf(steps[step], index, isLast)) {
          const term = yield* multiply(yield* this.exactAt(a, inA), yield* this.exactAt(b, inB), budget);
          if (term === largest && chosen === undefined) chosen = value;
          else if (!isLast) {
            const [outside] = yield* divide(weight, largest, budget);
            queue.push({ from: values, step, value, weight: yield* multiply(outside, term, budget) });
          }
        }
        values[summed as number] = chosen as number;
      }
    }
    return found;
  }

  private *exactAt(table: Logarithms, index: number): Steps<bigint> {
    for (const path = [{ table, index }]; table.exact[index] === undefined;) {
      const top = path[path.length - 1] as { table: Derived; index: number };
      const [{ a, b }, terms, depth] = [top.table.source, this.termsOf(top.table, top.index, true), path.length];
      for (const [, inA, inB] of terms) {
        if (a.exact[inA] === undefined) path.push({ table: a, index: inA });
        if (b.exact[inB] === undefined) path.push({ table: b, index: inB });
      }
      if (path.length > depth) continue;
      let largest = 0n;
      for (const [, inA, inB] of terms) {
        const term = yield* multiply(a.exact[inA] as bigint, b.exact[inB] as bigint, this.budget);
        if (term > largest) largest = term;
      }
      top.table.exact[top.index] = largest;
      path.pop();
    }
    return table.exact[index];
  }

  /** The terms of an entry that are not 0, or only those that may be the largest: each value, with its two indexes. */
  private termsOf({ scope, entries, source }: Derived, index: number, onlyLargest: boolean): number[][] {
    const { sizes } = this;
    const { a, b, summed } = source;
    const least = onlyLargest ? entries[index] * (1 - this.tolerance) : 0;
    const values: Record<number, number> = {};
    for (let k = scope.length - 1; k >= 0; index = Math.floor(index / sizes[scope[k--]]))
      values[scope[k]] = index % sizes[scope[k]];
    const terms: number[][] = [];
    for (let value = 0; value < (summed === undefined ? 1 : sizes[summed]); value++) {
      if (summed !== undefined) values[summed] = value;
      const [inA, inB] = [indexIn(a, values, sizes), indexIn(b, values, sizes)];
      if (a.entries[inA] + b.entries[inB] >= Math.max(0, least)) terms.push([value, inA, inB]);
      this.budget.work += 100 + 10 * scope.length;
    }
    return terms;
  }
}

function* logarithmsOf({ scope, entries }: Exact, budget: Budget): Steps<Logarithms> {
  const logarithms = new Float64Array(entries.length);
  yield* budget.each(entries.keys(), 20, (index) => (logarithms[index] = log2(entries[index])));
  return { scope, entries: logarithms, exact: entries };
}

function* maximise(
  a: Logarithms,
  b: Logarithms,
  contraction: Contraction,
  sizes: Sizes,
  budget: Budget,
): Steps<Float64Array> {
  const [inA, inB] = [a, b].map((table) => offsetsFor(table, contraction, sizes));
  const length = inA.inner.length;
  budget.reserve(8 * inA.outer.length * length);
  const entries = new Float64Array(inA.outer.length * length).fill(-Infinity);
  for (let block = 0; block < inA.outer.length; block++) {
    for (let k = 0; k < inA.terms.length; k++) {
      const [x, y] = [
        a.entries.subarray(inA.outer[block] + inA.terms[k]),
        b.entries.subarray(inB.outer[block] + inB.terms[k]),
      ];
      raise(entries.subarray(block * length), x, inA.inner, y, inB.inner);
      if (budget.spend(100 + length)) yield;
    }
  }
  return entries;
}

function raise(entries: Float64Array, x: Float64Array, inX: Int32Array, y: Float64Array, inY: Int32Array): void {
  for (let i = 0; i < inX.length; i++) {
    const term = x[inX[i]] + y[inY[i]];
    if (term > entries[i]) entries[i] = term;
  }
}
