import type { Budget, Steps } from '../base/budget.js';
import type { IntList } from '../base/int-list.js';
import type { Problem } from '../formula/problem.js';
import type { Interval } from '../numbers/decimal.js';
import { leadingBits } from '../numbers/integers.js';
import type { Algebra } from './algebra.js';

/** Twice the rounding error of one operation. The slack covers the rounding of the bounds themselves. */
const EPSILON = 2 ** -52;
/** Exponents are multiples of this, so that most additions need no scaling. */
const STEP = 256;
const HIGH = 2 ** STEP;
const LOW = 2 ** -STEP;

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

/** Doubles with an exponent of their own and a running error bound, which also shows cancellation. */
export class FloatAlgebra implements Algebra<Float> {
  readonly zero = new Float(0, 0, 0);
  readonly one = new Float(1, 0, 0);
  readonly bytesPerVariable = 0;
  /** By literal. */
  private readonly weights: Float[] = [];
  /** By variable: the sum of its two weights. */
  private readonly totals: Float[] = [];

  static *of({ variables, weights }: Problem, budget: Budget): Steps<FloatAlgebra> {
    const algebra = new FloatAlgebra();
    const convert = (weight: bigint): Float => (weight === 1n ? algebra.one : Float.of(weight));
    for (let v = 0; v <= variables; v++) {
      const [positive, negative] = weights === undefined ? [1n, 1n] : [weights[2 * v], weights[2 * v + 1]];
      algebra.weights.push(convert(positive), convert(negative));
      algebra.totals.push(convert(positive + negative));
      if (budget.spend(100 + (algebra.totals[v].exponent >> 6))) yield;
    }
    return algebra;
  }

  assignment(literals: IntList, free: IntList): Float {
    const result = new Float(1, 0, 0);
    for (let i = 0; i < literals.size; i++) {
      const weight = this.weights[literals.items[i]];
      if (weight !== this.one) result.multiply(weight);
    }
    for (let i = 0; i < free.size; i++) result.multiply(this.totals[free.items[i]]);
    return result;
  }

  product(factors: Float[], from: number, to: number): Float {
    if (to - from === 1) return factors[from];
    const result = new Float(1, 0, 0);
    for (let i = from; i < to; i++) result.multiply(factors[i]);
    return result;
  }

  sum(_variable: number, first: Float, second: Float): Float {
    return first.plus(second);
  }
}
