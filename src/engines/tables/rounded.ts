import type { Budget, Steps } from '../../base/budget.js';
import { EPSILON } from '../../numbers/float.js';
import { fillBlock, raiseBlock, rangeOf, type Operands } from './blocks.js';
import { offsetsFor, sizeOf, type Contraction, type Dense, type Exact, type Offsets, type Sizes } from './dense.js';
import type { SharedTables } from './shared.js';

/** Doubles, all scaled by 2^`exponent`. None is negative, so the roundings bound the relative error of each. */
export interface Rounded extends Dense<Float64Array> {
  readonly exponent: number;
  readonly roundings: number;
  /** The least entry above 0. It is 0 itself where an entry may have underflowed, and then the table is of no use. */
  readonly least: number;
}

/** Safely above the doubles that lose precision. */
const LEAST_NORMAL = 2 ** -1000;
/** The largest entry stays within this factor of 1. */
const DRIFT = 2 ** 20;

export function* toRounded({ scope, entries, error = 0 }: Exact, budget: Budget): Steps<Rounded> {
  const doubles = new Float64Array(entries.length);
  yield* budget.each(entries.keys(), 10, (index) => (doubles[index] = Number(entries[index])));
  return normalized({ scope, entries: doubles, exponent: 0, roundings: 1 + (2 * error) / EPSILON, least: 1 });
}

/** With `shared`, the operands are used up. */
export function* contractRounded(
  a: Rounded,
  b: Rounded,
  contraction: Contraction,
  sizes: Sizes,
  budget: Budget,
  shared?: SharedTables,
): Steps<Rounded> {
  if (a.least * b.least < LEAST_NORMAL) return { ...a, scope: contraction.scope, least: 0 };
  const [inA, inB] = [a, b].map((table) => offsetsFor(table, contraction, sizes));
  const operands = { a: a.entries, inA, b: b.entries, inB };
  const together = shared && (yield* shared.contract(operands));
  const entries =
    together?.entries ?? (yield* contractAlone(operands, contraction.isMaximum ? raiseBlock : fillBlock, budget));
  for (const operand of [a, b]) shared?.release(operand.entries);
  const [exponent, roundings] = [a.exponent + b.exponent, a.roundings + b.roundings + inA.terms.length];
  return normalized({ scope: contraction.scope, entries, exponent, roundings, least: 1 }, together?.range);
}

function* contractAlone(operands: Operands, fill: typeof fillBlock, budget: Budget): Steps<Float64Array> {
  const { outer, inner, terms } = operands.inA;
  budget.reserve(8 * outer.length * inner.length);
  const entries = new Float64Array(outer.length * inner.length);
  for (let block = 0; block < outer.length; block++) {
    fill(entries, block, operands);
    if (budget.spend(200 + inner.length * terms.length)) yield;
  }
  return entries;
}

/**
 * The product of two tables, summed down to a scope. It walks through `outside` as the contraction that made that table's
 * counterpart did, and so adds each term to its entry from afar. `summed` has the domains that `outside` lacks.
 */
export function* projectRounded(
  outside: Rounded,
  other: Rounded,
  { scope, summed }: Contraction,
  sizes: Sizes,
  budget: Budget,
): Steps<Rounded> {
  if (outside.least * other.least < LEAST_NORMAL) return { ...outside, scope, least: 0 };
  const [inOther, inResult] = [other, { scope }].map((own) => offsetsFor(own, { scope: outside.scope, summed }, sizes));
  const [size, blocks] = [sizeOf(scope, sizes), inResult.outer.length];
  const blockTerms = inResult.inner.length * inResult.terms.length;
  // An entry of millions of terms would lose most of its certain digits, so those are added up in stretches of blocks.
  const stretch = Math.ceil(Math.max(size, Math.sqrt(blocks * blockTerms)) / blockTerms);
  const [direct, inStretches] = [(blocks * blockTerms) / size, stretch * blockTerms + Math.ceil(blocks / stretch)];
  budget.reserve(8 * size);
  const entries = new Float64Array(size);
  const partial = inStretches < direct ? new Float64Array(size) : entries;
  for (let block = 0; block < blocks; block++) {
    scatterBlock(partial, inResult, block, outside.entries, other.entries, inOther);
    if (partial !== entries && ((block + 1) % stretch === 0 || block + 1 === blocks)) {
      for (let i = 0; i < size; i++) entries[i] += partial[i];
      partial.fill(0);
    }
    if (budget.spend(200 + blockTerms)) yield;
  }
  const roundings = outside.roundings + other.roundings + Math.min(direct, inStretches);
  return normalized({ scope, entries, exponent: outside.exponent + other.exponent, roundings, least: 1 });
}

function scatterBlock(
  result: Float64Array,
  inResult: Offsets,
  block: number,
  outside: Float64Array,
  other: Float64Array,
  inOther: Offsets,
): void {
  const [innerResult, innerOther] = [inResult.inner, inOther.inner];
  const from = block * innerResult.length;
  for (let k = 0; k < inResult.terms.length; k++) {
    const atResult = inResult.outer[block] + inResult.terms[k];
    const atOther = inOther.outer[block] + inOther.terms[k];
    for (let i = 0; i < innerResult.length; i++)
      result[atResult + innerResult[i]] += outside[from + i] * other[atOther + innerOther[i]];
  }
}

/** In place. Scaling by a power of two is exact, unless it underflows. */
function normalized(table: Rounded, [least, most] = rangeOf(table.entries)): Rounded {
  const { entries } = table;
  if (most === 0) return table;
  if (most <= DRIFT && most >= 1 / DRIFT) return { ...table, least };
  if (least / most < LEAST_NORMAL || most > 1 / LEAST_NORMAL) return { ...table, least: 0 };
  const shift = Math.ceil(Math.log2(most));
  const scale = 2 ** -shift;
  for (let i = 0; i < entries.length; i++) entries[i] *= scale;
  return { ...table, exponent: table.exponent + shift, least: least * scale };
}
