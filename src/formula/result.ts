import type { Budget, Steps } from '../base/budget.js';
import type { Statistics } from '../base/statistics.js';
import { Complex, type Scalar } from '../numbers/complex.js';
import { toFraction, type Rounded, type RoundedComplex } from '../numbers/decimal.js';
import { Rational } from '../numbers/rational.js';
import type { Task } from './formula.js';

/** A result as the engines leave it. A rounded value may be far too small or large to be worth writing as a fraction. */
export interface Answer<V = Scalar | Rounded | RoundedComplex> extends Omit<Result, 'value' | 'digits'> {
  readonly value: V;
}

export function isExact(value: Answer['value']): value is Scalar {
  return value instanceof Rational || value instanceof Complex;
}

export function* resultOf(answer: Answer, budget: Budget): Steps<Result<Scalar>> {
  const { task, satisfiable, value, statistics } = answer;
  if (isExact(value)) return { task, satisfiable, value, statistics };
  if ('digits' in value)
    return { task, satisfiable, value: yield* toFraction(value, budget), digits: value.digits, statistics };
  const { real, imaginary } = value;
  const complex = new Complex(yield* toFraction(real, budget), yield* toFraction(imaginary, budget));
  return { task, satisfiable, value: complex, digits: Math.max(real.digits, imaginary.digits), statistics };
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

export interface WeighedModel {
  /** One for each shown variable, ascending. */
  readonly literals: number[];
  readonly weight: Rational;
}
