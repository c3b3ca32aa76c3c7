import { atOnce, Budget, type Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { gcd } from './gcd.js';
import { abs, bitLength, leadingBits } from './integers.js';
import { divide, multiply } from './long.js';

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator: bigint = 1n) {
    if (typeof numerator !== 'bigint' || typeof denominator !== 'bigint' || denominator === 0n) {
      throw new InputError('a Rational takes two bigints, of which the second is not zero');
    }
    const { numerator: top, denominator: bottom } =
      denominator === 1n ? { numerator, denominator } : atOnce(reduce(numerator, denominator, new Budget()));
    this.numerator = top;
    this.denominator = bottom;
  }

  /** `P/Q`, or just `P` when Q is 1. */
  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }

  toJSON(): string {
    return this.toString();
  }

  /** The nearest double: 0 or an infinity when the value is out of range. */
  toNumber(): number {
    return nearestDouble(this);
  }
}

/** With a positive denominator, but perhaps not in lowest terms. */
export type Fraction = Pick<Rational, 'numerator' | 'denominator'>;

export const ZERO = new Rational(0n);
export const ONE = new Rational(1n);

/** Wraps a fraction that is known to be in lowest terms, without paying for a gcd. */
export function coprime(numerator: bigint, denominator: bigint): Rational {
  const rational: { denominator: bigint } & Omit<Rational, 'denominator'> = new Rational(numerator);
  rational.denominator = denominator;
  return rational;
}

function* reduce(numerator: bigint, denominator: bigint, budget: Budget): Steps<Fraction> {
  const divisor = (yield* gcd(numerator, denominator, budget)) * (denominator < 0n ? -1n : 1n);
  if (divisor === 1n) return { numerator, denominator };
  return {
    numerator: (yield* divide(numerator, divisor, budget))[0],
    denominator: (yield* divide(denominator, divisor, budget))[0],
  };
}

/** The quotient has only 64 bits, so this takes linear time. */
export function nearestDouble({ numerator, denominator }: Fraction): number {
  if (numerator === 0n) return 0;
  // Both are exact as doubles, so their quotient is rounded only once.
  const [short, below] = [Number(numerator), Number(denominator)];
  if (Number.isSafeInteger(short) && Number.isSafeInteger(below)) return short / below;
  const shift = 64 - bitLength(numerator) + bitLength(denominator);
  const top = abs(numerator) << BigInt(Math.max(shift, 0));
  const bottom = denominator << BigInt(Math.max(-shift, 0));
  const [whole, rest] = atOnce(divide(top, bottom, new Budget()));
  // The sticky last bit keeps a quotient just above a tie from rounding down.
  const quotient = Number(whole | (rest === 0n ? 0n : 1n));
  const half = Math.trunc(shift / 2);
  return (numerator < 0n ? -quotient : quotient) * 2 ** -half * 2 ** (half - shift);
}

export function complement({ numerator, denominator }: Rational): Rational {
  return coprime(denominator - numerator, denominator);
}

export function* times(a: Rational, b: Rational, budget: Budget): Steps<Rational> {
  const first = yield* reduce(a.numerator, b.denominator, budget);
  const second = yield* reduce(b.numerator, a.denominator, budget);
  const numerator = yield* multiply(first.numerator, second.numerator, budget);
  return coprime(numerator, yield* multiply(first.denominator, second.denominator, budget));
}

export function isNatural({ numerator, denominator }: Rational): boolean {
  return denominator === 1n && numerator >= 0n;
}

export function equal(a: Rational, b: Rational): boolean {
  return a.numerator === b.numerator && a.denominator === b.denominator;
}

/** Of the absolute value. */
export function log10({ numerator, denominator }: Fraction): number {
  const [top, bottom] = [leadingBits(abs(numerator)), leadingBits(denominator)];
  const rough = Math.log10(top.mantissa / bottom.mantissa) + (top.exponent - bottom.exponent) * Math.log10(2);
  // Near 1 the leading bits cancel.
  return Math.abs(rough) > 0.1
    ? rough
    : Math.log1p(nearestDouble({ numerator: abs(numerator) - denominator, denominator })) / Math.LN10;
}
