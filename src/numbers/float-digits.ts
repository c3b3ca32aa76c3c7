// Floats to and from decimal digits. `certainDigits` does the same in long integers, which is too slow for a whole table.
import { atOnce, type Budget, type Steps } from '../base/budget.js';
import { FLOAT_DIGITS, leadingProduct, type Rounded } from './decimal.js';
import { EPSILON, Float } from './float.js';
import type { Powers } from './powers.js';

/** A mantissa has at most 78 digits before or after the point. */
const WIDEST = 100;
const tens = new Float64Array(2 * WIDEST + 1);
/** Covers the roundings of doubles between a mantissa and its significand. */
const CONVERSION_ERROR = 4 * EPSILON;

/** Correctly rounded, which `**` need not be. */
function tenTo(power: number): number {
  return (tens[power + WIDEST] ||= Number(`1e${power}`));
}

/** The nearest. The significand and a power of ten up to 10^22 are exact as doubles, so their quotient is rounded only once. */
export function toDouble({ significand, exponent }: Rounded): number {
  return exponent <= 0 && exponent >= -22
    ? Number(significand) / tenTo(-exponent)
    : Number(`${significand}e${exponent}`);
}

export function* floatOfPowers(powers: Powers, budget: Budget): Steps<Float> {
  if (powers.every(([base]) => base === 1n)) return new Float(1, 0, 0);
  const { mantissa, exponent } = yield* leadingProduct(powers, budget);
  return Float.of(mantissa).multiply(new Float(1, 0, exponent));
}

/** In place. */
function timesTenTo(value: Float, power: number, budget: Budget): Float {
  if (power === 0) return value;
  const scale = atOnce(floatOfPowers([[10n, Math.abs(power)]], budget));
  return power > 0 ? value.multiply(scale) : value.divide(scale);
}

/** It holds every number that rounds to this one. */
export function floatOfRounded({ significand, exponent }: Rounded, budget: Budget): Float {
  return timesTenTo(new Float(Number(significand), 0.5, 0), exponent, budget);
}

/** Finds the certain digits of many floats, of which most share their exponents. */
export class FloatDigits {
  /** By exponent: that power of two, as a factor near 1 with its relative error, times a power of ten. */
  private readonly scales = new Map<number, { factor: number; error: number; power: number }>();

  constructor(private readonly budget: Budget) {}

  /** With the most digits at which both ends of its interval round alike. Gives nothing if those are too few. */
  round({ mantissa, error, exponent }: Float): Rounded | undefined {
    const scale = this.scaleOf(exponent);
    const spread = error / Math.abs(mantissa) + scale.error + CONVERSION_ERROR;
    if (!(spread < tenTo(-FLOAT_DIGITS.fewest))) return undefined;
    const middle = Math.abs(mantissa) * scale.factor;
    const [low, high] = [middle * (1 - spread), middle * (1 + spread)];
    // The lower end has the finer places where the interval holds a power of ten.
    let leading = Math.floor(Math.log10(low));
    if (low < tenTo(leading)) leading--;
    for (let digits = FLOAT_DIGITS.most; digits >= FLOAT_DIGITS.fewest; digits--) {
      const places = digits - 1 - leading;
      const whole = Math.round(low * tenTo(places));
      if (whole !== Math.round(high * tenTo(places))) continue;
      const carry = whole >= tenTo(digits) ? 1 : 0;
      const significand = BigInt((Math.sign(mantissa) * whole) / tenTo(carry));
      return { significand, exponent: scale.power - places + carry, digits };
    }
    return undefined;
  }

  private scaleOf(exponent: number): { factor: number; error: number; power: number } {
    let scale = this.scales.get(exponent);
    if (scale === undefined) {
      const power = Math.round(exponent * Math.log10(2));
      const near = timesTenTo(new Float(1, 0, exponent), -power, this.budget);
      scale = { factor: near.mantissa * 2 ** near.exponent, error: near.error / near.mantissa, power };
      this.scales.set(exponent, scale);
    }
    return scale;
  }
}
