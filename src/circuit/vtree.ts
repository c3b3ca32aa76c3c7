import { IntList } from '../base/int-list.js';

/** A full binary tree with a variable at each leaf (Pipatsrisawat and Darwiche, 2008). Children come before their parents. */
export interface Vtree {
  /** By node: a leaf's variable in the user's numbering, or 0. */
  readonly variables: Int32Array;
  /** By inner node. */
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** For messages, if it was read. */
  readonly file?: string;
  readonly lines?: readonly number[];
}

export class VtreeBuilder {
  private readonly lists = { variables: new IntList(), left: new IntList(), right: new IntList() };

  leaf(variable: number): number {
    return this.add(variable, -1, -1);
  }

  join(left: number, right: number): number {
    return this.add(0, left, right);
  }

  /** The last node must have all others below it. */
  finish(): Vtree {
    const { variables, left, right } = this.lists;
    return { variables: variables.view(), left: left.view(), right: right.view() };
  }

  private add(variable: number, left: number, right: number): number {
    const { lists } = this;
    lists.variables.push(variable);
    lists.left.push(left);
    lists.right.push(right);
    return lists.left.size - 1;
  }
}

/** The variable of a leaf, or of a Shannon node, whose left child is a leaf. A decomposition node has 0. */
export function decidedAt({ variables, left }: Vtree, node: number): number {
  return variables[node] || variables[left[node]];
}

/** By node: the number of leaves below it. */
export function leafCounts({ variables, left, right }: Vtree): Int32Array {
  const counts = new Int32Array(variables.length);
  for (let node = 0; node < counts.length; node++)
    counts[node] = variables[node] === 0 ? counts[left[node]] + counts[right[node]] : 1;
  return counts;
}

/** By node: its place from left to right. The leaves have the even places. */
export function positionsOf(vtree: Vtree): Int32Array {
  const { variables, left, right } = vtree;
  const counts = leafCounts(vtree);
  // Until a node has its turn, this is the first place of its subtree.
  const positions = new Int32Array(variables.length);
  for (let node = variables.length - 1; node >= 0; node--) {
    if (variables[node] !== 0) continue;
    positions[left[node]] = positions[node];
    positions[node] += 2 * counts[left[node]] - 1;
    positions[right[node]] = positions[node] + 1;
  }
  return positions;
}
