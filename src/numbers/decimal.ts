// Values rounded to some significant digits.
import type { Budget, Steps } from '../base/budget.js';
import { abs, bitLength } from './integers.js';
import { divide, divideOut, isShort, multiply, power } from './long.js';
import type { Powers } from './powers.js';
import { coprime, log10, Rational, ZERO, type Fraction } from './rational.js';

/** About `significand` × 10^`exponent`. */
export interface Rounded {
  /** Has exactly `digits` digits, unless it is 0. */
  readonly significand: bigint;
  readonly exponent: number;
  readonly digits: number;
}

/** Both parts are rounded at one decimal place, so the smaller has fewer digits, or is 0. */
export interface RoundedComplex {
  readonly real: Rounded;
  readonly imaginary: Rounded;
}

/** The numbers within `radius` × 2^`exponent` of `middle` × 2^`exponent`. */
export interface Interval {
  readonly middle: bigint;
  readonly radius: bigint;
  readonly exponent: number;
}

/** The bits that a product keeps of each factor. What 2^60 such cuts lose is still below 2^-128 of the whole. */
const LEADING_BITS = 192;
const TRUSTED_BITS = 128n;

/** Rounds half away from zero. The fraction need not be in lowest terms. */
export function* round(value: Fraction, digits: number, budget: Budget): Steps<Rounded> {
  if (value.numerator === 0n) return { significand: 0n, exponent: 0, digits };
  // The logarithm may be off by one either way, so divide with digits to spare, and then drop those.
  const exponent = Math.floor(log10(value)) - digits - 1;
  return roundInteger(yield* digitsDownTo(exponent, value, budget), exponent, digits);
}

/** The larger part gets so many digits, and the other is rounded at the same place. One of them must not be 0. */
export function* roundComplex(
  { real, imaginary }: Record<keyof RoundedComplex, Fraction>,
  digits: number,
  budget: Budget,
): Steps<RoundedComplex> {
  let exponent = -Infinity;
  for (const part of [real, imaginary])
    if (part.numerator !== 0n) exponent = Math.max(exponent, (yield* round(part, digits, budget)).exponent);
  function* atThatPlace(part: Fraction): Steps<Rounded> {
    const significand = dropDigits(yield* digitsDownTo(exponent - 1, part, budget), 1);
    return { significand, exponent, digits: `${abs(significand)}`.length };
  }
  return { real: yield* atThatPlace(real), imaginary: yield* atThatPlace(imaginary) };
}

/** The value over 10^`exponent`, cut off towards 0. */
function* digitsDownTo(exponent: number, value: Fraction, budget: Budget): Steps<bigint> {
  const scale = yield* power(10n, Math.abs(exponent), budget);
  const top = yield* multiply(abs(value.numerator), exponent < 0 ? scale : 1n, budget);
  const bottom = yield* multiply(value.denominator, exponent < 0 ? 1n : scale, budget);
  const [leading] = yield* divide(top, bottom, budget);
  return value.numerator < 0n ? -leading : leading;
}

/** The value must have more digits than are asked for. */
function roundInteger(value: bigint, exponent: number, digits: number): Rounded {
  for (let dropped = `${abs(value)}`.length - digits; ; dropped++) {
    const significand = dropDigits(value, dropped);
    if (abs(significand) < 10n ** BigInt(digits)) return { significand, exponent: exponent + dropped, digits };
  }
}

function dropDigits(value: bigint, dropped: number): bigint {
  const unit = 10n ** BigInt(dropped);
  return (value + (value < 0n ? -unit : unit) / 2n) / unit;
}

/** With fewer certain digits a floating-point count is done again exactly. */
export const FLOAT_DIGITS = { fewest: 6, most: 15 };

/**
 * The parts of a number, which share their radius and exponent, times `top` over `bottom`. The largest gets the most digits
 * within `range` at which both ends of each part round alike, and all are rounded at that one place. Only leading bits
 * are multiplied, so the powers may have billions of digits.
 */
