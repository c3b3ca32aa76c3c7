import type { Budget, Steps } from '../base/budget.js';
import type { Value } from '../formula/result.js';
import type { Rational } from '../numbers/rational.js';
import { evaluate } from './evaluate.js';
import type { Query } from './query.js';
import { descend, leavesOf, totalOf, type Valuation } from './valuation.js';

/** The derivatives of the total by the weights of one variable's two literals. */
export interface Slopes<V = Rational> {
  readonly variable: number;
  readonly name?: string;
  readonly positive: V;
  readonly negative: V;
  /** Only in floating point: both have at least this many certain digits. */
  readonly digits?: number;
}

export interface Gradient<V = Rational> {
  readonly total: V;
  /** Only in floating point: the significant digits of `total`. */
  readonly digits?: number;
  /** The reported variables, ascending. */
  readonly variables: readonly Slopes<V>[];
}

/** No derivative is found by dividing by a weight, so all are right where weights or the total are 0. */
export function gradientOf(
  query: Query,
  reported: Iterable<number>,
  float: boolean,
  budget: Budget,
): Steps<Gradient<Value>> {
  const { names } = query.circuit.vocabulary;
  function* read<N>(valuation: Valuation<N>): Steps<Gradient<Value> | undefined> {
    const { readout, cost } = valuation;
    const [total, leaves] = [yield* readout.read(totalOf(valuation)), yield* leavesOf(valuation.graph, budget)];
    yield* descend(valuation, budget);
    function* slopeOf(literal: number): Steps<Value | undefined> {
      const node = leaves.get(literal);
      return yield* readout.read(node === undefined ? readout.zero : yield* valuation.slopeAt(node));
    }
    const variables: Slopes<Value>[] = [];
    for (const variable of reported) {
      const [positive, negative] = [yield* slopeOf(variable), yield* slopeOf(-variable)];
      if (positive === undefined || negative === undefined) return undefined;
      variables.push({ variable, name: names.get(variable), positive, negative });
      if (budget.spend(200 * cost)) yield;
    }
    return total && { total, variables };
  }
  return evaluate(query, float, read, budget);
}
