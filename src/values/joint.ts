import type { Rational } from '../numbers/rational.js';

export interface JointRow<V = Rational> {
  /** One for each column: the variable or its negation, or the state that a variable of a network has. */
  readonly literals: readonly number[];
  /** The count, or the weight, of the models that have them all. */
  readonly value: V;
  /** Only in floating point: `value` is the true value rounded to this many significant digits. */
  readonly digits?: number;
  /** As in a `Marginal`. */
  readonly probability: number;
}

export interface Joint<V = Rational> {
  readonly total: V;
  /** Only in floating point: the significant digits of `total`. */
  readonly digits?: number;
  /** Each lists the literals of which a row has one. */
  readonly columns: readonly (readonly number[])[];
  /** Every combination. The last column changes fastest. */
  readonly rows: readonly JointRow<V>[];
}
