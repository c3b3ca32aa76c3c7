import type { Budget, Steps } from '../base/budget.js';
import { UnionFind } from '../base/union-find.js';

/** Sets of levels. Scope `s` is `levels[starts[s] .. starts[s + 1])`, ascending. */
export interface Scopes {
  readonly starts: Int32Array;
  readonly levels: Int32Array;
}

/** A scope of more levels may well carry only one bit across a cut, as a clause does. */
const SHORT_SCOPE = 4;
/** Wider is as bad as this. */
export const WIDEST = 255;

/**
 * A forest on the levels of an order, in which each scope lies on one path from a root (Freuder and Quinn, 1985). Once
 * the levels above a subtree have values, it is independent of all others.
 */
export class PseudoTree {
  /** By level: the number of levels in its subtree, which are `preorder[entries[level] ..]`. */
  readonly sizes: Int32Array;
  readonly entries: Int32Array;
  readonly preorder: Int32Array;
  /** By level: about how many bits of the values above it its subtree depends on. */
  readonly widths: Uint8Array;
  /** The logarithm of the sum of 2^width over the levels. */
  cost = 0;
  /** By level. A root has the number of levels. */
  private readonly parents: Int32Array;

  private constructor(readonly size: number) {
    this.sizes = new Int32Array(size + 1).fill(1);
    this.entries = new Int32Array(size + 1);
    this.preorder = new Int32Array(size);
    this.widths = new Uint8Array(size);
    this.parents = new Int32Array(size).fill(size);
  }

  static *of(size: number, scopes: Scopes, budget: Budget): Steps<PseudoTree> {
    budget.reserve(60 * size + 8 * scopes.levels.length);
    const tree = new PseudoTree(size);
    yield* tree.link(scopes, budget);
    const all = yield* tree.contexts(scopes, Infinity, budget);
    const short = yield* tree.contexts(scopes, SHORT_SCOPE, budget);
    const counts = new Float64Array(WIDEST + 1);
    for (let level = 0; level < size; level++)
      counts[(tree.widths[level] = Math.min(all[level], short[level], WIDEST))]++;
    tree.cost = Math.log2(counts.reduce((sum, count, width) => sum + count * 2 ** width, 1));
    return tree;
  }

  /** In preorder. The roots are the children of the level `size`. */
  childrenOf(level: number): number[] {
    const { entries, sizes, preorder } = this;
    const children: number[] = [];
    for (let at = entries[level] + 1; at < entries[level] + sizes[level]; at += sizes[preorder[at]])
      children.push(preorder[at]);
    return children;
  }

  /** From the bottom up, each level adopts the trees in which its scopes go on (Liu, 1990). */
  private *link({ starts, levels }: Scopes, budget: Budget): Steps {
    const { size, parents, sizes, entries, preorder } = this;
    // By level: the positions in `levels` that follow it within a scope, as a linked list.
    const [heads, links] = [new Int32Array(size), new Int32Array(levels.length)];
    for (let scope = 0; scope + 1 < starts.length; scope++) {
      for (let k = starts[scope] + 1; k < starts[scope + 1]; k++) {
        links[k] = heads[levels[k - 1]];
        heads[levels[k - 1]] = k;
      }
      if (budget.spend(starts[scope + 1] - starts[scope])) yield;
    }
    const trees = new UnionFind(size);
    for (let level = size - 1; level >= 0; level--) {
      for (let k = heads[level]; k !== 0; k = links[k], budget.work += 3) {
        const root = trees.find(levels[k]);
        if (root !== level) trees.attach(root, (parents[root] = level));
      }
      if (budget.spend(4)) yield;
    }
    for (let level = size - 1; level >= 0; level--) sizes[parents[level]] += sizes[level];
    const taken = new Int32Array(size + 1);
    entries[size] = -1;
    for (let level = 0; level < size; level++) {
      const parent = parents[level];
      preorder[(entries[level] = entries[parent] + 1 + taken[parent])] = level;
      taken[parent] += sizes[level];
    }
  }

  /**
   * By level: how many levels above it share a scope with its subtree, where a scope longer than `longest` counts as one.
   * Each adds to a union of paths, so these are sums of differences over subtrees (Gilbert, Ng and Peyton, 1994).
   */
  private *contexts({ starts, levels }: Scopes, longest: number, budget: Budget): Steps<Int32Array> {
    const { size, parents, preorder } = this;
    // By level: the scopes that end there, plus one, as a linked list.
    const [heads, links] = [new Int32Array(size), new Int32Array(starts.length)];
    for (let scope = 1; scope < starts.length; scope++) {
      if (starts[scope] === starts[scope - 1]) continue;
      links[scope] = heads[levels[starts[scope] - 1]];
      heads[levels[starts[scope] - 1]] = scope;
    }
    const [counts, latest] = [new Int32Array(size + 1), new Int32Array(size).fill(-1)];
    const done = new UnionFind(size + 1);
    for (let at = size - 1; at >= 0; at--) {
      const level = preorder[at];
      for (let scope = heads[level]; scope !== 0; scope = links[scope]) {
        const from = starts[scope - 1];
        const isLong = starts[scope] - from > longest;
        if (isLong) counts[levels[from]]--;
        counts[level] += isLong ? 1 : starts[scope] - from - 1;
        for (let k = from; !isLong && k < starts[scope] - 1; k++, budget.work += 2) {
          const above = levels[k];
          counts[latest[above] < 0 ? above : done.find(latest[above])]--;
          latest[above] = level;
        }
      }
      counts[parents[level]] += counts[level];
      done.attach(level, parents[level]);
      if (budget.spend(6)) yield;
    }
    return counts;
  }
}
