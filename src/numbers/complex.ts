import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { asReal, partsOf, type Gaussian } from './gaussian.js';
import { divideByPowers, type Powers } from './powers.js';
import { complement, coprime, equal, Rational, ZERO } from './rational.js';

/** An exact complex number. */
export class Complex {
  constructor(
    readonly real: Rational,
    readonly imaginary: Rational,
  ) {
    if (!(real instanceof Rational && imaginary instanceof Rational))
      throw new InputError('a Complex takes two Rationals');
  }

  /** Such as `1/2-3i`, always with both parts. */
  toString(): string {
    return joinParts(this.real.toString(), this.imaginary.toString());
  }

  toJSON(): string {
    return this.toString();
  }
}

/** An exact weight. */
export type Scalar = Rational | Complex;

export function joinParts(real: string, imaginary: string): string {
  return `${real}${imaginary[0] === '-' ? '' : '+'}${imaginary}i`;
}

export function toComplex(value: Scalar): Complex {
  return value instanceof Complex ? value : new Complex(value, ZERO);
}

/** Nothing if it has an imaginary part. */
export function realOf(value: Scalar): Rational | undefined {
  return value instanceof Rational ? value : value.imaginary.numerator === 0n ? value.real : undefined;
}

export function equalScalars(a: Scalar, b: Scalar): boolean {
  if (a instanceof Rational && b instanceof Rational) return equal(a, b);
  const [x, y] = [toComplex(a), toComplex(b)];
  return equal(x.real, y.real) && equal(x.imaginary, y.imaginary);
}

export function oneMinus(value: Scalar): Scalar {
  if (value instanceof Rational) return complement(value);
  return new Complex(complement(value.real), coprime(-value.imaginary.numerator, value.imaginary.denominator));
}

export function scalarOf(value: Gaussian): Scalar {
  return typeof value === 'bigint' ? new Rational(value) : new Complex(new Rational(value.re), new Rational(value.im));
}

/** Of a scalar whose parts are whole. */
export function gaussianOf(value: Scalar): Gaussian {
  const { real, imaginary } = toComplex(value);
  return imaginary.numerator === 0n ? real.numerator : { re: real.numerator, im: imaginary.numerator };
}

/** A scaled value over its denominator. Under complex weights it is a Complex even if it comes out real. */
export function* unscaled(value: Gaussian, denominator: Powers, isComplex: boolean, budget: Budget): Steps<Scalar> {
  if (!isComplex) return yield* divideByPowers(asReal(value), denominator, budget);
  const [re, im] = partsOf(value);
  return new Complex(yield* divideByPowers(re, denominator, budget), yield* divideByPowers(im, denominator, budget));
}
