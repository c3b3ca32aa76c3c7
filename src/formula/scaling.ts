// Weights as integers over a common denominator, so that no engine ever divides.
import type { Budget, Steps } from '../base/budget.js';
import { toComplex, type Scalar } from '../numbers/complex.js';
import { gaussian, multiplyGaussian, type Gaussian } from '../numbers/gaussian.js';
import { gcd } from '../numbers/gcd.js';
import { bitLength } from '../numbers/integers.js';
import { divide, isShort, multiply } from '../numbers/long.js';
import { coprime, Rational } from '../numbers/rational.js';

type Scaled<T> = [first: T, second: T, denominator: bigint];

export function scalePair(first: Scalar, second: Scalar, budget: Budget): Steps<Scaled<Gaussian>> {
  return first instanceof Rational && second instanceof Rational
    ? scaleFractions(first, second, budget)
    : scaleComplex(first, second, budget);
}

export function* scaleFractions(first: Rational, second: Rational, budget: Budget): Steps<Scaled<bigint>> {
  const p = first.denominator;
  const q = second.denominator;
  if (!isShort(p) || !isShort(first.numerator)) budget.work += bitLength(p | first.numerator) >> 6;
  if (p === q) return [first.numerator, second.numerator, p];
  const common = yield* gcd(p, q, budget);
  const [[forFirst], [forSecond]] = [yield* divide(q, common, budget), yield* divide(p, common, budget)];
  return [
    yield* multiply(first.numerator, forFirst, budget),
    yield* multiply(second.numerator, forSecond, budget),
    yield* multiply(p, forFirst, budget),
  ];
}

function* scaleComplex(first: Scalar, second: Scalar, budget: Budget): Steps<Scaled<Gaussian>> {
  const [x, y] = [toComplex(first), toComplex(second)];
  const [a, b, p] = yield* scaleFractions(x.real, x.imaginary, budget);
  const [c, d, q] = yield* scaleFractions(y.real, y.imaginary, budget);
  const [forFirst, forSecond, denominator] = yield* scaleFractions(coprime(1n, p), coprime(1n, q), budget);
  return [
    yield* multiplyGaussian(gaussian(a, b), forFirst, budget),
    yield* multiplyGaussian(gaussian(c, d), forSecond, budget),
    denominator,
  ];
}
