import type { Budget, Steps } from '../base/budget.js';
import type { Statistics } from '../base/statistics.js';
import { Complex, equalScalars, type Scalar } from '../numbers/complex.js';
import {
  FLOAT_DIGITS,
  round,
  roundComplex,
  toFraction,
  type Rounded,
  type RoundedComplex,
} from '../numbers/decimal.js';
import { Rational, ZERO } from '../numbers/rational.js';
import type { Task } from './formula.js';

/** A number as the engines leave it. A rounded one may be far too small or large to be worth writing as a fraction. */
export type Value = Scalar | Rounded | RoundedComplex;

export interface Answer<V = Value> extends Omit<Result, 'value' | 'digits'> {
  readonly value: V;
}

export function isExact(value: Value): value is Scalar {
  return value instanceof Rational || value instanceof Complex;
}

/** Gives an exact value the form of a floating-point one, so that an answer does not show how it was found. 0 stays exact. */
export function* asRounded(value: Value, budget: Budget): Steps<Value> {
  if (!isExact(value) || equalScalars(value, ZERO)) return value;
  return yield* value instanceof Rational
    ? round(value, FLOAT_DIGITS.most, budget)
    : roundComplex(value, FLOAT_DIGITS.most, budget);
}

/** A value as the library gives it. Calls that share `powers` compute each long one only once. */
export function* asScalar(
  value: Value,
  budget: Budget,
  powers?: Map<number, bigint>,
): Steps<Pick<Result<Scalar>, 'value' | 'digits'>> {
  if (isExact(value)) return { value };
  if ('digits' in value) return { value: yield* toFraction(value, budget, powers), digits: value.digits };
  const { real, imaginary } = value;
  const complex = new Complex(yield* toFraction(real, budget, powers), yield* toFraction(imaginary, budget, powers));
  return { value: complex, digits: Math.max(real.digits, imaginary.digits) };
}

export function* resultOf({ task, satisfiable, value, statistics }: Answer, budget: Budget): Steps<Result<Scalar>> {
  return { task, satisfiable, ...(yield* asScalar(value, budget)), statistics };
}

export interface Result<V = Rational> {
  readonly task: Task;
  /** About the formula, even where the weights add up to 0. */
  readonly satisfiable: boolean;
  /** A whole number, unless the task is weighted. */
  readonly value: V;
  /**
   * Only after a floating-point count: `value` is the true value rounded to this many significant digits. Of a complex
   * one that is the larger part, and the other is rounded at the same place.
   */
  readonly digits?: number;
  readonly statistics: Statistics;
}

export interface WeighedModel<V = Rational> {
  /** One for each shown variable, or for each maximised one, ascending. */
  readonly literals: number[];
  readonly weight: V;
  /** Only in floating point: `weight` is the true one rounded to this many significant digits. */
  readonly digits?: number;
}
