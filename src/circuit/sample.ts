import type { Budget } from '../base/budget.js';
import { Random } from '../base/random.js';
import { sortByVariable, type Cubes } from '../formula/cubes.js';
import { asReal } from '../numbers/gaussian.js';
import { randomBelow } from '../numbers/integers.js';
import { evaluateNonZero, type Query } from './evaluate.js';
import { AND, LITERAL } from './graph.js';

/**
 * Independent models, each exactly as likely as its share of the total: every or-node draws an integer below its value.
 * The weights must be ordered.
 */
export function* samplesOf(query: Query, count: number, seed: number, budget: Budget): Cubes {
  const { kinds, labels, starts, children } = query.circuit.graph;
  const evaluation = yield* evaluateNonZero(query, 'samples', budget);
  const [values, cost] = [evaluation.values.map(asReal), evaluation.cost];
  const random = new Random(seed);
  for (let drawn = 0; drawn < count; drawn++) {
    const model: number[] = [];
    const pending = [kinds.length - 1];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      let k = starts[node];
      if (kinds[node] === LITERAL) model.push(labels[node]);
      else if (kinds[node] === AND) for (; k < starts[node + 1]; k++) pending.push(children[k]);
      else {
        for (let draw = randomBelow(values[node], random); draw >= values[children[k]]; k++)
          draw -= values[children[k]];
        pending.push(children[k]);
      }
      if (budget.spend(10 * cost)) yield;
    }
    yield sortByVariable(model);
    if (budget.spend(10)) yield;
  }
}
