import { hashOf } from '../base/bits.js';
import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { AND, FREE, GraphBuilder, LITERAL, type Graph } from './graph.js';

/** Well below what a Map holds. */
const MOST_BUNDLES = 2 ** 22;

/**
 * The same circuit, in which the leaves of each and-node have a node of their own. Most edges lead to leaves, and the same
 * sets of them recur, so one that a query leaves alone is then passed over in one step.
 */
export function* bundleLeaves({ kinds, labels, starts, children }: Graph, budget: Budget): Steps<Graph> {
  budget.reserve(4 * kinds.length);
  const builder = new GraphBuilder(budget);
  const images = new Int32Array(kinds.length);
  const [leaves, others, known] = [new IntList(), new IntList(), new IntList()];
  const byHash = new Map<number, number>();
  const bundle = (): number => {
    const hash = hashOf(leaves.view().sort(), 0, leaves.size);
    let node = byHash.get(hash);
    known.size = 0;
    if (node !== undefined) builder.appendConjuncts(node, known);
    if (node !== undefined && known.size === leaves.size && known.view().every((leaf, i) => leaf === leaves.items[i]))
      return node;
    node = builder.and(leaves.view());
    if (byHash.size < MOST_BUNDLES) byHash.set(hash, node);
    return node;
  };
  for (let node = 0; node < kinds.length; node++) {
    leaves.size = others.size = 0;
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      const kind = kinds[children[k]];
      (kinds[node] === AND && (kind === LITERAL || kind === FREE) ? leaves : others).push(images[children[k]]);
    }
    if (leaves.size > 0) others.push(bundle());
    if (kinds[node] === LITERAL) images[node] = builder.literal(labels[node]);
    else images[node] = kinds[node] === AND ? builder.and(others.view()) : builder.or(labels[node], others.view());
    if (budget.spend(30 + 5 * (starts[node + 1] - starts[node]))) yield;
  }
  return yield* builder.finish(images[kinds.length - 1]);
}
