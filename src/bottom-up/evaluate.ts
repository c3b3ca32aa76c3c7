import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { SHOWN } from '../formula/problem.js';
import type { Algebra } from '../values/algebra.js';
import type { Outcome } from '../values/engine.js';
import { FALSE_BDD, HIGH, LEVEL, LOW, TRUE_BDD } from './bdd.js';
import type { Projection } from './project.js';

/** The value of a diagram, by the same operations as the search's. The shown levels that an edge skips are free. */
export function* evaluate<T>(
  { bdd, root, order }: Projection,
  roles: Uint8Array,
  algebra: Algebra<T>,
  budget: Budget,
): Steps<Outcome<T>> {
  if (root === FALSE_BDD) return { satisfiable: false, value: algebra.zero };
  const { nodes } = bdd;
  const reached = new Uint8Array(root + 1);
  reached[root] = 1;
  for (let node = root; node > TRUE_BDD; node--) {
    if (reached[node] !== 0) reached[nodes[4 * node + LOW]] = reached[nodes[4 * node + HIGH]] = 1;
  }
  const values = new Map<number, T>([[TRUE_BDD, algebra.one]]);
  const [literals, free] = [new IntList(), new IntList()];
  const edge = (literal: number, level: number, child: number): T | undefined => {
    const value = values.get(child);
    if (value === undefined) return undefined;
    literals.size = free.size = 0;
    if (literal !== 0) literals.push(literal);
    for (let own = level + 1; own < nodes[4 * child + LEVEL]; own++)
      if (roles[order[own]] === SHOWN) free.push(order[own]);
    budget.work += 40 + nodes[4 * child + LEVEL] - level;
    return algebra.product([algebra.assignment(literals, free), value], 0, 2);
  };
  for (let node = TRUE_BDD + 1; node <= root; node++) {
    if (reached[node] === 0) continue;
    const level = nodes[4 * node + LEVEL];
    const low = edge(2 * order[level] + 1, level, nodes[4 * node + LOW]);
    const high = edge(2 * order[level], level, nodes[4 * node + HIGH]);
    values.set(
      node,
      low === undefined || high === undefined ? (low ?? high ?? algebra.zero) : algebra.sum(order[level], low, high),
    );
    if (budget.spend(0)) yield;
  }
  return { satisfiable: true, value: edge(0, -1, root) ?? algebra.zero };
}
