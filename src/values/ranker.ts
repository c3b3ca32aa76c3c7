import type { Budget, Steps } from '../base/budget.js';
import type { IntList } from '../base/int-list.js';
import { originalLiteral, type Problem } from '../formula/problem.js';
import type { Algebra } from './algebra.js';
import type { Candidate, Scales } from './candidates.js';
import { Product, Ranking, Union, type Source } from './ranking.js';

/**
 * Rankings up to this length are completed at once, so that the engine's cache bounds the memory. Longer ones keep their
 * parts until the end, when only a few of them are asked for more than their heaviest.
 */
const MOST_AT_ONCE = 8;

/**
 * The max-times semiring, extended to the best few. No weight is negative, so the best of a product are made of the best
 * of its factors, and cutting each ranking short loses nothing.
 */
export class Ranker {
  readonly zero = new Ranking([]);
  readonly one: Ranking;
  /** How many candidates of each ranking are found when it is made. */
  readonly atOnce: number;
  /** By variable. */
  private readonly pairs = new Map<number, Ranking>();

  constructor(
    private readonly most: number,
    private readonly scales: Scales,
    private readonly budget: Budget,
  ) {
    this.one = this.only([]);
    this.atOnce = most <= MOST_AT_ONCE ? most : 1;
  }

  /** Of these literals, which it keeps, together with either value of each free variable. */
  assignment(literals: number[], free: readonly number[]): Ranking {
    const pairs = free.map((variable) => this.either(variable));
    if (this.most === 1) for (const { found } of pairs.splice(0)) literals.push((found[0].first as number[])[0]);
    if (literals.length > 0) pairs.push(this.only(literals));
    this.budget.work += 10 + 2 * literals.length;
    return this.product(pairs, 0, pairs.length);
  }

  either(variable: number): Ranking {
    let pair = this.pairs.get(variable);
    if (pair === undefined)
      this.pairs.set(variable, (pair = this.merge(this.only([-variable]), this.only([variable]))));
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
    if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
    return this.begin(a.length + b.length, new Union(a, b));
  }

  candidatesOf(ranking: Ranking): Steps<readonly Candidate[]> {
    return ranking.all(this.scales, this.budget);
  }

  private times(a: Ranking, b: Ranking): Ranking {
    if (a === this.one || b.length === 0) return b;
    if (b === this.one || a.length === 0) return a;
    return this.begin(a.length * b.length, new Product(a, b));
  }

  /** The parts have as many found as is asked of the whole. */
  private begin(assignments: number, source: Source): Ranking {
    const length = Math.min(this.most, assignments);
    // An array that grows from empty would have room for many, and most rankings keep to one.
    const ranking = new Ranking([source.next(this.scales) as Candidate], length, length > 1 ? source : undefined);
    while (ranking.lacks(Math.min(length, this.atOnce) - 1)) ranking.extend(this.scales);
    this.budget.work += 60 * ranking.found.length - 50;
    return ranking;
  }

  private only(literals: readonly number[]): Ranking {
    return new Ranking([this.scales.leaf(literals)]);
  }
}

/** Makes an engine maximise where it would add. The weights are the ranker's, so the problem needs none. */
export class RankingAlgebra implements Algebra<Ranking> {
  readonly zero: Ranking;
  readonly one: Ranking;
  readonly bytesPerVariable: number;
  private readonly origin: Int32Array;

  constructor(
    private readonly ranker: Ranker,
    { origin }: Problem,
  ) {
    this.zero = ranker.zero;
    this.one = ranker.one;
    this.origin = origin;
    // Candidates share most of their parts.
    this.bytesPerVariable = 8 * Math.sqrt(ranker.atOnce);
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
