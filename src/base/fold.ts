import type { Budget, Steps } from './budget.js';

export interface Folding<N, V> {
  childrenOf(node: N): readonly N[];
  combine(node: N, values: V[]): Steps<V> | V;
  /** Gets a node that lies below itself. A tree has no need of it. */
  onCycle?(node: N): never;
}

/** The value of a node from those of its children, depth first and without recursion. A shared node is visited once. */
export function* fold<N, V extends number | object>(
  root: N,
  folding: Folding<N, V>,
  budget: Budget,
  known = new Map<N, V | undefined>(),
): Steps<V> {
  const path: { node: N; children: readonly N[]; values: V[] }[] = [];
  for (let node = root; ;) {
    let value = known.get(node);
    if (value === undefined) {
      if (known.has(node)) folding.onCycle?.(node);
      known.set(node, undefined);
      path.push({ node, children: folding.childrenOf(node), values: [] });
    }
    for (;;) {
      if (path.length === 0) return value as V;
      const top = path[path.length - 1];
      if (value !== undefined) top.values.push(value);
      if (budget.spend(30)) yield;
      if (top.values.length < top.children.length) break;
      const result = folding.combine(top.node, top.values);
      value = isSteps(result) ? yield* result : result;
      known.set(top.node, value);
      path.pop();
    }
    const { children, values } = path[path.length - 1];
    node = children[values.length];
  }
}

function isSteps<V>(result: Steps<V> | V): result is Steps<V> {
  return typeof result === 'object' && result !== null && 'next' in result;
}
