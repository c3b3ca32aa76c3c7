import type { Interval } from './decimal.js';
import { abs, leadingBits } from './integers.js';
import type { Fraction } from './rational.js';

/** Twice the rounding error of one operation. The slack covers the rounding of the bounds themselves. */
export const EPSILON = 2 ** -52;
/** Exponents are multiples of this, so that most additions need no scaling. */
export const STEP = 256;
export const HIGH = 2 ** STEP;
export const LOW = 2 ** -STEP;
const LARGEST_EXACT = 1n << 53n;

/** A number within `error` × 2^`exponent` of `mantissa` × 2^`exponent`. */
export class Float {
  constructor(
    public mantissa: number,
    public error: number,
    public exponent: number,
  ) {}

  static of(value: bigint): Float {
    const { mantissa, exponent } = leadingBits(value);
    const scaled = mantissa * 2 ** (exponent % STEP);
    return new Float(scaled, Math.abs(scaled) * EPSILON, exponent - (exponent % STEP)).normalize();
  }

  static ofFraction({ numerator, denominator }: Fraction): Float {
    const whole = (value: bigint): Float =>
      abs(value) <= LARGEST_EXACT ? new Float(Number(value), 0, 0) : Float.of(value);
    return denominator === 1n ? whole(numerator) : whole(numerator).divide(whole(denominator));
  }

  /** Of a positive double that sums and products of positive ones have rounded at most this many times. */
  static rounded(value: number, roundings: number, exponent = 0): Float {
    return new Float(value, value * roundings * EPSILON, exponent).normalize();
  }

  /** Whether it is exactly 0. Nothing underflows, so a product or a sum of positive numbers never is. */
  get isZero(): boolean {
    return this.mantissa === 0 && this.error === 0;
  }

  copy(): Float {
    return new Float(this.mantissa, this.error, this.exponent);
  }

  /** In place. */
  set(mantissa: number, error: number, exponent: number): Float {
    this.mantissa = mantissa;
    this.error = error;
    this.exponent = exponent;
    return this;
  }

  /** It must not be an exact 0. */
  toInterval(): Interval {
    const shift = 80 - Math.ceil(Math.log2(Math.abs(this.mantissa) + this.error));
    const middle = BigInt(Math.round(this.mantissa * 2 ** shift));
    return { middle, radius: BigInt(Math.ceil(this.error * 2 ** shift)) + 1n, exponent: this.exponent - shift };
  }

  /** In place. */
  multiply(other: Float): Float {
    const product = this.mantissa * other.mantissa;
    this.error =
      Math.abs(this.mantissa) * other.error +
      (Math.abs(other.mantissa) + other.error) * this.error +
      Math.abs(product) * EPSILON;
    this.mantissa = product;
    this.exponent += other.exponent;
    return this.normalize();
  }

  /** In place. The divisor's error must be below its size. */
  divide(other: Float): Float {
    const quotient = this.mantissa / other.mantissa;
    const inherited = (this.error + Math.abs(quotient) * other.error) / (Math.abs(other.mantissa) - other.error);
    return this.set(quotient, inherited + Math.abs(quotient) * EPSILON, this.exponent - other.exponent).normalize();
  }

  /** In place. */
  add(other: Float): Float {
    if (other.isZero) return this;
    if (this.isZero) return this.set(other.mantissa, other.error, other.exponent);
    // What underflows here is far below the error that the larger term carries anyway.
    const gap = other.exponent - this.exponent;
    const ownScale = gap > 0 ? 2 ** -gap : 1;
    const otherScale = gap < 0 ? 2 ** gap : 1;
    this.mantissa = this.mantissa * ownScale + other.mantissa * otherScale;
    this.error = this.error * ownScale + other.error * otherScale + Math.abs(this.mantissa) * EPSILON;
    if (gap > 0) this.exponent = other.exponent;
    return this.normalize();
  }

  plus(other: Float): Float {
    return other.isZero ? this : this.isZero ? other : this.copy().add(other);
  }

  private normalize(): Float {
    for (;;) {
      const size = Math.abs(this.mantissa) + this.error;
      if (size === 0 || (size >= LOW && size <= HIGH)) return this;
      const scale = size > HIGH ? LOW : HIGH;
      this.mantissa *= scale;
      this.error *= scale;
      this.exponent += size > HIGH ? STEP : -STEP;
    }
  }
}
