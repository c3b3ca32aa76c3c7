import type { Budget, Steps } from '../base/budget.js';
import { IntList, sortRange } from '../base/int-list.js';
import type { Scopes } from '../order/pseudo-tree.js';
import { AND, Bdd, FALSE_BDD, HIGH, LEVEL, LOW, TRUE_BDD, UNFINISHED } from './bdd.js';
import type { Layout } from './layout.js';

/** Diagrams whose conjunction is the formula, with the forgotten variables projected out. */
export interface Conjunction {
  readonly bdd: Bdd;
  readonly roots: Int32Array;
  readonly scopes: Scopes;
}

const STEPS_PER_PAUSE = 10_000;
/** Diagrams that end on one level are joined while each takes no more steps than this. */
const JOINING_STEPS = 300;

/**
 * Forgets some variables, by bucket elimination on diagrams (Pan and Vardi, 2004). The rest is
 * joined by the level on which it ends, so that clauses which leave the same demand on a variable leave the same node.
 * Gives nothing once `mayGoOn` says no to the number of nodes, and of the variables that are still to be forgotten.
 */
export function* conjunctionOf(
  layout: Layout,
  isForgotten: (variable: number) => boolean,
  mayGoOn: (nodes: number, left: number) => boolean,
  budget: Budget,
): Steps<Conjunction | undefined> {
  const size = layout.order.length;
  // A diagram waits for its deepest forgotten level, or else for its deepest one.
  const bdd = new Bdd(
    layout.order.map((variable, level) => level + (isForgotten(variable) ? size : 0)),
    budget,
  );
  const buckets = new Buckets(bdd, 2 * size);
  for (let clause = 0; clause + 1 < layout.scopes.starts.length; clause++) {
    buckets.add(diagramOf(clause, layout, bdd, budget));
    if (budget.spend(10)) yield;
  }
  let left = layout.order.filter(isForgotten).length;
  for (let rank = 2 * size - 1; rank >= size && !buckets.refuted; rank--) {
    const factors = buckets.take(rank);
    let root = TRUE_BDD;
    for (const [index, factor] of factors.entries()) {
      root = bdd.apply(index === factors.length - 1 ? rank - size : AND, root, factor, STEPS_PER_PAUSE);
      for (; ; root = bdd.resume(STEPS_PER_PAUSE)) {
        if (budget.spend(20)) yield;
        if (!mayGoOn(bdd.size, left)) return undefined;
        if (root !== UNFINISHED) break;
      }
    }
    buckets.add(root);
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

function diagramOf(clause: number, { scopes: { starts, levels }, signs }: Layout, bdd: Bdd, budget: Budget): number {
  let root = FALSE_BDD;
  for (let k = starts[clause + 1] - 1; k >= starts[clause]; k--) {
    root = signs[k] === 0 ? bdd.node(levels[k], root, TRUE_BDD) : bdd.node(levels[k], TRUE_BDD, root);
  }
  budget.work += 15 * (starts[clause + 1] - starts[clause]);
  return root;
}

/** The levels that each diagram depends on. */
function* scopesOf(roots: Int32Array, { nodes, size }: Bdd, levelCount: number, budget: Budget): Steps<Scopes> {
  const [starts, levels, pending] = [new IntList(), new IntList(), new IntList()];
  // Each holds the number, from 1, of the last diagram that had it.
  const [nodeMarks, levelMarks] = [new Int32Array(size), new Int32Array(levelCount)];
  starts.push(0);
  for (let mark = 1; mark <= roots.length; mark++) {
    for (pending.push(roots[mark - 1]); pending.size > 0;) {
      const node = pending.pop();
      if (node <= TRUE_BDD || nodeMarks[node] === mark) continue;
      const level = nodes[4 * node + LEVEL];
      if (levelMarks[level] !== mark) levels.push(level);
      nodeMarks[node] = levelMarks[level] = mark;
      pending.push(nodes[4 * node + LOW]);
      pending.push(nodes[4 * node + HIGH]);
      if (budget.spend(8)) yield;
    }
    sortRange(levels.items, starts.items[mark - 1], levels.size);
    starts.push(levels.size);
  }
  return { starts: starts.view(), levels: levels.view() };
}

/** Diagrams by their rank. */
class Buckets {
  refuted = false;
  private readonly heads: Int32Array;
  /** Pairs of a root and the end of the next pair in its bucket, or 0. */
  private readonly entries = new IntList();

  constructor(
    private readonly bdd: Bdd,
    ranks: number,
  ) {
    this.heads = new Int32Array(ranks);
  }

  add(root: number): void {
    if (root === FALSE_BDD) this.refuted = true;
    if (root <= TRUE_BDD) return;
    const rank = this.bdd.ranks[root];
    this.entries.push(root);
    this.entries.push(this.heads[rank]);
    this.heads[rank] = this.entries.size;
  }

  /** Those that begin deepest come first, so that a conjunction grows at its top. */
  take(rank: number): number[] {
    const { items } = this.entries;
    const { nodes } = this.bdd;
    const roots: number[] = [];
    for (let end = this.heads[rank]; end !== 0; end = items[end - 1]) roots.push(items[end - 2]);
    return roots.length < 2 ? roots : roots.reverse().sort((a, b) => nodes[4 * b + LEVEL] - nodes[4 * a + LEVEL]);
  }
}
