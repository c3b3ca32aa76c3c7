import type { Budget, Steps } from '../base/budget.js';
import { IntLists } from '../base/int-lists.js';
import type { Decomposition } from './decomposer.js';

/**
 * Ranks the vertices for branching, from 0 for those to be decided first.
 *
 * The rank is the depth below the centroid bag. A long, thin tree would then be peeled one bag at a time, which is
 * quadratic, so it is halved at centroids again. But each cut multiplies the work on its parts by 2^width, so this
 * goes on only while a part is higher than that factor is large.
 */
export function* rankVertices(decomposition: Decomposition, budget: Budget): Steps<Int32Array> {
  const { order, bagStarts, bags, core, width } = decomposition;
  const tree = new BagTree(decomposition);
  const ranks = new Int32Array(order.length + core.length + 1).fill(-1);
  const rankBag = (node: number, rank: number): void => {
    const members =
      node === order.length ? core : [order[node], ...bags.subarray(bagStarts[node], bagStarts[node + 1])];
    for (const vertex of members) if (ranks[vertex] < 0) ranks[vertex] = rank;
  };
  const highest = 4 ** (width + 1);
  const pending = tree.roots.map((node) => ({ node, rank: 0 }));
  for (const { node, rank } of pending) {
    const centroid = tree.centroidAround(node);
    const part = tree.walk(centroid);
    if (tree.depths[part[part.length - 1]] <= highest) for (const bag of part) rankBag(bag, rank + tree.depths[bag]);
    else {
      rankBag(centroid, rank);
      for (const neighbour of tree.remove(centroid)) pending.push({ node: neighbour, rank: rank + 1 });
    }
    if (budget.spend(30 * part.length)) yield;
  }
  return ranks;
}

/** The bags that no other bag contains, as a forest. Node i is the bag of `order[i]`, and the last node is the core. */
class BagTree {
  readonly roots: number[] = [];
  /** By node: its depth in the last walk. */
  readonly depths: Int32Array;
  private readonly links: IntLists;
  /** By node: the number of vertices that it stands for. */
  private readonly weights: Int32Array;
  private readonly parents: Int32Array;
  private readonly below: Int32Array;
  private readonly removed: Uint8Array;

  constructor({ order, bagStarts, bags, core }: Decomposition) {
    const last = order.length;
    this.depths = new Int32Array(last + 1);
    this.links = new IntLists(new Int32Array(last + 1));
    this.weights = new Int32Array(last + 1);
    this.parents = new Int32Array(last + 1);
    this.below = new Int32Array(last + 1);
    this.removed = new Uint8Array(last + 1);
    const nodeOf = new Int32Array(last + core.length + 1).fill(last);
    order.forEach((vertex, node) => (nodeOf[vertex] = node));
    const sizeOf = (node: number): number => (node === last ? core.length : bagStarts[node + 1] - bagStarts[node] + 1);
    // By node: the descendant whose bag holds all of this one, or itself.
    const hosts = this.weights.map((_, node) => node);
    const above = new Int32Array(last + 1).fill(-1);
    for (let node = 0; node < last; node++) {
      if (sizeOf(node) === 1) continue;
      let parent = last;
      for (let k = bagStarts[node]; k < bagStarts[node + 1]; k++) parent = Math.min(parent, nodeOf[bags[k]]);
      above[node] = parent;
      if (sizeOf(node) === sizeOf(parent) + 1) hosts[parent] = hosts[node];
    }
    for (let node = 0; node <= last; node++) {
      this.weights[hosts[node]] += node === last ? core.length : 1;
      if (above[node] < 0) this.roots.push(hosts[node]);
      else if (hosts[node] !== hosts[above[node]]) {
        this.links.push(hosts[node], hosts[above[node]]);
        this.links.push(hosts[above[node]], hosts[node]);
      }
    }
  }

  /** The part around a node, breadth-first. */
  walk(root: number): number[] {
    const { links, parents, depths, removed } = this;
    const nodes = [root];
    parents[root] = -1;
    depths[root] = 0;
    for (const node of nodes) {
      for (let i = links.start[node]; i < links.end[node]; i++) {
        const next = links.items[i];
        if (next === parents[node] || removed[next] !== 0) continue;
        parents[next] = node;
        depths[next] = depths[node] + 1;
        nodes.push(next);
      }
    }
    return nodes;
  }

  centroidAround(root: number): number {
    const { below, weights, parents } = this;
    const nodes = this.walk(root);
    let total = 0;
    for (const node of nodes) total += below[node] = weights[node];
    for (let i = nodes.length - 1; i > 0; i--) {
      if (2 * below[nodes[i]] > total) return nodes[i];
      below[parents[nodes[i]]] += below[nodes[i]];
    }
    return root;
  }

  /** Returns the neighbours that remain. */
  remove(node: number): Int32Array {
    this.removed[node] = 1;
    return this.links.view(node).filter((next) => this.removed[next] === 0);
  }
}
