// The arithmetic of the passes that compare or scale their numbers, in the two kinds that they may have.
import { Float } from '../numbers/float.js';
import { log2 } from '../numbers/integers.js';

export interface Reals<N> {
  readonly isExact: boolean;
  readonly zero: N;
  readonly one: N;
  ofInteger(value: bigint): N;
  /** Of a double that is not negative, and has been rounded at most this many times. An integer has not been at all. */
  ofDouble(value: number, roundings: number): N;
  readonly times: (a: N, b: N) => N;
  readonly plus: (a: N, b: N) => N;
  /** Whether the first is certainly the larger. */
  readonly exceeds: (a: N, b: N) => boolean;
  /** Roughly, of a number that is not negative. */
  log2(value: N): number;
}

export const INTEGER_REALS: Reals<bigint> = {
  isExact: true,
  zero: 0n,
  one: 1n,
  ofInteger: (value) => value,
  ofDouble: BigInt,
  times: (a, b) => a * b,
  plus: (a, b) => a + b,
  exceeds: (a, b) => a > b,
  log2,
};

export const FLOAT_REALS: Reals<Float> = {
  isExact: false,
  zero: new Float(0, 0, 0),
  one: new Float(1, 0, 0),
  ofInteger: (numerator) => Float.ofFraction({ numerator, denominator: 1n }),
  ofDouble: (value, roundings) => Float.rounded(value, roundings),
  times: (a, b) => a.copy().multiply(b),
  plus: (a, b) => a.plus(b),
  exceeds(a, b) {
    const { mantissa, error } = new Float(-b.mantissa, b.error, b.exponent).add(a);
    return mantissa > error;
  },
  log2: ({ mantissa, exponent }) => Math.log2(mantissa) + exponent,
};
