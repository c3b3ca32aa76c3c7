import type { Budget, Steps } from '../base/budget.js';
import type { Statistics } from '../base/statistics.js';
import { toFraction, type Rounded } from '../numbers/decimal.js';
import { Rational } from '../numbers/rational.js';
import type { Task } from './formula.js';

/** A result as the engines leave it. A rounded value may be far too small or large to be worth writing as a fraction. */
export interface Answer extends Omit<Result, 'value' | 'digits'> {
  readonly value: Rational | Rounded;
}

export function* resultOf(answer: Answer, budget: Budget): Steps<Result> {
  const { task, satisfiable, value, statistics } = answer;
  if (value instanceof Rational) return { task, satisfiable, value, statistics };
  return { task, satisfiable, value: yield* toFraction(value, budget), digits: value.digits, statistics };
}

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
