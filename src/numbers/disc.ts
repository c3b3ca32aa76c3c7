import type { Interval } from './decimal.js';
import { EPSILON, HIGH, LOW, STEP, type Float } from './float.js';
import { magnitude, partsOf, type Gaussian } from './gaussian.js';
import { leadingBits } from './integers.js';

/**
 * A complex number within `error` × 2^`exponent` of (`re` + `im` i) × 2^`exponent`. A bound for each part would grow
 * with every rotation, but a disc turns into itself.
 */
export class Disc {
  constructor(
    public re: number,
    public im: number,
    public error: number,
    public exponent: number,
  ) {}

  static of(value: Gaussian): Disc {
    const { exponent } = leadingBits(magnitude(value));
    const [re, im] = partsOf(value).map((part) => Number(part >> BigInt(exponent)) * 2 ** (exponent % STEP));
    return new Disc(re, im, modulus(re, im) * EPSILON, exponent - (exponent % STEP)).normalize();
  }

  static around({ mantissa, error, exponent }: Float): Disc {
    return new Disc(mantissa, 0, error, exponent);
  }

  get isZero(): boolean {
    return this.re === 0 && this.im === 0 && this.error === 0;
  }

  /** For the real and the imaginary part. It must not be an exact 0. */
  toIntervals(): Interval[] {
    const shift = 80 - Math.ceil(Math.log2(modulus(this.re, this.im) + this.error));
    const radius = BigInt(Math.ceil(this.error * 2 ** shift)) + 1n;
    const exponent = this.exponent - shift;
    return [this.re, this.im].map((part) => ({ middle: BigInt(Math.round(part * 2 ** shift)), radius, exponent }));
  }

  /** In place. The rounding is within √5 times that of a real product (Brent, Percival and Zimmermann, 2007). */
  multiply(other: Disc): Disc {
    const { re, im } = this;
    const own = modulus(re, im);
    const others = modulus(other.re, other.im);
    this.error = own * other.error + (others + other.error) * this.error + 2 * own * others * EPSILON;
    this.re = re * other.re - im * other.im;
    this.im = re * other.im + im * other.re;
    this.exponent += other.exponent;
    return this.normalize();
  }

  plus(other: Disc): Disc {
    if (other.isZero) return this;
    if (this.isZero) return other;
    if (other.exponent > this.exponent) return other.plus(this);
    const scale = 2 ** (other.exponent - this.exponent);
    const re = this.re + other.re * scale;
    const im = this.im + other.im * scale;
    return new Disc(re, im, this.error + other.error * scale + modulus(re, im) * EPSILON, this.exponent).normalize();
  }

  private normalize(): Disc {
    // A sum of parts, since their squares may overflow until they are scaled.
    for (let size; (size = Math.abs(this.re) + Math.abs(this.im) + this.error) > HIGH || (size > 0 && size < LOW);) {
      const scale = size > HIGH ? LOW : HIGH;
      this.re *= scale;
      this.im *= scale;
      this.error *= scale;
      this.exponent += size > HIGH ? STEP : -STEP;
    }
    return this;
  }
}

function modulus(re: number, im: number): number {
  return Math.sqrt(re * re + im * im);
}
