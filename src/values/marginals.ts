import type { Budget, Steps } from '../base/budget.js';
import type { Names } from '../formula/names.js';
import type { Value } from '../formula/result.js';
import type { Rational } from '../numbers/rational.js';
import type { Readout } from './readout.js';

export interface Marginal<V = Rational> {
  readonly variable: number;
  readonly name?: string;
  /** The count, or the weight, of the models in which the variable is true. */
  readonly value: V;
  /** Only in floating point: `value` is the true value rounded to this many significant digits. */
  readonly digits?: number;
  /**
   * `value` over the total, as the nearest double, or in floating point to its certain digits. It is 0 or 1 only where that
   * is exact, and NaN under complex weights.
   */
  readonly probability: number;
}

export interface Marginals<V = Rational> {
  readonly total: V;
  /** Only in floating point: the significant digits of `total`. */
  readonly digits?: number;
  /** The reported variables, ascending. */
  readonly variables: readonly Marginal<V>[];
}

/** What an engine has found. */
export interface Flows<N> {
  readonly total: N;
  /** The weight of the models in which the literal is true. */
  of(literal: number): Steps<N>;
}

/** Gives nothing if some figure has too few certain digits. */
export function* listMarginals<N>(
  flows: Flows<N>,
  reported: Iterable<number>,
  names: Names,
  readout: Readout<N>,
  budget: Budget,
): Steps<Marginals<Value> | undefined> {
  const total = yield* readout.read(flows.total);
  if (total === undefined) return undefined;
  const variables: Marginal<Value>[] = [];
  for (const variable of reported) {
    const [part, rest] = [yield* flows.of(variable), yield* flows.of(-variable)];
    const [value, probability] = [yield* readout.read(part), readout.probability(part, rest, flows.total)];
    if (value === undefined || probability === undefined) return undefined;
    variables.push({ variable, name: names.get(variable), value, probability });
    if (budget.spend(100)) yield;
  }
  return { total, variables };
}
