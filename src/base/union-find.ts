/** Disjoint sets of the numbers below a size. The caller chooses the roots, and path halving keeps it fast. */
export class UnionFind {
  /** By member: its parent plus one, or 0 for a root. */
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size);
  }

  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== 0) {
      const above = parents[parents[member] - 1];
      if (above !== 0) parents[member] = above;
      member = parents[member] - 1;
    }
    return member;
  }

  /** Both must be roots. The second stays one. */
  attach(root: number, under: number): void {
    if (root !== under) this.parents[root] = under + 1;
  }
}
