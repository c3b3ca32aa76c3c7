// Exponentials and logarithms with far more digits than a double has, so that a later subtraction may cancel hundreds.
import { abs, bitLength } from './integers.js';
import { nearestDouble, ONE, ZERO, type Fraction } from './rational.js';

/** The difference of two values near 1 keeps the 53 bits of a double, down to the smallest double. */
export const PRECISION = 1200;
/** Series are summed in fixed point. The extra bits take up their roundings and the squarings of `exp`. */
const POINT = BigInt(PRECISION + 80);
const UNIT = 1n << POINT;
/** `exp` sums its series for an argument that has been halved so often. */
const HALVINGS = 24n;
/** Far outside the doubles. Past it a power is taken as 0, or as not finite. */
const LARGEST_EXPONENT = 3000;

let ln2: bigint | undefined;

/** To `PRECISION` bits, with a power of two as its denominator. */
export function rounded({ numerator, denominator }: Fraction): Fraction {
  const shift = PRECISION - bitLength(numerator) + bitLength(denominator);
  if (shift >= 0) return { numerator: (numerator << BigInt(shift)) / denominator, denominator: 1n << BigInt(shift) };
  return { numerator: (numerator / (denominator << BigInt(-shift))) << BigInt(-shift), denominator: 1n };
}

export function exp(x: Fraction): Fraction | undefined {
  if (x.numerator === 0n) return ONE;
  if (Math.abs(nearestDouble(x)) > LARGEST_EXPONENT) return x.numerator < 0n ? ZERO : undefined;
  const twos = Math.round(nearestDouble(x) / Math.LN2);
  const small = ((x.numerator << POINT) / x.denominator - BigInt(twos) * logOfTwo()) >> HALVINGS;
  let sum = UNIT;
  for (let term = small, k = 2n; term !== 0n; term = ((term * small) >> POINT) / k++) sum += term;
  for (let i = 0n; i < HALVINGS; i++) sum = (sum * sum) >> POINT;
  return { numerator: sum << BigInt(Math.max(twos, 0)), denominator: UNIT << BigInt(Math.max(-twos, 0)) };
}

export function log({ numerator, denominator }: Fraction): Fraction | undefined {
  if (numerator <= 0n) return undefined;
  const twos = BigInt(bitLength(numerator) - bitLength(denominator));
  const [top, bottom] = twos < 0n ? [numerator << -twos, denominator] : [numerator, denominator << twos];
  const half = arcSeries(((top - bottom) << POINT) / (top + bottom), 1n);
  return { numerator: 2n * half + twos * logOfTwo(), denominator: UNIT };
}

export function pow(base: Fraction, exponent: Fraction): Fraction | undefined {
  const { numerator, denominator } = exponent;
  if (numerator === 0n) return ONE;
  const logarithm = log({ numerator: abs(base.numerator), denominator: base.denominator });
  if (logarithm === undefined) return numerator > 0n ? ZERO : undefined;
  if (base.numerator < 0n && numerator % denominator !== 0n) return undefined;
  const size = exp({ numerator: numerator * logarithm.numerator, denominator: denominator * logarithm.denominator });
  const isNegative = base.numerator < 0n && (numerator / denominator) % 2n !== 0n;
  return size && isNegative ? { numerator: -size.numerator, denominator: size.denominator } : size;
}

/** By Machin's formula. */
export function pi(): Fraction {
  return { numerator: 16n * arcSeries(UNIT / 5n, -1n) - 4n * arcSeries(UNIT / 239n, -1n), denominator: UNIT };
}

function logOfTwo(): bigint {
  return (ln2 ??= 2n * arcSeries(UNIT / 3n, 1n));
}

/** In fixed point: the inverse hyperbolic tangent for the sign 1, and the inverse tangent for -1. */
function arcSeries(x: bigint, sign: bigint): bigint {
  const square = sign * ((x * x) >> POINT);
  let sum = 0n;
  for (let power = x, k = 1n; abs(power) >= k; power = (power * square) >> POINT, k += 2n) sum += power / k;
  return sum;
}
