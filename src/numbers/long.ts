// Arithmetic on integers of any length, in steps. One native operation on millions of digits takes seconds and cannot
// be paused, so a longer one is put together from several that each fit the budget's stride.
import type { Budget, Steps } from '../base/budget.js';
import { abs, bitLength } from './integers.js';

const SHORT = 1n << 2048n;
const MINUS_SHORT = -SHORT;
const SHORT_WORK = 20;
/** A native division costs about this many multiplications of its quotient and its divisor. */
const DIVISION_COST = 4;

/** Whether any operation on it takes no more than microseconds. */
export function isShort(value: bigint): boolean {
  return value < SHORT && value > MINUS_SHORT;
}

/** Of a native product, by the bits of its factors: quadratic at first, and then near-linear. */
function multiplicationWork(a: number, b: number): number {
  return (a + b) * Math.min(1, Math.sqrt(Math.min(a, b)) / 400);
}

export function* add(a: bigint, b: bigint, budget: Budget): Steps<bigint> {
  const sum = a + b;
  if (budget.spend(isShort(sum) ? SHORT_WORK : bitLength(sum) >> 7)) yield;
  return sum;
}

export function* multiply(a: bigint, b: bigint, budget: Budget): Steps<bigint> {
  if (isShort(a) && isShort(b)) {
    if (budget.spend(SHORT_WORK)) yield;
    return a * b;
  }
  const [m, n] = [bitLength(a), bitLength(b)];
  if (m < n) return yield* multiply(b, a, budget);
  const work = multiplicationWork(m, n);
  budget.reserve((m + n) / 2);
  if (budget.spend(Math.min(work, budget.stride))) yield;
  if (work <= budget.stride) return a * b;
  const half = Math.ceil(m / 2);
  const shift = BigInt(half);
  const [aHigh, aLow] = [a >> shift, BigInt.asUintN(half, a)];
  if (n <= half) return ((yield* multiply(aHigh, b, budget)) << shift) + (yield* multiply(aLow, b, budget));
  // Karatsuba's three products.
  const [bHigh, bLow] = [b >> shift, BigInt.asUintN(half, b)];
  const high = yield* multiply(aHigh, bHigh, budget);
  const low = yield* multiply(aLow, bLow, budget);
  const middle = (yield* multiply(aHigh + aLow, bHigh + bLow, budget)) - high - low;
  return (((high << shift) + middle) << shift) + low;
}

/** The quotient and the remainder, as `/` and `%` give them. */
export function* divide(a: bigint, b: bigint, budget: Budget): Steps<[bigint, bigint]> {
  if (isShort(a)) {
    if (budget.spend(2 * SHORT_WORK)) yield;
    return [a / b, a % b];
  }
  if (a < 0n || b < 0n) {
    const [quotient, remainder] = yield* divide(abs(a), abs(b), budget);
    return [a < 0n === b < 0n ? quotient : -quotient, a < 0n ? -remainder : remainder];
  }
  if (a < b) return [0n, a];
  const divisorBits = bitLength(b);
  const quotientBits = bitLength(a) - divisorBits + 1;
  const work = DIVISION_COST * multiplicationWork(quotientBits, divisorBits);
  budget.reserve(quotientBits + divisorBits);
  if (budget.spend(Math.min(work, budget.stride))) yield;
  if (work > budget.stride && 2 * quotientBits > divisorBits) {
    const half = quotientBits >> 1;
    const shift = BigInt(half);
    const [high, rest] = yield* divide(a >> shift, b, budget);
    const [low, remainder] = yield* divide((rest << shift) + BigInt.asUintN(half, a), b, budget);
    return [(high << shift) + low, remainder];
  }
  // The leading bits give a short quotient, or one more than it (Burnikel and Ziegler, 1998).
  const dropped = BigInt(divisorBits - quotientBits - 2);
  const quotient = work <= budget.stride ? a / b : (yield* divide(a >> dropped, b >> dropped, budget))[0];
  const remainder = a - (yield* multiply(quotient, b, budget));
  return remainder < 0n ? [quotient - 1n, remainder + b] : [quotient, remainder];
}

export function* power(base: bigint, exponent: number, budget: Budget): Steps<bigint> {
  if (exponent <= 1 || base === 0n) return exponent === 0 ? 1n : base;
  const twos = trailingZeros(base);
  budget.reserve((exponent * (bitLength(base) - 1)) / 4);
  const odd = base >> BigInt(twos);
  let result = odd;
  for (const bit of exponent.toString(2).slice(1)) {
    result = yield* multiply(result, result, budget);
    if (bit === '1') result = yield* multiply(result, odd, budget);
  }
  return result << BigInt(twos * exponent);
}

/** Of `factors[0..count)`, which it overwrites. As a balanced tree, since a running product is quadratic. */
export function* product<T>(
  factors: (T | bigint)[],
  times: (a: T | bigint, b: T | bigint, budget: Budget) => Steps<T | bigint>,
  budget: Budget,
  count = factors.length,
): Steps<T | bigint> {
  for (let stride = 1; stride < count; stride *= 2) {
    for (let i = 0; i + stride < count; i += 2 * stride) {
      factors[i] = yield* times(factors[i], factors[i + stride], budget);
      factors[i + stride] = 1n;
    }
  }
  return count === 0 ? 1n : factors[0];
}

/** Of a value that is not 0. */
export function trailingZeros(value: bigint): number {
  return bitLength(value & -value) - 1;
}

/** Divides by `base` as often as it goes, up to `most` times, in doubling steps. Returns the rest and how often. */
export function* divideOut(value: bigint, base: bigint, most: number, budget: Budget): Steps<[bigint, number]> {
  if (base === 2n) {
    const twos = Math.min(most, trailingZeros(value));
    return [value >> BigInt(twos), twos];
  }
  let taken = 0;
  const squares = [base];
  for (let k = 0, rising = true; k >= 0; k += rising ? 1 : -1) {
    if (taken + 2 ** k > most) {
      rising = false;
      continue;
    }
    squares[k] ??= yield* multiply(squares[k - 1], squares[k - 1], budget);
    const [quotient, remainder] = yield* divide(value, squares[k], budget);
    if (remainder === 0n) [value, taken] = [quotient, taken + 2 ** k];
    else rising = false;
  }
  return [value, taken];
}
