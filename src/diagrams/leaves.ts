import type { Meters } from '../base/context.js';
import type { Algebra, Equality } from '../values/algebra.js';
import type { Arithmetic, Bdd } from './bdd.js';
import { FALSE_BDD, LEVEL, LOW, TRUE_BDD } from './nodes.js';

/** Of a value apart from its digits, with its slots in the two lists. */
const LEAF_BYTES = 64;
const WORK_PER_LEAF = 50;

/** The values on the leaves of algebraic diagrams. Equal ones share a leaf, and that is what keeps a diagram small. */
export class Leaves<T> implements Arithmetic {
  /** About what the values take of the heap. */
  bytes = 0;
  /** At most so many variables lie behind each value that is made now. */
  covered = 0;
  private values: T[] = [];
  private sizes: number[] = [];
  private readonly pair: T[] = [];

  constructor(
    private readonly bdd: Bdd,
    private readonly algebra: Algebra<T>,
    private readonly equality: Equality<T>,
    private readonly context: Meters,
  ) {}

  valueAt(leaf: number): T {
    return leaf === TRUE_BDD ? this.algebra.one : this.values[this.bdd.nodes[4 * leaf + LOW]];
  }

  leafOf(value: T): number {
    const { bdd, equality, context } = this;
    if (equality.equals(value, this.algebra.one)) return TRUE_BDD;
    const digits = this.algebra.bytesPerVariable * this.covered;
    context.budget.work += WORK_PER_LEAF + digits;
    const hash = equality.hashOf(value);
    // Of two values with one hash only the later is found again, which costs nothing but nodes.
    const known = bdd.findLeaf(hash);
    if (known !== FALSE_BDD && equality.equals(this.valueAt(known), value)) return known;
    context.statistics.diagramLeaves++;
    return bdd.leaf(this.store(value, LEAF_BYTES + digits), hash);
  }

  times(a: number, b: number): number {
    this.pair[0] = this.valueAt(a);
    this.pair[1] = this.valueAt(b);
    return this.leafOf(this.algebra.product(this.pair, 0, 2));
  }

  plus(a: number, b: number): number {
    return this.leafOf(this.algebra.sum(0, this.valueAt(a), this.valueAt(b)));
  }

  /** Call when the nodes have new numbers. Drops the values whose leaves are gone. */
  compact(): void {
    const { values, sizes } = this;
    const { nodes, size, lastLevel } = this.bdd;
    [this.values, this.sizes, this.bytes] = [[], [], 0];
    for (let node = TRUE_BDD + 1; node < size; node++) {
      if (nodes[4 * node + LEVEL] !== lastLevel) continue;
      const index = nodes[4 * node + LOW];
      nodes[4 * node + LOW] = this.store(values[index], sizes[index]);
    }
  }

  private store(value: T, bytes: number): number {
    this.bytes += bytes;
    this.sizes.push(bytes);
    return this.values.push(value) - 1;
  }
}
