import type { Known } from '../base/errors.js';
import { logOfPowers } from '../numbers/logs.js';
import type { Powers } from '../numbers/powers.js';
import { exactly, multiplyBounds, tighter, UNBOUNDED, type Bounds } from './bounds.js';

/** Of the logarithms that were added up. It covers the rounding of a sum of 50 million of them. */
const SLACK = 1e-8;
/** Up to here, a bound on a whole number is rounded to one. */
const LARGEST_ROUNDED = 1e6;

/** How the value of a formula follows from that of a problem. */
export interface Scaling {
  readonly factor: Powers;
  readonly denominator: Powers;
  /** Whether some weight or the multiplier is negative or complex. Then nothing bounds the value. */
  readonly isSigned: boolean;
  /** Whether the value is known to be a whole number. */
  readonly isWhole: boolean;
}

export function logOfScaling({ factor, denominator }: Pick<Scaling, 'factor' | 'denominator'>): number {
  return logOfPowers(factor) - logOfPowers(denominator);
}

/** All that is certain about a count so far. It changes only at safe points, so it can be read wherever a run is stopped. */
export class Certainty {
  bounds = UNBOUNDED;
  private hasModel = false;

  get known(): Known {
    return {
      hasModel: this.hasModel,
      log10Lower: toLog10(this.bounds.lower),
      log10Upper: toLog10(this.bounds.upper),
    };
  }

  /** Gives a function that takes bounds on the problem. */
  listener(scaling: Scaling): (bounds: Bounds) => void {
    const scale = exactly(logOfScaling(scaling));
    const magnitude = 1 + sizeOf(scale.upper) + 2 * logOfPowers(scaling.denominator);
    return (own) => {
      this.hasModel ||= own.lower > -Infinity;
      if (scaling.isSigned) return;
      const { lower, upper } = multiplyBounds(own, scale);
      const slack = SLACK * (magnitude + Math.max(sizeOf(own.lower), sizeOf(own.upper)));
      const rounded = (log: number, round: (value: number) => number): number =>
        scaling.isWhole && Math.exp(log) < LARGEST_ROUNDED ? Math.log(round(Math.exp(log))) : log;
      this.bounds = tighter(this.bounds, {
        lower: rounded(lower - slack, Math.ceil),
        upper: rounded(upper + slack, Math.floor),
      });
    };
  }
}

/** Null for 0 and for no bound, since JSON has no infinity. */
export function toLog10(log: number): number | null {
  return Number.isFinite(log) ? log / Math.LN10 : null;
}

function sizeOf(log: number): number {
  return Number.isFinite(log) ? Math.abs(log) : 0;
}
