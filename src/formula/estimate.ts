import type { Known } from '../base/errors.js';
import type { Statistics } from '../base/statistics.js';
import type { Rational } from '../numbers/rational.js';
import type { Task } from './formula.js';

/**
 * `exact` is the count. `epsilon-delta` is within a factor of 1 + ε of it, with a probability of at least 1 - δ. `none` has
 * only an interval that is meant to hold 19 times in 20.
 */
export type Guarantee = 'exact' | 'epsilon-delta' | 'none';

export interface Estimate<V = Rational> extends Known {
  readonly task: Task;
  readonly guarantee: Guarantee;
  /** Of the absolute value. Null for 0. */
  readonly log10: number | null;
  /** Where the guarantee puts the count. An end is null where it is open. */
  readonly log10Interval: readonly [lower: number | null, upper: number | null];
  /** Only with `epsilon-delta`. */
  readonly epsilon?: number;
  readonly delta?: number;
  /** Only with `exact`. With weights it may be rounded to `digits` significant digits, all of them certain. */
  readonly value?: V;
  readonly digits?: number;
  readonly seed: number;
  readonly statistics: Statistics;
}
