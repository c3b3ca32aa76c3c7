import { atOnce, type Budget, type Steps } from '../base/budget.js';
import { PriorityQueue } from '../base/queue.js';
import { shownMarks, type Vocabulary } from '../formula/formula.js';
import { fromDimacs } from '../formula/problem.js';
import { scaleFractions } from '../formula/scaling.js';
import type { Weights } from '../formula/weights.js';
import { log2 } from '../numbers/integers.js';
import { expand, KEY_MODULUS } from '../numbers/powers.js';
import { ONE, type Rational } from '../numbers/rational.js';

/** An assignment to some shown variables: a list of the user's literals, or two candidates that others may share. */
export interface Candidate {
  /** Above those of its parts. */
  readonly id: number;
  /** About the binary logarithm of its scaled weight. That is whole, so 0 and -Infinity are exact. */
  readonly bits: number;
  readonly first: Candidate | readonly number[];
  readonly second: Candidate | undefined;
  /** Its exact weight, once a near tie has called for it. Null if that is too long to be stored. */
  tally: Tally | null | undefined;
}

/** A product of weights: each kind of weight, ascending, followed by its exponent. Ties are common only among few kinds. */
type Tally = readonly number[];

const NONE: Tally = [];
/** A longer tally is never stored, since a chain of them would take quadratic memory. */
const MOST_KINDS = 32;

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
  private readonly kinds: Int32Array;
  /** By kind: the scaled weight. */
  private readonly factors = [1n];
  private readonly kindsByKey = new Map<bigint, number>();
  /** More than the relative error of a sum of logarithms, none of which is negative. */
  private readonly tolerance: number;

  private constructor(
    variables: number,
    private readonly budget: Budget,
  ) {
    budget.reserve(24 * variables);
    this.kinds = new Int32Array(2 * variables + 2);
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
    return { id: this.made++, bits, first: literals, second: undefined, tally: undefined };
  }

  join(first: Candidate, second: Candidate): Candidate {
    return { id: this.made++, bits: first.bits + second.bits, first, second, tally: undefined };
  }

  /** Positive if the first is heavier. Both must cover the same variables. */
  compare(a: Candidate, b: Candidate): number {
    if (a.bits === b.bits && a.bits <= 0) return 0;
    if (Math.abs(a.bits - b.bits) > this.tolerance * (a.bits + b.bits)) return a.bits - b.bits;
    const [own, other] = [this.tallyOf(a), this.tallyOf(b)];
    if (own && own.length === other?.length && own.every((item, i) => item === other[i])) return 0;
    const exponents = [...this.difference(a, b)];
    const [x, y] = [1, -1].map((side) => {
      const powers = exponents.map(([kind, exponent]) => [this.factors[kind], Math.max(0, side * exponent)] as const);
      return atOnce(expand(powers, this.budget));
    });
    return x > y ? 1 : x < y ? -1 : 0;
  }

  private setWeight(literal: number, weight: bigint): void {
    this.bits[fromDimacs(literal)] = log2(weight);
    if (weight === 1n) return;
    const key = weight % KEY_MODULUS;
    let kind = this.kindsByKey.get(key) ?? 0;
    if (this.factors[kind] !== weight) this.kindsByKey.set(key, (kind = this.factors.push(weight) - 1));
    this.kinds[fromDimacs(literal)] = kind;
  }

  /** By kind: how many more of it the first has. Later parts are opened first, so shared ones meet unopened and cancel. */
  private difference(a: Candidate, b: Candidate): Map<number, number> {
    const [signs, exponents] = [new Map<Candidate, number>(), new Map<number, number>()];
    const pending = new PriorityQueue<Candidate>((x, y) => x.id - y.id);
    const meet = (part: Candidate, sign: number): void => {
      if (!signs.has(part)) pending.push(part);
      signs.set(part, (signs.get(part) ?? 0) + sign);
    };
    meet(a, 1);
    meet(b, -1);
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      const sign = signs.get(part) ?? 0;
      this.budget.work += 100;
      if (sign === 0) continue;
      const tally = part.tally ?? (part.second === undefined ? this.tallyOfLeaf(part) : undefined);
      if (tally === undefined) for (const own of [part.first, part.second]) meet(own as Candidate, sign);
      else
        for (let i = 0; i < tally.length; i += 2)
          exponents.set(tally[i], (exponents.get(tally[i]) ?? 0) + sign * tally[i + 1]);
    }
    return exponents;
  }

  /** Sets it for all the parts too. */
  private tallyOf(candidate: Candidate): Tally | null {
    for (const path = [candidate]; candidate.tally === undefined; this.budget.work += 20) {
      const top = path[path.length - 1];
      const [first, second] = [top.first as Candidate, top.second];
      if (top.bits === 0) top.tally = NONE;
      else if (second === undefined) top.tally = unlessLong(this.tallyOfLeaf(top));
      else if (first.tally === undefined) path.push(first);
      else if (second.tally === undefined) path.push(second);
      else top.tally = first.tally && second.tally && unlessLong(addTallies(first.tally, second.tally));
      if (top.tally !== undefined) path.pop();
    }
    return candidate.tally;
  }

  private tallyOfLeaf(leaf: Candidate): Tally {
    const tally: number[] = [];
    for (const kind of Int32Array.from(leaf.first as number[], (literal) => this.kinds[fromDimacs(literal)]).sort()) {
      if (kind === tally.at(-2)) tally[tally.length - 1]++;
      else if (kind > 0) tally.push(kind, 1);
    }
    return tally;
  }
}

function unlessLong(tally: Tally): Tally | null {
  return tally.length <= 2 * MOST_KINDS ? tally : null;
}

function addTallies(a: Tally, b: Tally): Tally {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const sum: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const kind = Math.min(i < a.length ? a[i] : Infinity, j < b.length ? b[j] : Infinity);
    let count = 0;
    if (i < a.length && a[i] === kind) count += a[(i += 2) - 1];
    if (j < b.length && b[j] === kind) count += b[(j += 2) - 1];
    sum.push(kind, count);
  }
  return sum;
}
