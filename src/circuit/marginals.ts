import type { Budget, Steps } from '../base/budget.js';
import type { Value } from '../formula/result.js';
import { isComplex } from '../formula/weights.js';
import { listMarginals, type Marginals } from '../values/marginals.js';
import { evaluate, refuseZeroTotal } from './evaluate.js';
import type { Query } from './query.js';
import { descend, leavesOf, totalOf, type Valuation } from './valuation.js';

/** The circuit is smooth, so a literal's derivative times its weight is the weight of the models that have it. */
export function marginalsOf(
  query: Query,
  reported: Iterable<number>,
  float: boolean,
  budget: Budget,
): Steps<Marginals<Value>> {
  function* read<N>(valuation: Valuation<N>): Steps<Marginals<Value> | undefined> {
    const { readout, cost } = valuation;
    if (!isComplex(query)) yield* refuseZeroTotal(query, valuation, 'probabilities', budget);
    yield* descend(valuation, budget);
    const leaves = yield* leavesOf(valuation.graph, budget);
    function* of(literal: number): Steps<N> {
      const node = leaves.get(literal);
      budget.work += 40 * cost;
      return node === undefined ? readout.zero : yield* valuation.flowAt(node);
    }
    const flows = { total: totalOf(valuation), of };
    return yield* listMarginals(flows, reported, query.circuit.vocabulary.names, readout, budget);
  }
  return evaluate(query, float, read, budget);
}
