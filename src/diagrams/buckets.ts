import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import type { Layout } from '../order/layout.js';
import { AND, Bdd } from './bdd.js';
import { FALSE_BDD, LEVEL, TRUE_BDD, UNFINISHED } from './nodes.js';

const STEPS_PER_PAUSE = 10_000;
/** Garbage is collected once the nodes have grown by this factor, beyond those of the clauses. */
const GROWTH = 4;

/** Bucket elimination (Dechter, 1999) on diagrams. Each waits for the level of the highest rank that it depends on. */
export class Buckets {
  refuted = false;
  /** The diagrams that have not yet gone into a product. */
  waiting = 0;
  /** The diagrams that have become leaves, apart from the two constants. */
  readonly constants = new IntList();
  private readonly heads: Int32Array;
  /** Pairs of a root, or `FALSE_BDD` once it is taken, and the end of the next pair in its bucket, or 0. */
  private readonly entries = new IntList();
  private collectAt = 0;

  // The elimination in hand.
  private level = 0;
  /** The next one last. */
  private factors: number[] = [];
  private product = TRUE_BDD;

  private constructor(
    readonly bdd: Bdd,
    private readonly budget: Budget,
  ) {
    this.heads = new Int32Array(2 * bdd.lastLevel);
  }

  /** Of the clauses. `ranks` is by level: each a different one, below twice their number. */
  static *of({ scopes: { starts, levels }, signs }: Layout, ranks: Int32Array, budget: Budget): Steps<Buckets> {
    const bdd = new Bdd(ranks, budget);
    const buckets = new Buckets(bdd, budget);
    for (let clause = 0; clause + 1 < starts.length; clause++) {
      let root = FALSE_BDD;
      for (let k = starts[clause + 1] - 1; k >= starts[clause]; k--)
        root = signs[k] === 0 ? bdd.node(levels[k], root, TRUE_BDD) : bdd.node(levels[k], TRUE_BDD, root);
      buckets.add(root);
      if (budget.spend(10 + 15 * (starts[clause + 1] - starts[clause]))) yield;
    }
    buckets.collectAt = GROWTH * bdd.size;
    return buckets;
  }

  get isDone(): boolean {
    return this.factors.length === 0;
  }

  add(root: number): void {
    if (root === FALSE_BDD) this.refuted = true;
    if (root <= TRUE_BDD) return;
    const rank = this.bdd.ranks[root];
    if (rank < 0) return this.constants.push(root);
    this.waiting++;
    this.entries.push(root);
    this.entries.push(this.heads[rank]);
    this.heads[rank] = this.entries.size;
  }

  /** In the order in which they came. */
  drain(rank: number): number[] {
    const { items } = this.entries;
    const roots: number[] = [];
    for (let end = this.heads[rank]; end !== 0; end = items[end - 1]) {
      roots.push(items[end - 2]);
      items[end - 2] = FALSE_BDD;
    }
    this.waiting -= roots.length;
    return roots.reverse();
  }

  /** The diagrams that wait in any bucket. */
  waitingRoots(): number[] {
    return Array.from(this.entries.view().filter((root, index) => index % 2 === 0 && root !== FALSE_BDD));
  }

  /** Those that begin deepest come first, so that a conjunction grows at its top. */
  take(rank: number): number[] {
    const { nodes } = this.bdd;
    const roots = this.drain(rank);
    return roots.length < 2 ? roots : roots.sort((a, b) => nodes[4 * b + LEVEL] - nodes[4 * a + LEVEL]);
  }

  /** Begins to multiply the factors, in their order, and to eliminate the level from the product. */
  begin(level: number, factors: number[]): void {
    this.level = level;
    this.waiting += factors.length;
    this.factors = factors.reverse();
    this.product = TRUE_BDD;
  }

  /** Goes on for a short while. At the end, the result goes to its own bucket. */
  advance(): void {
    const { bdd, factors } = this;
    this.product =
      this.product === UNFINISHED
        ? bdd.resume(STEPS_PER_PAUSE)
        : bdd.apply(
            factors.length === 1 ? this.level : AND,
            this.product,
            factors[factors.length - 1],
            STEPS_PER_PAUSE,
          );
    this.budget.work += 20;
    if (this.product === UNFINISHED) return;
    factors.pop();
    this.waiting--;
    if (this.isDone) this.add(this.product);
  }

  /** Call between two eliminations. Says whether the nodes have new numbers. */
  collectIfDue(least: number): boolean {
    const { bdd, entries, constants } = this;
    if (bdd.size < Math.max(least, this.collectAt)) return false;
    const roots = entries.view().filter((_, index) => index % 2 === 0);
    const numbers = bdd.collect([...roots, ...constants.view()]);
    roots.forEach((root, index) => (entries.items[2 * index] = numbers[root]));
    constants.view().forEach((root, index) => (constants.items[index] = numbers[root]));
    this.collectAt = GROWTH * bdd.size + entries.size;
    return true;
  }
}
