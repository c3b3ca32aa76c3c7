import type { Budget, Steps } from '../../base/budget.js';
import type { Bdd } from '../../diagrams/bdd.js';
import { FALSE_BDD, TRUE_BDD } from '../../diagrams/nodes.js';
import type { Leaves } from '../../diagrams/leaves.js';
import type { Algebra } from '../../values/algebra.js';

/** A variable that is still to be summed out. */
export interface Open<T> {
  readonly level: number;
  /** Of false and of true. */
  readonly weights: readonly [T, T];
}

const WORK_PER_NODE = 8;
/** The last variables are gone through between two pauses. */
const UNPAUSED_VARIABLES = 6;

/** The most that a walk takes. */
export function workOfWalk(variables: number, diagrams: number): number {
  return WORK_PER_NODE * 2 ** variables * diagrams;
}

/**
 * Sums a product of diagrams over all their variables, by following them side by side under each assignment. Where the values
 * nearly all differ, the diagram of the product would be as large as this tree, and one would be built for each factor.
 */
export class Walk<T> {
  /** Of the assignments. */
  share = 0;
  /** By depth: the inner nodes that the assignment so far leads to, and the values of the leaves. */
  private readonly nodes: number[][];
  private readonly factors: T[][];
  private readonly open: readonly Open<T>[];

  constructor(
    private readonly bdd: Bdd,
    open: readonly Open<T>[],
    private readonly leaves: Leaves<T>,
    private readonly algebra: Algebra<T>,
    private readonly budget: Budget,
  ) {
    this.open = open.toSorted((a, b) => a.level - b.level);
    this.nodes = Array.from({ length: open.length + 1 }, () => []);
    this.factors = Array.from({ length: open.length + 1 }, () => []);
  }

  /** Of inner nodes. Nothing if they have no model in common. */
  sum(roots: readonly number[]): Steps<T | undefined> {
    this.nodes[0] = [...roots];
    return this.sumInSteps(0, 1);
  }

  private *sumInSteps(depth: number, share: number): Steps<T | undefined> {
    const before = this.share;
    let sum: T | undefined;
    if (this.open.length - depth <= UNPAUSED_VARIABLES) sum = this.sumAtOnce(depth);
    else {
      for (const value of [0, 1])
        if (this.descend(depth, value)) sum = this.add(sum, depth, yield* this.sumInSteps(depth + 1, share / 2));
    }
    this.share = before + share;
    if (this.budget.spend(10)) yield;
    return sum;
  }

  private sumAtOnce(depth: number): T | undefined {
    if (depth === this.open.length) return this.algebra.one;
    const low = this.descend(depth, 0) ? this.add(undefined, depth, this.sumAtOnce(depth + 1)) : undefined;
    return this.descend(depth, 1) ? this.add(low, depth, this.sumAtOnce(depth + 1)) : low;
  }

  /** Gives the variable of this depth a value. Says whether each diagram still has a model. */
  private descend(depth: number, value: number): boolean {
    const { bdd } = this;
    const { level, weights } = this.open[depth];
    const [from, to, factors] = [this.nodes[depth], this.nodes[depth + 1], this.factors[depth]];
    let [inner, found] = [0, 1];
    factors[0] = weights[value];
    this.budget.work += (WORK_PER_NODE / 2) * (1 + from.length);
    for (const own of from) {
      const node = bdd.levelOf(own) === level ? bdd.childOf(own, value) : own;
      if (node === FALSE_BDD) return false;
      if (bdd.levelOf(node) < bdd.lastLevel) to[inner++] = node;
      else if (node !== TRUE_BDD) factors[found++] = this.leaves.valueAt(node);
    }
    to.length = inner;
    factors.length = found;
    return true;
  }

  /** Adds the branch that was last entered at this depth. */
  private add(sum: T | undefined, depth: number, below: T | undefined): T | undefined {
    if (below === undefined) return sum;
    const factors = this.factors[depth];
    const term = this.algebra.product(factors, 0, factors.push(below));
    return sum === undefined ? term : this.algebra.sum(0, sum, term);
  }
}
