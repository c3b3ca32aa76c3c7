import { oneMinus, realOf, type Scalar } from '../numbers/complex.js';
import { ONE, type Rational } from '../numbers/rational.js';
import { parseShortWeight, shortDecimal } from '../numbers/weight.js';
import { fromDimacs, toDimacs } from './problem.js';
import type { Weights } from './weights.js';

/** In place of the decimal places: the weight stands in `others`. */
const NO_DECIMAL = -1;
const TENS = Array.from({ length: 23 }, (_, places) => Number(`1e${places}`));
const BLOCK_BITS = 12;
const IN_BLOCK = 2 ** BLOCK_BITS - 1;

/** Weights in a row. A decimal is kept as plain numbers or as text, and becomes a Rational only when it is asked for. */
export class WeightList {
  private size = 0;
  /** In blocks, which growth need not copy. By entry: its digits as a whole number, or else its index in `others`. */
  private readonly digits: Float64Array[] = [];
  private readonly places: Int8Array[] = [];
  private readonly others: (Scalar | string)[] = [];

  /** A string must be a spelling that `parseShortWeight` takes. */
  push(weight: Scalar | string): void {
    this.pushDecimal(this.others.push(weight) - 1, NO_DECIMAL);
  }

  /** The digits are a safe integer, and there are at most 22 places. Returns its entry. */
  pushDecimal(digits: number, places: number): number {
    const entry = this.size++;
    if ((entry & IN_BLOCK) === 0) {
      this.digits.push(new Float64Array(IN_BLOCK + 1));
      this.places.push(new Int8Array(IN_BLOCK + 1));
    }
    this.digits[entry >> BLOCK_BITS][entry & IN_BLOCK] = digits;
    this.places[entry >> BLOCK_BITS][entry & IN_BLOCK] = places;
    return entry;
  }

  at(entry: number): Scalar {
    const digits = this.digits[entry >> BLOCK_BITS][entry & IN_BLOCK];
    const places = this.places[entry >> BLOCK_BITS][entry & IN_BLOCK];
    if (places !== NO_DECIMAL) return shortDecimal(digits, places);
    const other = this.others[digits];
    return typeof other === 'string' ? (parseShortWeight(other) as Rational) : other;
  }

  /** The sign of the weight less `whole`, which is -1, 0 or 1. NaN if the weight is not real. */
  compare(entry: number, whole: number): number {
    const places = this.places[entry >> BLOCK_BITS][entry & IN_BLOCK];
    if (places !== NO_DECIMAL)
      return Math.sign(this.digits[entry >> BLOCK_BITS][entry & IN_BLOCK] - whole * TENS[places]);
    const real = realOf(this.at(entry));
    if (real === undefined) return NaN;
    const { numerator, denominator } = real;
    const other = whole === 0 ? 0n : whole > 0 ? denominator : -denominator;
    return numerator > other ? 1 : numerator < other ? -1 : 0;
  }
}

/** Weights by literal, for files with millions of them, where a Map would take most of the time and memory. */
export class WeightTable implements Weights {
  constructor(
    private readonly list: WeightList,
    /** By literal, as the engines number them: its entry plus one, the negative of that for 1 - w, or 0 for none. */
    private readonly slots: Int32Array,
    readonly isComplex: boolean,
  ) {}

  get(literal: number): Scalar | undefined {
    const slot = this.slots[fromDimacs(literal)];
    return !slot ? undefined : slot > 0 ? this.list.at(slot - 1) : oneMinus(this.list.at(-slot - 1));
  }

  *[Symbol.iterator](): Generator<[number, Scalar]> {
    const { slots } = this;
    for (let at = nextUsed(slots, 2); at < slots.length; at = nextUsed(slots, at + 1)) {
      yield [toDimacs(at), this.get(toDimacs(at)) ?? ONE];
    }
  }
}

function nextUsed(slots: Int32Array, at: number): number {
  while (slots[at] === 0) at++;
  return at;
}
