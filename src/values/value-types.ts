import type { Budget, Steps } from '../base/budget.js';
import type { Problem } from '../formula/problem.js';
import type { Interval } from '../numbers/decimal.js';
import { Disc } from '../numbers/disc.js';
import { Float } from '../numbers/float.js';
import type { Gaussian } from '../numbers/gaussian.js';
import type { Algebra } from './algebra.js';
import { DISCS, FloatAlgebra, FLOATS } from './float-algebra.js';
import { GaussianAlgebra, toGaussian, type Parts } from './gaussian-algebra.js';
import { IntegerAlgebra, toBigint, type Integer } from './integer-algebra.js';

export type TransferName = 'exact' | 'float' | 'gaussian' | 'disc';

/** What an engine can count in. Values from the algebras of several problems can be multiplied. */
export interface ValueType<T> {
  readonly algebraFor: (problem: Problem, budget: Budget) => Steps<Algebra<T>>;
  /** Absent unless values can go to another thread. */
  readonly transfer?: Transfer<T>;
}

export interface Transfer<T> {
  /** By which the other thread makes its algebra. */
  readonly name: TransferName | 'unions' | 'tape' | 'float-tape';
  /** Restores a value that came in a message, which keeps only its fields, or what the algebra has packed. It gets all, in order. */
  revive(sent: unknown): T;
}

export interface ExactType<T = unknown> extends ValueType<T> {
  readonly toGaussian: (value: T) => Steps<Gaussian>;
}

export interface FloatType<T = unknown> extends ValueType<T> {
  /** One for each part, or none for an exact 0. */
  readonly toIntervals: (value: T) => Interval[];
}

export const EXACT: ExactType<Integer> = {
  algebraFor: (problem, budget) => IntegerAlgebra.of(problem, budget),
  transfer: { name: 'exact', revive: (value: Integer) => value },
  toGaussian: toBigint,
};

const GAUSSIAN: ExactType<Parts> = {
  algebraFor: (problem, budget) => GaussianAlgebra.of(problem, budget),
  transfer: { name: 'gaussian', revive: (value: Parts) => value },
  toGaussian,
};

export const FLOAT: FloatType<Float> = {
  algebraFor: (problem, budget) => FloatAlgebra.of(FLOATS, problem, budget),
  transfer: { name: 'float', revive: ({ mantissa, error, exponent }: Float) => new Float(mantissa, error, exponent) },
  toIntervals: (value) => (value.isZero ? [] : [value.toInterval()]),
};

const DISC: FloatType<Disc> = {
  algebraFor: (problem, budget) => FloatAlgebra.of(DISCS, problem, budget),
  transfer: { name: 'disc', revive: ({ re, im, error, exponent }: Disc) => new Disc(re, im, error, exponent) },
  toIntervals: (value) => (value.isZero ? [] : value.toIntervals()),
};

export const TRANSFERABLE = { exact: EXACT, float: FLOAT, gaussian: GAUSSIAN, disc: DISC } satisfies Record<
  TransferName,
  unknown
>;

/** The values are opaque to the caller, who only hands them back. */
export function numberTypes(isComplex: boolean): { exact: ExactType; float: FloatType } {
  return { exact: (isComplex ? GAUSSIAN : EXACT) as ExactType, float: (isComplex ? DISC : FLOAT) as FloatType };
}
