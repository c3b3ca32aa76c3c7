import type { Budget, Steps } from '../base/budget.js';
import { sortByVariable, type Sampler } from '../formula/cubes.js';
import { evaluate, refuseZeroTotal } from './evaluate.js';
import { AND, LITERAL } from './graph.js';
import type { Query } from './query.js';
import type { Valuation } from './valuation.js';

/** Each model is as likely as its share of the total, since every or-node draws a child by its value. The weights must be ordered. */
export function samplerOf(query: Query, float: boolean, budget: Budget): Steps<Sampler> {
  const { kinds, labels, starts, children } = query.circuit.graph;
  function* read<N>(valuation: Valuation<N>): Steps<Sampler> {
    yield* refuseZeroTotal(query, valuation, 'samples', budget);
    return function* (random) {
      const model: number[] = [];
      const pending = [kinds.length - 1];
      for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
        if (kinds[node] === LITERAL) model.push(labels[node]);
        else if (kinds[node] !== AND) pending.push(valuation.draw(node, random));
        else for (let k = starts[node]; k < starts[node + 1]; k++) pending.push(children[k]);
        if (budget.spend(10 * valuation.cost)) yield;
      }
      return sortByVariable(model);
    };
  }
  return evaluate(query, float, read, budget);
}
