import type { Budget, Steps } from '../base/budget.js';
import type { Problem } from '../formula/problem.js';
import { Float } from '../numbers/float.js';
import type { Algebra } from './algebra.js';
import { FloatAlgebra } from './float-algebra.js';
import { IntegerAlgebra, type Integer } from './integer-algebra.js';

export type TransferName = 'exact' | 'float';

/** What an engine can count in. Values from the algebras of several problems can be multiplied. */
export interface ValueType<T> {
  readonly algebraFor: (problem: Problem, budget: Budget) => Steps<Algebra<T>>;
  /** Absent unless values can go to another thread. */
  readonly transfer?: {
    readonly name: TransferName;
    /** Restores a value that came in a message, which keeps only its fields. */
    readonly revive: (value: T) => T;
  };
}

export const EXACT: ValueType<Integer> = {
  algebraFor: (problem, budget) => IntegerAlgebra.of(problem, budget),
  transfer: { name: 'exact', revive: (value) => value },
};

export const FLOAT: ValueType<Float> = {
  algebraFor: (problem, budget) => FloatAlgebra.of(problem, budget),
  transfer: { name: 'float', revive: ({ mantissa, error, exponent }) => new Float(mantissa, error, exponent) },
};

export const TRANSFERABLE = { exact: EXACT, float: FLOAT } satisfies Record<TransferName, unknown>;
