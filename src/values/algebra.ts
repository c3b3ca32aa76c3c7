import { IntList } from '../base/int-list.js';
import type { Bounds } from './bounds.js';

/** The values that an engine adds and multiplies: counts, weights or circuit nodes. */
export interface Algebra<T> {
  readonly zero: T;
  readonly one: T;
  /** About how many bytes a value takes for each variable that it covers. */
  readonly bytesPerVariable: number;
  /** The value of some true literals together with some free variables, all of them shown. */
  assignment(literals: IntList, free: IntList): T;
  /** Of `factors[from..to)`, which share no variable. The entries may be overwritten. */
  product(factors: T[], from: number, to: number): T;
  /** Of the two branches on a variable. Each already includes its own literal. */
  sum(variable: number, first: T, second: T): T;
  /** Only where `sum` holds for any two values: the value of so many models of weight 1, a safe integer. */
  ofCount?(models: number): T;
  /** Only for exact real numbers. */
  ofInteger?(value: bigint): T;
  /** Only for numbers with an error bound: a positive double that has been rounded at most this many times. */
  ofRounded?(value: number, roundings: number): T;
  /**
   * Only where marginals are recorded: such a double or integer, which is a sum over the models of some variables. `flows` has
   * for each of them the parts of it in which that is true and false. All take each variable's weight of false as its unit.
   */
  ofFlows?(total: number, roundings: number, variables: Int32Array, flows: Float64Array): T;
  /** Only for numbers that grow without bound. Their `sum` must hold for any two values, whatever the variable. */
  bitsOf?(value: T): number;
  /** Only for real numbers. */
  boundsOf?(value: T): Bounds;
  /** Only where a value means nothing without its algebra: as plain data, for the algebra of another thread. */
  pack?(value: T): unknown;
  /** Only for numbers that can be told equal. Their `sum` too must hold for any two values. */
  readonly equality?: Equality<T>;
}

export type Numeric<T> = Algebra<T> & Required<Pick<Algebra<T>, 'ofCount'>>;

export function isNumeric<T>(algebra: Algebra<T>): algebra is Numeric<T> {
  return algebra.ofCount !== undefined;
}

export interface Equality<T> {
  /** An integer of up to 30 bits. */
  hashOf(value: T): number;
  /** It may miss that two values are equal, but never takes different ones to be. */
  equals(a: T, b: T): boolean;
}

const [SINGLE, NONE] = [new IntList(1), new IntList(0)];

/** Of one literal of a shown variable. */
export function weightOfLiteral<T>(literal: number, algebra: Algebra<T>): T {
  return algebra.assignment(listOf(literal), NONE);
}

/** Of one shown variable that may take either value. */
export function weightOfFree<T>(variable: number, algebra: Algebra<T>): T {
  return algebra.assignment(NONE, listOf(variable));
}

/** It holds until the next call. */
function listOf(item: number): IntList {
  SINGLE.size = 0;
  SINGLE.push(item);
  return SINGLE;
}
