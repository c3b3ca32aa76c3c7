import { atOnce, type Steps } from './budget.js';
import { InputError } from './errors.js';
import { abs, bitLength, gcd, leadingBits, product } from './integers.js';

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator: bigint = 1n) {
    if (typeof numerator !== 'bigint' || typeof denominator !== 'bigint' || denominator === 0n) {
      throw new InputError('a Rational takes two bigints, of which the second is not zero');
    }
    const divisor = denominator === 1n ? 1n : gcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
    this.numerator = numerator / divisor;
    this.denominator = denominator / divisor;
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
    if (this.numerator === 0n) return 0;
    const shift = 64 - bitLength(this.numerator) + bitLength(this.denominator);
    const top = abs(this.numerator) << BigInt(Math.max(shift, 0));
    const bottom = this.denominator << BigInt(Math.max(-shift, 0));
    // The sticky last bit keeps a quotient just above a tie from rounding down.
    const quotient = Number((top / bottom) | (top % bottom === 0n ? 0n : 1n));
    const half = Math.trunc(shift / 2);
    return (this.numerator < 0n ? -quotient : quotient) * 2 ** -half * 2 ** (half - shift);
  }
}

export const ONE = new Rational(1n);

/** Wraps a fraction that is known to be in lowest terms, without paying for a gcd. */
export function coprime(numerator: bigint, denominator: bigint): Rational {
  return Object.assign(new Rational(numerator), { denominator });
}

export function complement({ numerator, denominator }: Rational): Rational {
  return coprime(denominator - numerator, denominator);
}

export function times(a: Rational, b: Rational): Rational {
  const [g, h] = [gcd(a.numerator, b.denominator), gcd(b.numerator, a.denominator)];
  return coprime((a.numerator / g) * (b.numerator / h), (a.denominator / h) * (b.denominator / g));
}

export function equal(a: Rational, b: Rational): boolean {
  return a.numerator === b.numerator && a.denominator === b.denominator;
}

/** Of the absolute value. */
export function log10({ numerator, denominator }: Pick<Rational, 'numerator' | 'denominator'>): number {
  const [top, bottom] = [leadingBits(abs(numerator)), leadingBits(denominator)];
  const rough = Math.log10(top.mantissa / bottom.mantissa) + (top.exponent - bottom.exponent) * Math.log10(2);
  // Near 1 the leading bits cancel.
  return Math.abs(rough) > 0.1
    ? rough
    : Math.log1p(coprime(abs(numerator) - denominator, denominator).toNumber()) / Math.LN10;
}

/** A positive integer kept as a product of powers: base → exponent. */
export type Powers = Map<bigint, number>;

export function multiplyBy(powers: Powers, base: bigint, exponent = 1): void {
  if (base !== 1n) powers.set(base, (powers.get(base) ?? 0) + exponent);
}

export function expand(powers: Iterable<readonly [bigint, number]>): bigint {
  return product([...powers].map(([base, exponent]) => base ** BigInt(exponent)));
}

/** Reduces by the known factors of the denominator, where Euclid's algorithm on the whole would take seconds. */
export function* reduceByPowers(numerator: bigint, denominator: Powers): Steps<Rational> {
  if (numerator === 0n) return new Rational(0n);
  const pending = [...denominator];
  const kept: [bigint, number][] = [];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [base, exponent] = next;
    yield;
    const common = base > 10n && base % 10n === 0n ? 10n : gcd(base, numerator % base);
    if (common === 1n) kept.push(next);
    else if (common !== base) {
      const [rest, taken] = yield* divideOut(base, common, Infinity);
      pending.push([common, exponent * taken]);
      if (rest !== 1n) pending.push([rest, exponent]);
    } else {
      const [rest, taken] = yield* divideOut(numerator, base, exponent);
      numerator = rest;
      if (taken < exponent) pending.push([base, exponent - taken]);
    }
  }
  return coprime(numerator, expand(kept));
}

export function divideByPowers(numerator: bigint, denominator: Powers): Rational {
  return denominator.size === 0 ? new Rational(numerator) : atOnce(reduceByPowers(numerator, denominator));
}

/** Divides by `base` as often as it goes, up to `most` times, in doubling steps. Returns the rest and how often. */
export function* divideOut(value: bigint, base: bigint, most: number): Steps<[bigint, number]> {
  let taken = 0;
  const squares = [base];
  for (let k = 0, rising = true; k >= 0; k += rising ? 1 : -1) {
    if (taken + 2 ** k <= most && value % squares[k] === 0n) {
      value /= squares[k];
      taken += 2 ** k;
      if (rising) squares.push(squares[k] * squares[k]);
    } else rising = false;
    yield;
  }
  return [value, taken];
}
