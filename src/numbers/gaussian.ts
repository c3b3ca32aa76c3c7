// Gaussian integers: what complex weights become once they are scaled.
import type { Budget, Steps } from '../base/budget.js';
import { abs } from './integers.js';
import { divide, isShort, multiply, product } from './long.js';

/** A real one is always a plain bigint, so `=== 0n` and `=== 1n` hold as for integers. */
export type Gaussian = bigint | { readonly re: bigint; readonly im: bigint };

const LARGEST_FACTOR = 1n << 16_384n;

export function gaussian(re: bigint, im: bigint): Gaussian {
  return im === 0n ? re : { re, im };
}

export function isReal(value: Gaussian): value is bigint {
  return typeof value === 'bigint';
}

/** For code that complex weights never reach. */
export function asReal(value: Gaussian): bigint {
  if (isReal(value)) return value;
  throw new Error('a complex value where a real one is needed');
}

export function partsOf(value: Gaussian): [re: bigint, im: bigint] {
  return isReal(value) ? [value, 0n] : [value.re, value.im];
}

/** At least the absolute value, and less than twice that. */
export function magnitude(value: Gaussian): bigint {
  return isReal(value) ? abs(value) : abs(value.re) + abs(value.im);
}

export function plus(x: Gaussian, y: Gaussian): Gaussian {
  if (isReal(x) && isReal(y)) return x + y;
  const [[a, b], [c, d]] = [partsOf(x), partsOf(y)];
  return gaussian(a + c, b + d);
}

/** Whether one more step of a running product is cheap. Such a product of many is quadratic. */
export function areShort(x: Gaussian, y: Gaussian): boolean {
  return x === 1n || y === 1n || (magnitude(x) < LARGEST_FACTOR && magnitude(y) < LARGEST_FACTOR);
}

/** Only for short values, since it cannot be paused. */
export function timesShort(x: Gaussian, y: Gaussian): Gaussian {
  if (isReal(x) && isReal(y)) return x * y;
  const [[a, b], [c, d]] = [partsOf(x), partsOf(y)];
  return gaussian(a * c - b * d, a * d + b * c);
}

export function multiplyGaussian(x: Gaussian, y: Gaussian, budget: Budget): Steps<Gaussian> {
  return isReal(x) && isReal(y) ? multiply(x, y, budget) : multiplyParts(partsOf(x), partsOf(y), budget);
}

function* multiplyParts([a, b]: bigint[], [c, d]: bigint[], budget: Budget): Steps<Gaussian> {
  const re = (yield* multiply(a, c, budget)) - (yield* multiply(b, d, budget));
  return gaussian(re, (yield* multiply(a, d, budget)) + (yield* multiply(b, c, budget)));
}

/** Of `factors[0..count)`, which it overwrites. */
export function productOf(factors: Gaussian[], budget: Budget, count = factors.length): Steps<Gaussian> {
  return product(factors, multiplyGaussian, budget, count);
}

/** `x` must be a multiple of `y`, which is not 0. */
export function* divideExactly(x: Gaussian, y: Gaussian, budget: Budget): Steps<Gaussian> {
  if (isReal(x) && isReal(y) && isShort(x)) return x / y;
  if (isReal(y)) {
    const [a, b] = partsOf(x);
    return gaussian((yield* divide(a, y, budget))[0], b === 0n ? 0n : (yield* divide(b, y, budget))[0]);
  }
  const conjugate = { re: y.re, im: -y.im };
  const norm = yield* multiplyGaussian(y, conjugate, budget);
  return yield* divideExactly(yield* multiplyGaussian(x, conjugate, budget), norm, budget);
}
