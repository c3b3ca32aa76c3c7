import type { Budget, Steps } from '../base/budget.js';
import type { Problem } from '../formula/problem.js';
import type { Algebra } from './algebra.js';
import { Float, FloatAlgebra } from './float-algebra.js';
import { IntegerAlgebra, type Integer } from './integer-algebra.js';

/** A kind of number that can be counted in, also on another thread. */
export interface Arithmetic<T> {
  readonly name: 'exact' | 'float';
  readonly algebraFor: (problem: Problem, budget: Budget) => Steps<Algebra<T>>;
  /** Restores a value that came in a message, which keeps only its fields. */
  readonly revive: (value: T) => T;
}

export const EXACT: Arithmetic<Integer> = {
  name: 'exact',
  algebraFor: (problem, budget) => IntegerAlgebra.of(problem, budget),
  revive: (value) => value,
};

export const FLOAT: Arithmetic<Float> = {
  name: 'float',
  algebraFor: (problem, budget) => FloatAlgebra.of(problem, budget),
  revive: ({ mantissa, error, exponent }) => new Float(mantissa, error, exponent),
};
