import type { Budget, Steps } from '../../base/budget.js';
import { offsetsFor, type Contraction, type Dense, type Exact, type Offsets, type Sizes } from './dense.js';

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

export function* toRounded({ scope, entries }: Exact, budget: Budget): Steps<Rounded> {
  const doubles = new Float64Array(entries.length);
  yield* budget.each(entries.keys(), 10, (index) => (doubles[index] = Number(entries[index])));
  return normalized({ scope, entries: doubles, exponent: 0, roundings: 1, least: 1 });
}

export function* contractRounded(
  a: Rounded,
  b: Rounded,
  contraction: Contraction,
  sizes: Sizes,
  budget: Budget,
): Steps<Rounded> {
  if (a.least * b.least < LEAST_NORMAL) return { ...a, scope: contraction.scope, least: 0 };
  const [inA, inB] = [a, b].map((table) => offsetsFor(table, contraction, sizes));
  budget.reserve(8 * inA.outer.length * inA.inner.length);
  const entries = new Float64Array(inA.outer.length * inA.inner.length);
  for (let block = 0; block < inA.outer.length; block++) {
    fillBlock(entries, block, a.entries, inA, b.entries, inB);
    if (budget.spend(200 + inA.inner.length * inA.terms.length)) yield;
  }
  const [exponent, roundings] = [a.exponent + b.exponent, a.roundings + b.roundings + inA.terms.length];
  return normalized({ scope: contraction.scope, entries, exponent, roundings, least: 1 });
}

function fillBlock(
  result: Float64Array,
  block: number,
  a: Float64Array,
  inA: Offsets,
  b: Float64Array,
  inB: Offsets,
): void {
  const [innerA, innerB] = [inA.inner, inB.inner];
  const from = block * innerA.length;
  for (let k = 0; k < inA.terms.length; k++) {
    const atA = inA.outer[block] + inA.terms[k];
    const atB = inB.outer[block] + inB.terms[k];
    for (let i = 0; i < innerA.length; i++) result[from + i] += a[atA + innerA[i]] * b[atB + innerB[i]];
  }
}

/** In place. Scaling by a power of two is exact, unless it underflows. */
function normalized(table: Rounded): Rounded {
  const { entries } = table;
  let least = Infinity;
  let most = 0;
  for (let i = 0; i < entries.length; i++) {
    const entry = entries[i];
    if (entry > most) most = entry;
    if (entry < least && entry > 0) least = entry;
  }
  if (most === 0) return table;
  if (most <= DRIFT && most >= 1 / DRIFT) return { ...table, least };
  if (least / most < LEAST_NORMAL || most > 1 / LEAST_NORMAL) return { ...table, least: 0 };
  const shift = Math.ceil(Math.log2(most));
  const scale = 2 ** -shift;
  for (let i = 0; i < entries.length; i++) entries[i] *= scale;
  return { ...table, exponent: table.exponent + shift, least: least * scale };
}
