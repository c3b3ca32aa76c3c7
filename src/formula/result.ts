import type { Task } from './formula.js';
import type { Rational } from './rational.js';
import type { Statistics } from './statistics.js';

export interface Result {
  readonly task: Task;
  /** About the formula, even where the weights add up to 0. */
  readonly satisfiable: boolean;
  /** A whole number, unless the task is weighted. */
  readonly value: Rational;
  /** Only after a floating-point count: `value` is the true value rounded to this many significant digits. */
  readonly digits?: number;
  readonly statistics: Statistics;
}
