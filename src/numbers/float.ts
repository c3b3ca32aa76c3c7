import type { Interval } from './decimal.js';
import { leadingBits } from './integers.js';

/** Twice the rounding error of one operation. The slack covers the rounding of the bounds themselves. */
export const EPSILON = 2 ** -52;
/** Exponents are multiples of this, so that most additions need no scaling. */
export const STEP = 256;
export const HIGH = 2 ** STEP;
export const LOW = 2 ** -STEP;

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

  /** Of a positive double that sums and products of positive ones have rounded at most this many times. */
  static rounded(value: number, roundings: number): Float {
    return new Float(value, value * roundings * EPSILON, 0).normalize();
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

  plus(other: Float): Float {
    if (other.mantissa === 0 && other.error === 0) return this;
    if (this.mantissa === 0 && this.error === 0) return other;
    if (other.exponent > this.exponent) return other.plus(this);
    // What underflows here is far below the error that the larger term carries anyway.
    const scale = other.exponent === this.exponent ? 1 : 2 ** (other.exponent - this.exponent);
    const sum = this.mantissa + other.mantissa * scale;
    return new Float(sum, this.error + other.error * scale + Math.abs(sum) * EPSILON, this.exponent).normalize();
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
