import type { Budget, Steps } from '../base/budget.js';
import type { Ranker } from '../values/ranker.js';
import type { Ranking } from '../values/ranking.js';
import { AND, LITERAL } from './graph.js';
import { excludedBy, type Query } from './query.js';

/** The heaviest models of a circuit, in one pass from the leaves up. */
export function* rankCircuit(query: Query, ranker: Ranker, budget: Budget): Steps<Ranking> {
  const { kinds, labels, starts, children } = query.circuit.graph;
  const excluded = excludedBy(query);
  const rankings: Ranking[] = [];
  budget.phase = 'evaluating';
  for (let node = 0; node < kinds.length; node++) {
    const parts = Array.from(children.subarray(starts[node], starts[node + 1]), (child) => rankings[child]);
    if (kinds[node] === LITERAL)
      rankings.push(excluded.has(labels[node]) ? ranker.zero : ranker.assignment([labels[node]], []));
    else if (kinds[node] === AND) rankings.push(yield* ranker.productOf(parts));
    else rankings.push(parts.reduce((a, b) => ranker.merge(a, b), ranker.zero));
    if (budget.spend(30 + parts.length)) yield;
  }
  return rankings[kinds.length - 1];
}
