import type { Budget, Steps } from '../../base/budget.js';
import { IntList, sortRange } from '../../base/int-list.js';
import { AND, type Bdd } from '../../diagrams/bdd.js';
import { FALSE_BDD, TRUE_BDD, UNFINISHED } from '../../diagrams/nodes.js';
import { Buckets } from '../../diagrams/buckets.js';
import type { Layout } from '../../order/layout.js';
import type { Scopes } from '../../order/pseudo-tree.js';

/** Diagrams whose conjunction is the formula, with the forgotten variables projected out. */
export interface Conjunction {
  readonly bdd: Bdd;
  readonly roots: Int32Array;
  readonly scopes: Scopes;
}

/** Diagrams that end on one level are joined while each takes no more steps than this. */
const JOINING_STEPS = 300;

/**
 * Forgets some variables, by bucket elimination on diagrams (Pan and Vardi, 2004). The rest is
 * joined by the level on which it ends, so that clauses which leave the same demand on a variable leave the same node.
 * Gives nothing once `mayGoOn` says no to the diagrams, and the number of variables that are still to be forgotten.
 */
export function* conjunctionOf(
  layout: Layout,
  isForgotten: (variable: number) => boolean,
  mayGoOn: (bdd: Bdd, left: number) => boolean,
  budget: Budget,
): Steps<Conjunction | undefined> {
  const size = layout.order.length;
  // A diagram waits for its deepest forgotten level, or else for its deepest one.
  const ranks = layout.order.map((variable, level) => level + (isForgotten(variable) ? size : 0));
  const buckets = yield* Buckets.of(layout, ranks, budget);
  const { bdd } = buckets;
  let left = layout.order.filter(isForgotten).length;
  for (let rank = 2 * size - 1; rank >= size && !buckets.refuted; rank--) {
    for (buckets.begin(rank - size, buckets.take(rank)); !buckets.isDone; buckets.advance()) {
      if (budget.spend(0)) yield;
      if (!mayGoOn(bdd, left)) return undefined;
    }
    if (isForgotten(layout.order[rank - size])) left--;
  }
  const roots = new IntList();
  for (let level = size - 1; level >= 0 && !buckets.refuted; level--) {
    let root = TRUE_BDD;
    for (const factor of buckets.take(level)) {
      const joined = bdd.apply(AND, root, factor, JOINING_STEPS);
      if (joined === UNFINISHED) roots.push(root);
      root = joined === UNFINISHED ? factor : joined;
      if (budget.spend(20)) yield;
    }
    if (root !== TRUE_BDD) roots.push(root);
  }
  const all = buckets.refuted ? Int32Array.of(FALSE_BDD) : roots.view();
  return { bdd, roots: all, scopes: yield* scopesOf(all, bdd, size, budget) };
}

/** The levels that each diagram depends on. */
function* scopesOf(roots: Int32Array, bdd: Bdd, levelCount: number, budget: Budget): Steps<Scopes> {
  const [starts, levels, pending] = [new IntList(), new IntList(), new IntList()];
  // Each holds the number, from 1, of the last diagram that had it.
  const [nodeMarks, levelMarks] = [new Int32Array(bdd.size), new Int32Array(levelCount)];
  starts.push(0);
  for (let mark = 1; mark <= roots.length; mark++) {
    for (pending.push(roots[mark - 1]); pending.size > 0;) {
      const node = pending.pop();
      if (node <= TRUE_BDD || nodeMarks[node] === mark) continue;
      const level = bdd.levelOf(node);
      if (levelMarks[level] !== mark) levels.push(level);
      nodeMarks[node] = levelMarks[level] = mark;
      pending.push(bdd.childOf(node, 0));
      pending.push(bdd.childOf(node, 1));
      if (budget.spend(8)) yield;
    }
    sortRange(levels.items, starts.items[mark - 1], levels.size);
    starts.push(levels.size);
  }
  return { starts: starts.view(), levels: levels.view() };
}
