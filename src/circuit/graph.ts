import type { Budget, Steps } from '../base/budget.js';
import { grown, IntList } from '../base/int-list.js';

export const LITERAL = 0;
export const AND = 1;
export const OR = 2;
/** The or-node of a variable's two literals. It only says that the variable is free. */
export const FREE = 3;

/**
 * A circuit in negation normal form. Children come before their parents, and the last node is the root. An and-node
 * without children is true, and an or-node without children is false.
 */
export interface Graph {
  readonly kinds: Int32Array;
  /** By node: its literal, or the variable on which its children disagree (0 if that is not known). */
  readonly labels: Int32Array;
  /** The children of node `n` are `children[starts[n] .. starts[n + 1])`. */
  readonly starts: Int32Array;
  readonly children: Int32Array;
}

export function mostChildren({ starts }: Graph): number {
  let most = 0;
  for (let node = 1; node < starts.length; node++) most = Math.max(most, starts[node] - starts[node - 1]);
  return most;
}

export const FALSE_NODE = 0;
export const TRUE_NODE = 1;

/** Builds a graph from the leaves up. Constants are folded away, so only a root can be one. */
export class GraphBuilder {
  // With these capacities the lists never grow at the same moment.
  private readonly kinds = new IntList(16);
  private readonly labels = new IntList(19);
  private readonly starts = new IntList(23);
  private readonly children = new IntList(27);
  /** By variable: its two literal nodes, which its free node follows. */
  private leaves: Int32Array = new Int32Array(0);

  constructor(private readonly budget: Budget) {
    this.starts.push(0);
    this.close(OR, 0);
    this.close(AND, 0);
  }

  literal(literal: number): number {
    return this.free(Math.abs(literal)) - (literal > 0 ? 2 : 1);
  }

  free(variable: number): number {
    if (variable >= this.leaves.length) this.leaves = grown(this.leaves, variable + 1);
    if (this.leaves[variable] === 0) {
      this.children.append([this.close(LITERAL, variable), this.close(LITERAL, -variable)]);
      this.leaves[variable] = this.close(FREE, variable);
    }
    return this.leaves[variable];
  }

  /** A leaf that stands for no literal. Its label must be above 0. */
  leaf(label: number): number {
    return this.close(LITERAL, label);
  }

  /** A copy of the nodes from this one on. Their children keep their numbers. */
  nodesFrom(first: number): Graph {
    const [starts, firstEdge] = [this.starts.view().subarray(first), this.starts.items[first]];
    return {
      kinds: this.kinds.view().slice(first),
      labels: this.labels.view().slice(first),
      starts: starts.map((start) => start - firstEdge),
      children: this.children.view().slice(firstEdge),
    };
  }

  and(nodes: ArrayLike<number>): number {
    return this.join(AND, 0, nodes);
  }

  or(variable: number, nodes: ArrayLike<number>): number {
    const [a, b] = [nodes[0], nodes[1]];
    const [kinds, labels] = [this.kinds.items, this.labels.items];
    const isFree = nodes.length === 2 && kinds[a] === LITERAL && kinds[b] === LITERAL && labels[a] === -labels[b];
    return isFree ? this.free(Math.abs(labels[a])) : this.join(OR, variable, nodes);
  }

  /** Appends the node's children to `list` if it is an and-node, and else the node itself. */
  appendConjuncts(node: number, list: IntList): void {
    if (this.kinds.items[node] !== AND) list.push(node);
    else list.append(this.children.items, this.starts.items[node], this.starts.items[node + 1]);
  }

  /** The nodes that the root reaches. */
  *finish(root: number): Steps<Graph> {
    const { budget } = this;
    const [starts, children] = [this.starts.items, this.children.items];
    const numbers = new Int32Array(root + 1);
    let [nodeCount, edgeCount] = [0, 0];
    numbers[root] = 1;
    for (let node = root; node >= 0; node--) {
      if (numbers[node] === 0) continue;
      for (let k = starts[node]; k < starts[node + 1]; k++) numbers[children[k]] = 1;
      nodeCount++;
      edgeCount += starts[node + 1] - starts[node];
      if (budget.spend(starts[node + 1] - starts[node])) yield;
    }
    budget.reserve(12 * nodeCount + 4 * edgeCount);
    const graph: Graph = {
      kinds: new Int32Array(nodeCount),
      labels: new Int32Array(nodeCount),
      starts: new Int32Array(nodeCount + 1),
      children: new Int32Array(edgeCount),
    };
    for (let node = 0, next = 0, edge = 0; node <= root; node++) {
      if (numbers[node] === 0) continue;
      graph.kinds[next] = this.kinds.items[node];
      graph.labels[next] = this.labels.items[node];
      for (let k = starts[node]; k < starts[node + 1]; k++) graph.children[edge++] = numbers[children[k]];
      numbers[node] = next++;
      graph.starts[next] = edge;
      if (budget.spend(starts[node + 1] - starts[node])) yield;
    }
    return graph;
  }

  private join(kind: number, label: number, nodes: ArrayLike<number>): number {
    const { children } = this;
    const start = children.size;
    const neutral = kind === AND ? TRUE_NODE : FALSE_NODE;
    for (let i = 0; i < nodes.length; i++) {
      if (nodes[i] === FALSE_NODE && kind === AND) {
        children.size = start;
        return FALSE_NODE;
      }
      if (nodes[i] !== neutral) children.push(nodes[i]);
    }
    if (children.size - start < 2) return children.size === start ? neutral : children.pop();
    return this.close(kind, label);
  }

  /** Makes a node of the children that were pushed since the last one. */
  private close(kind: number, label: number): number {
    this.kinds.push(kind);
    this.labels.push(label);
    this.starts.push(this.children.size);
    return this.kinds.size - 1;
  }
}
