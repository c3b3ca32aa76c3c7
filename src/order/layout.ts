import type { Budget, Steps } from '../base/budget.js';
import { IntList, sortRange } from '../base/int-list.js';
import type { Problem } from '../formula/problem.js';
import { PseudoTree, type Scopes } from './pseudo-tree.js';

/** A problem's clauses along one order of its variables. */
export interface Layout {
  /** By level: its variable. */
  readonly order: Int32Array;
  /** One for each clause. */
  readonly scopes: Scopes;
  /** By position in the scopes: 1 for a negative literal. */
  readonly signs: Uint8Array;
  /** That of its pseudo-tree. */
  readonly cost: number;
}

export function* layOut({ clauses }: Problem, order: Int32Array, budget: Budget): Steps<Layout> {
  budget.reserve(10 * clauses.length);
  const levelOf = new Int32Array(order.length + 1);
  for (let level = 0; level < order.length; level++) levelOf[order[level]] = level;
  const [starts, levels, signs] = [new IntList(), new Int32Array(clauses.length), new Uint8Array(clauses.length)];
  starts.push(0);
  for (let k = 0, from = 0, end = 0; k < clauses.length; k++) {
    if (clauses[k] !== 0) {
      levels[end++] = 2 * levelOf[clauses[k] >> 1] + (clauses[k] & 1);
      continue;
    }
    sortRange(levels, from, end);
    if (budget.spend(4 * (end - from))) yield;
    for (; from < end; levels[from++] >>= 1) signs[from] = levels[from] & 1;
    starts.push(end);
  }
  const scopes = { starts: starts.view(), levels };
  return { order, scopes, signs, cost: (yield* PseudoTree.of(order.length, scopes, budget)).cost };
}

/** A clause of more literals is taken to reach across the formula. */
const FAR_REACHING = 32;

/**
 * A clause that reaches across a tree strings its branches into one path. That stays narrow only if each branch is finished
 * before the next begins, the largest last. Gives that order, unless there is nothing to gain.
 */
export function* branchByBranch(
  { order, scopes: { starts, levels } }: Layout,
  budget: Budget,
): Steps<Int32Array | undefined> {
  const [nearStarts, nearLevels] = [new IntList(), new IntList()];
  nearStarts.push(0);
  for (let scope = 1; scope < starts.length; scope++) {
    if (starts[scope] - starts[scope - 1] > FAR_REACHING) continue;
    nearLevels.append(levels, starts[scope - 1], starts[scope]);
    nearStarts.push(nearLevels.size);
    if (budget.spend(4)) yield;
  }
  if (nearStarts.size === starts.length || nearLevels.size === 0) return undefined;
  const tree = yield* PseudoTree.of(order.length, { starts: nearStarts.view(), levels: nearLevels.view() }, budget);
  const result = new IntList(order.length);
  const pending = tree.childrenOf(order.length).reverse();
  for (let level = pending.pop(); level !== undefined; level = pending.pop()) {
    result.push(order[level]);
    for (const child of tree.childrenOf(level).sort((a, b) => tree.sizes[b] - tree.sizes[a])) pending.push(child);
    if (budget.spend(20)) yield;
  }
  return result.view();
}
