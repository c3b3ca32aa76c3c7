// Dense tables over finite domains, and the one operation on them: multiply two, and sum some domains out.
import type { Budget, Steps } from '../../base/budget.js';

/** The last domain of the scope changes fastest from entry to entry. */
export interface Scoped {
  readonly scope: readonly number[];
}

export interface Dense<Entries> extends Scoped {
  readonly entries: Entries;
}

/** By domain: its number of values. */
export type Sizes = readonly number[];

/** What to make of two tables. Each domain of theirs is in one of the lists. */
export interface Contraction {
  readonly scope: readonly number[];
  readonly summed: readonly number[];
  /** Whether an entry is the largest of its terms, and not their sum. */
  readonly isMaximum?: boolean;
}

/** Where the entries of one operand lie. Its index is the sum of one offset from each list. */
export interface Offsets {
  /** By block of the result. */
  readonly outer: Int32Array;
  /** By entry within a block. */
  readonly inner: Int32Array;
  /** By term of an entry's sum. */
  readonly terms: Int32Array;
}

/** A block is long enough to hide its overhead, and its offsets stay in the nearest cache. */
const BLOCK_ENTRIES = 1024;

export function sizeOf(scope: readonly number[], sizes: Sizes): number {
  return scope.reduce((product, domain) => product * sizes[domain], 1);
}

/** Of the entry for these values, which are by domain. */
export function indexIn({ scope }: Scoped, values: Readonly<Record<number, number>>, sizes: Sizes): number {
  return scope.reduce((index, domain) => index * sizes[domain] + values[domain], 0);
}

/** For each assignment to `domains`, in order: what it adds to an index into the table. It may skip some values. */
export function offsetsIn(
  { scope }: Scoped,
  domains: readonly number[],
  sizes: Sizes,
  values?: readonly Sizes[],
): Int32Array {
  const offsets = new Int32Array(domains.reduce((count, own) => count * (values?.[own].length ?? sizes[own]), 1));
  let filled = 1;
  for (const domain of domains.toReversed()) {
    const stride = scope.reduce((sum, own) => sum * sizes[own] + (own === domain ? 1 : 0), 0);
    const count = values?.[domain].length ?? sizes[domain];
    for (let value = count - 1; value >= 0; value--) {
      const shift = stride * (values?.[domain][value] ?? value);
      for (let i = 0; i < filled; i++) offsets[value * filled + i] = offsets[i] + shift;
    }
    filled *= count;
  }
  return offsets;
}

export function offsetsFor(table: Scoped, { scope, summed }: Contraction, sizes: Sizes): Offsets {
  let cut = scope.length;
  for (let size = 1; cut > 0 && size < BLOCK_ENTRIES;) size *= sizes[scope[--cut]];
  return {
    outer: offsetsIn(table, scope.slice(0, cut), sizes),
    inner: offsetsIn(table, scope.slice(cut), sizes),
    terms: offsetsIn(table, summed, sizes),
  };
}

/** Exact entries, all scaled by one denominator that is kept elsewhere. */
export interface Exact extends Dense<readonly bigint[]> {
  /** No entry is longer. */
  readonly bits: number;
  /** Only on its way to floating point: the true entries may be larger by this share. */
  readonly error?: number;
}

export const EXACT_ONE: Exact = { scope: [], entries: [1n], bits: 0 };

/** Of one multiplication and addition of integers of these lengths. */
export function exactWork(bits: number, otherBits: number): number {
  return 10 + (bits + otherBits) / 128 + (bits * otherBits) / 30_000;
}

export function* contractExactly(
  a: Exact,
  b: Exact,
  contraction: Contraction,
  sizes: Sizes,
  budget: Budget,
): Steps<Exact> {
  const [inA, inB] = [a, b].map((table) => offsetsFor(table, contraction, sizes));
  const work = exactWork(a.bits, b.bits);
  const entries: bigint[] = [];
  budget.work += 200;
  for (let block = 0; block < inA.outer.length; block++) {
    for (let i = 0; i < inA.inner.length; i++) {
      const atA = inA.outer[block] + inA.inner[i];
      const atB = inB.outer[block] + inB.inner[i];
      let sum = 0n;
      for (let k = 0; k < inA.terms.length; k++) {
        const x = a.entries[atA + inA.terms[k]];
        const y = b.entries[atB + inB.terms[k]];
        const term = x === 0n || y === 0n ? 0n : x * y;
        if (term > 0n) sum = !contraction.isMaximum ? sum + term : term > sum ? term : sum;
        if (budget.spend(work)) yield;
      }
      entries.push(sum);
    }
  }
  return { scope: contraction.scope, entries, bits: a.bits + b.bits + Math.log2(inA.terms.length) };
}
