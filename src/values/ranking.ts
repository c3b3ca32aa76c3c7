import type { Budget, Steps } from '../base/budget.js';
import type { IntList } from '../base/int-list.js';
import { PriorityQueue } from '../base/queue.js';
import { originalLiteral, type Problem } from '../formula/problem.js';
import type { Algebra } from './algebra.js';
import type { Candidate, Scales } from './candidates.js';

/** The heaviest few of a set of assignments, the heaviest first. */
export type Ranking = readonly Candidate[];

const CANDIDATE_BYTES = 100;

/**
 * The max-times semiring, extended to the best few. No weight is negative, so the best of a product are made of the best
 * of its factors, and cutting each ranking short loses nothing.
 */
export class Ranker {
  readonly one: Ranking;
  /** By variable. */
  private readonly pairs = new Map<number, Ranking>();

  constructor(
    readonly most: number,
    private readonly scales: Scales,
    private readonly budget: Budget,
  ) {
    this.one = [scales.leaf([])];
  }

  /** Of these literals, which it keeps, together with either value of each free variable. */
  assignment(literals: number[], free: readonly number[]): Ranking {
    const pairs = free.map((variable) => this.either(variable));
    if (this.most === 1) for (const [heavier] of pairs.splice(0)) literals.push((heavier.first as number[])[0]);
    if (literals.length > 0) pairs.push([this.scales.leaf(literals)]);
    this.budget.work += 10 + 2 * literals.length;
    return this.product(pairs, 0, pairs.length);
  }

  either(variable: number): Ranking {
    let pair = this.pairs.get(variable);
    if (pair === undefined)
      this.pairs.set(variable, (pair = this.merge([this.scales.leaf([-variable])], [this.scales.leaf([variable])])));
    return pair;
  }

  /** By halves, so that most rankings on the way are short. */
  product(factors: readonly Ranking[], from: number, to: number): Ranking {
    if (to - from <= 1) return to === from ? this.one : factors[from];
    const middle = (from + to) >> 1;
    return this.times(this.product(factors, from, middle), this.product(factors, middle, to));
  }

  /** The same in steps, for any number of factors. */
  *productOf(factors: Ranking[]): Steps<Ranking> {
    for (let i = 0; i + 1 < factors.length; i += 2) {
      factors.push(this.times(factors[i], factors[i + 1]));
      factors[i] = factors[i + 1] = this.one;
      if (this.budget.spend(0)) yield;
    }
    return factors.at(-1) ?? this.one;
  }

  /** Of two disjoint sets on the same variables. */
  merge(a: Ranking, b: Ranking): Ranking {
    const merged: Candidate[] = [];
    for (let i = 0, j = 0; i + j < Math.min(this.most, a.length + b.length);)
      merged.push(j === b.length || (i < a.length && this.scales.compare(a[i], b[j]) >= 0) ? a[i++] : b[j++]);
    this.budget.work += 10 * merged.length;
    return merged;
  }

  private times(a: Ranking, b: Ranking): Ranking {
    const { scales, budget } = this;
    if (a === this.one || b === this.one) return a === this.one ? b : a;
    const size = Math.min(this.most, a.length * b.length);
    budget.reserve(2 * CANDIDATE_BYTES * size);
    budget.work += 10 * size;
    if (a.length <= 1) return a.length === 0 ? a : b.map((other) => scales.join(a[0], other));
    if (b.length <= 1) return this.times(b, a);
    // Each pair enters the queue when the one pair before it leaves, which is no lighter.
    const queue = new PriorityQueue<{ joined: Candidate; i: number; j: number }>((x, y) =>
      scales.compare(x.joined, y.joined),
    );
    const offer = (i: number, j: number): void => queue.push({ joined: scales.join(a[i], b[j]), i, j });
    const ranking: Candidate[] = [];
    offer(0, 0);
    for (let next = queue.pop(); next !== undefined && ranking.push(next.joined) < size; next = queue.pop()) {
      if (next.j === 0 && next.i + 1 < a.length) offer(next.i + 1, 0);
      if (next.j + 1 < b.length) offer(next.i, next.j + 1);
    }
    budget.work += 50 * size;
    return ranking;
  }
}

/** Makes an engine maximise where it would add. The weights are the ranker's, so the problem needs none. */
export class RankingAlgebra implements Algebra<Ranking> {
  readonly zero: Ranking = [];
  readonly one: Ranking;
  readonly bytesPerVariable: number;
  private readonly origin: Int32Array;

  constructor(
    private readonly ranker: Ranker,
    { origin }: Problem,
  ) {
    this.one = ranker.one;
    this.origin = origin;
    // Candidates share most of their parts.
    this.bytesPerVariable = 8 * Math.sqrt(ranker.most);
  }

  assignment(literals: IntList, free: IntList): Ranking {
    const [own, open]: number[][] = [[], []];
    for (let i = 0; i < literals.size; i++) own.push(originalLiteral(literals.items[i], this.origin));
    for (let i = 0; i < free.size; i++) open.push(this.origin[free.items[i]]);
    return this.ranker.assignment(own, open);
  }

  product(factors: Ranking[], from: number, to: number): Ranking {
    return this.ranker.product(factors, from, to);
  }

  sum(_variable: number, first: Ranking, second: Ranking): Ranking {
    return this.ranker.merge(first, second);
  }
}