export function* certainDigits(
  parts: readonly Interval[],
  [top, bottom]: readonly [Powers, Powers],
  range: { readonly fewest: number; readonly most: number },
  budget: Budget,
): Steps<Rounded[] | undefined> {
  const largest = parts.reduce((a, b) => (abs(b.middle) > abs(a.middle) ? b : a));
  const { middle, radius, exponent } = largest;
  if (abs(middle) <= radius) return undefined;
  let above = cut(1n, exponent, yield* leadingProduct(top, budget));
  let below = yield* leadingProduct(bottom, budget);
  const bits = bitLength(abs(middle) - radius) + above.size - below.size;
  const tens = Math.floor(bits * Math.log10(2)) - 2 * range.most;
  const scale = yield* leadingProduct([[10n, Math.abs(tens)]], budget);
  if (tens < 0) above = cut(above.mantissa, above.exponent, scale);
  else below = cut(below.mantissa, below.exponent, scale);
  const slack = radius + (abs(middle) >> TRUSTED_BITS) + 1n;
  const endsOf = (part: Interval): bigint[] =>
    [part.middle - slack, part.middle + slack].map(
      (end) =>
        ((end * above.mantissa) << BigInt(above.exponent - below.exponent + LEADING_BITS)) /
        (below.mantissa << BigInt(LEADING_BITS)),
    );
  const ends = endsOf(largest);
  if (ends.includes(0n)) return undefined;
  for (let digits = range.most; digits >= range.fewest; digits--) {
    const [place, other] = ends.map((end) => roundInteger(end, tens, digits).exponent);
    const rounded = parts.map((part) => endsOf(part).map((end) => dropDigits(end, place - tens)));
    if (place !== other || rounded.some(([low, high]) => low !== high)) continue;
    return rounded.map(([significand]) => ({ significand, exponent: place, digits: `${abs(significand)}`.length }));
  }
  return undefined;
}

/** About `mantissa` × 2^`exponent`, which has `size` bits. */
interface Leading {
  readonly mantissa: bigint;
  readonly exponent: number;
  readonly size: number;
}

const LEADING_ONE: Leading = { mantissa: 1n, exponent: 0, size: 1 };

/** The leading bits of `mantissa` × 2^`exponent` × `factor`. */
function cut(mantissa: bigint, exponent: number, factor = LEADING_ONE): Leading {
  const whole = mantissa * factor.mantissa;
  const dropped = bitLength(whole) - LEADING_BITS;
  exponent += factor.exponent + dropped;
  return { mantissa: whole >> BigInt(dropped), exponent, size: exponent + LEADING_BITS };
}

export function* leadingProduct(powers: Powers, budget: Budget): Steps<Leading> {
  let result = cut(1n, 0);
  for (const [base, exponent] of powers) {
    let square = cut(base, 0);
    for (let rest = exponent; rest > 0; rest = Math.floor(rest / 2)) {
      if (rest % 2 === 1) result = cut(result.mantissa, result.exponent, square);
      if (rest > 1) square = cut(square.mantissa, square.exponent, square);
      if (budget.spend(500)) yield;
    }
  }
  return result;
}

/** `fives` keeps the powers of five from call to call, by their exponents. */
export function* toFraction(
  { significand, exponent }: Omit<Rounded, 'digits'>,
  budget: Budget,
  /** Earlier calls have left in it 10^n for a positive n, and 5^-n for any other. */
  powers = new Map<number, bigint>(),
): Steps<Rational> {
  if (significand === 0n) return ZERO;
  budget.reserve(Math.abs(exponent));
  if (exponent >= 0) {
    const tens = powers.get(exponent) ?? (yield* powerInto(powers, exponent, budget));
    budget.work += exponent >> 4;
    return new Rational(isShort(significand) ? significand * tens : yield* multiply(significand, tens, budget));
  }
  const [odd, twos] = yield* divideOut(significand, 2n, -exponent, budget);
  const [top, fives] = yield* divideOut(odd, 5n, -exponent, budget);
  const scale = powers.get(exponent + fives) ?? (yield* powerInto(powers, exponent + fives, budget));
  return coprime(top, scale << BigInt(-exponent - twos));
}

function* powerInto(powers: Map<number, bigint>, places: number, budget: Budget): Steps<bigint> {
  const fives = yield* power(5n, Math.abs(places), budget);
  const result = places > 0 ? fives << BigInt(places) : fives;
  powers.set(places, result);
  return result;
}

/** Such as `-1.25000e-3`. What has only been rounded to 0 keeps its place: `0e-12`. */
export function scientific({ significand, exponent, digits }: Rounded): string {
  if (significand === 0n) return exponent === 0 ? '0' : `0e${exponent < 0 ? '' : '+'}${exponent}`;
  const tens = exponent + digits - 1;
  return `${`${significand}`.replace(/\d(?=\d)/, '$&.')}e${tens < 0 ? '' : '+'}${tens}`;
}

/** The logarithm of the absolute value, to the decimal places on which all values that round to this one agree. */
export function certainLog10({ significand, exponent, digits }: Rounded, mostDigits: number): number {
  const tens = exponent + digits - 1;
  // The margin beyond half a unit covers the rounding of the doubles here.
  const ends = [-0.5, 0.5].map(
    (half) => Math.log10((Math.abs(Number(significand)) + half) / 10 ** (digits - 1)) + half * 2 ** -50,
  );
  for (let places = Math.min(digits, mostDigits - `${Math.abs(tens)}`.length); places > 0; places--) {
    const [low, high] = ends.map((end) => Math.round(end * 10 ** places));
    if (low === high) return Number((tens + low / 10 ** places).toFixed(places));
  }
  return tens + Math.round(ends[0]);
}
