import { atOnce, type Budget, type Steps } from '../base/budget.js';
import { PriorityQueue } from '../base/queue.js';
import { shownMarks, type Vocabulary } from '../formula/formula.js';
import { fromDimacs } from '../formula/problem.js';
import { scaleFractions } from '../formula/scaling.js';
import type { Weights } from '../formula/weights.js';
import { log2 } from '../numbers/integers.js';
import { multiply, product } from '../numbers/long.js';
import { ONE, type Rational } from '../numbers/rational.js';

/** An assignment to some shown variables: a list of the user's literals, or two candidates that others may share. */
export interface Candidate {
  /** Above those of its parts. */
  readonly id: number;
  /** About the binary logarithm of its scaled weight. That is whole, so 0 and -Infinity are exact. */
  readonly bits: number;
  readonly first: Candidate | readonly number[];
  readonly second: Candidate | undefined;
  /** The scaled weight, once a tie has called for it. */
  weight: bigint | undefined;
}

/** A weight of more bits is never stored, since a chain of them would take quadratic memory. */
const SHORT_BITS = 1024;

export function literalsOf(candidate: Candidate): number[] {
  const literals: number[] = [];
  const pending = [candidate];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next.second !== undefined) pending.push(next.first as Candidate, next.second);
    else for (const literal of next.first as number[]) literals.push(literal);
  }
  return literals;
}

/** Makes and compares candidates. Logarithms settle nearly every comparison, and exact weights all the others. */
export class Scales {
  private made = 0;
  /** By literal, as the engines number them. */
  private readonly bits: Float64Array;
  /** By the user's literal, unless it is 1. */
  private readonly weights = new Map<number, bigint>();
  /** More than the relative error of a sum of logarithms, none of which is negative. */
  private readonly tolerance: number;

  private constructor(
    variables: number,
    private readonly budget: Budget,
  ) {
    budget.reserve(16 * variables);
    this.bits = new Float64Array(2 * variables + 2);
    this.tolerance = (variables + 16) * 2 ** -50;
  }

  static *of(vocabulary: Vocabulary, weights: Weights<Rational> | undefined, budget: Budget): Steps<Scales> {
    const scales = new Scales(vocabulary.variables, budget);
    const waiting = shownMarks(vocabulary);
    for (const [literal, weight] of weights ?? []) {
      if (budget.spend(100)) yield;
      if (waiting[Math.abs(literal)] === 0) continue;
      waiting[Math.abs(literal)] = 0;
      const [own, other] = yield* scaleFractions(weight, weights?.get(-literal) ?? ONE, budget);
      if (own === other && own !== 0n) continue;
      scales.setWeight(literal, own);
      scales.setWeight(-literal, other);
    }
    return scales;
  }

  leaf(literals: readonly number[]): Candidate {
    let bits = 0;
    for (const literal of literals) bits += this.bits[fromDimacs(literal)];
    return { id: this.made++, bits, first: literals, second: undefined, weight: undefined };
  }

  join(first: Candidate, second: Candidate): Candidate {
    return { id: this.made++, bits: first.bits + second.bits, first, second, weight: undefined };
  }

  /** Positive if the first is heavier. Both must cover the same variables. */
  compare(a: Candidate, b: Candidate): number {
    if (a.bits === b.bits && a.bits <= 0) return 0;
    if (Math.abs(a.bits - b.bits) > this.tolerance * (a.bits + b.bits)) return a.bits - b.bits;
    const isShort = a.bits <= SHORT_BITS && b.bits <= SHORT_BITS;
    const [x, y] = isShort ? [this.weightOf(a), this.weightOf(b)] : this.weighApart(a, b);
    return x > y ? 1 : x < y ? -1 : 0;
  }

  private setWeight(literal: number, weight: bigint): void {
    this.bits[fromDimacs(literal)] = log2(weight);
    if (weight !== 1n) this.weights.set(literal, weight);
  }

  /** The two weights, without the factors that they share. Later parts are opened first, so shared ones meet unopened. */
  private weighApart(a: Candidate, b: Candidate): bigint[] {
    const signs = new Map<Candidate, number>();
    const exponents = new Map<bigint, number>();
    const pending = new PriorityQueue<Candidate>((x, y) => x.id - y.id);
    const meet = (part: Candidate, sign: number): void => {
      if (!signs.has(part) && part.bits > 0) pending.push(part);
      signs.set(part, (signs.get(part) ?? 0) + sign);
    };
    const include = (factor: bigint, sign: number): unknown =>
      exponents.set(factor, (exponents.get(factor) ?? 0) + sign);
    meet(a, 1);
    meet(b, -1);
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      const sign = signs.get(part) ?? 0;
      this.budget.work += 50;
      if (sign === 0) continue;
      if (part.bits <= SHORT_BITS) include(this.weightOf(part), sign);
      else if (part.second === undefined) for (const factor of this.factorsOf(part)) include(factor, sign);
      else for (const own of [part.first as Candidate, part.second]) meet(own, sign);
    }
    return [1, -1].map((side) =>
      this.multiply(Array.from(exponents, ([factor, exponent]) => factor ** BigInt(Math.max(0, side * exponent)))),
    );
  }

  private weightOf(candidate: Candidate): bigint {
    for (const path = [candidate]; candidate.weight === undefined; this.budget.work += 20) {
      const top = path[path.length - 1];
      const [first, second] = [top.first as Candidate, top.second];
      if (top.bits === 0) top.weight = 1n;
      else if (second === undefined) top.weight = this.multiply(this.factorsOf(top));
      else if (first.weight === undefined) path.push(first);
      else if (second.weight === undefined) path.push(second);
      else top.weight = first.weight * second.weight;
      if (top.weight !== undefined) path.pop();
    }
    return candidate.weight;
  }

  private factorsOf(leaf: Candidate): bigint[] {
    return (leaf.first as number[]).map((literal) => this.weights.get(literal) ?? 1n);
  }

  private multiply(factors: bigint[]): bigint {
    return factors.length === 1 ? factors[0] : atOnce(product<bigint>(factors, multiply, this.budget));
  }
}
