import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { filled } from '../../base/int-list.js';
import { SHOWN } from '../../formula/problem.js';
import { weightOfFree, weightOfLiteral, type Algebra } from '../../values/algebra.js';
import { DEAD } from './fields.js';
import type { Edges } from './states.js';

/** By state: the value of a subtree, or nothing where it has no model. */
export type Values<T> = (T | undefined)[];

/** One level of a path, as the descent leaves it. */
export interface Rung<T> {
  readonly variable: number;
  readonly states: number;
  /** To the next level of the path. */
  readonly edges: Edges;
  /** The subtrees that branch off here. */
  readonly sides: readonly { readonly edges: Edges; readonly values: Values<T> }[];
}

/** An addition of values this long costs as much as a short one does in all. */
const LONG_BITS = 6000;
const SAMPLES = 8;
const STATES_PER_PAUSE = 256;

/** Computes the values along a path, from the bottom up. */
export class Ascent<T> {
  private readonly longBits: number;
  private readonly factors: T[] = [];

  constructor(
    private readonly roles: Uint8Array,
    private readonly algebra: Algebra<T>,
    private readonly context: Context,
  ) {
    this.longBits = context.scaled(LONG_BITS);
  }

  /**
   * Uses up the rungs. Along a long path the values grow, and adding to them at every level would be quadratic. But each
   * level is a linear map, so then stretches of it become matrices of short values, which multiply as a balanced tree.
   */
  *climb(rungs: Rung<T>[]): Steps<Values<T>> {
    let values: Values<T> = [this.algebra.one];
    for (let bits = 0, round = 1; rungs.length > 0; round++) {
      if (round % 8 === 0 || bits > this.longBits || values.length > STATES_PER_PAUSE) bits = this.bitsOf(values);
      if (bits > this.longBits * values.length && rungs.length > values.length) {
        const matrix = yield* this.stretch(rungs, values.length, bits / values.length);
        values = yield* this.apply(matrix, values);
        this.context.statistics.matrices++;
      } else [values] = yield* this.step(rungs, [values], bits);
    }
    return values;
  }

  /** The next rungs as a matrix, column by column, whose entries have about this many bits. */
  private *stretch(rungs: Rung<T>[], columns: number, bits: number): Steps<Values<T>[]> {
    if (bits > this.longBits / 2) {
      const lower = yield* this.stretch(rungs, columns, bits / 2);
      if (rungs.length === 0 || lower[0].length > 2 * columns) return lower;
      const upper = yield* this.stretch(rungs, lower[0].length, bits / 2);
      for (let i = 0; i < columns; i++) lower[i] = yield* this.apply(upper, lower[i]);
      return lower;
    }
    let matrix = Array.from({ length: columns }, (_, i) =>
      filled<T | undefined>(columns, undefined).fill(this.algebra.one, i, i + 1),
    );
    let own = 0;
    do {
      matrix = yield* this.step(rungs, matrix, own);
      own = Math.max(this.bitsOf(matrix[0]), this.bitsOf(matrix[columns - 1]));
    } while (rungs.length > 0 && own < bits);
    return matrix;
  }

  private *apply(matrix: readonly Values<T>[], vector: Values<T>): Steps<Values<T>> {
    const { algebra } = this;
    const result = filled<T | undefined>(matrix[0].length, undefined);
    for (const [i, factor] of vector.entries()) {
      for (let row = 0; factor !== undefined && row < result.length; row++) {
        const entry = matrix[i][row];
        if (entry === undefined) continue;
        const term = this.times(entry, factor);
        result[row] = this.plus(0, result[row], term);
        if (this.context.budget.spend(20 + (algebra.bitsOf?.(term) ?? 0) / 2)) yield;
      }
    }
    return result;
  }

  /** Takes each of the columns, whose values have about this many bits, up one rung. */
  private *step(rungs: Rung<T>[], columns: readonly Values<T>[], bits: number): Steps<Values<T>[]> {
    const { budget } = this.context;
    const rung = rungs.pop() as Rung<T>;
    const low = this.weightOf(2 * rung.variable + 1);
    const high = this.weightOf(2 * rung.variable);
    const either =
      this.roles[rung.variable] === SHOWN && rung.sides.length === 0
        ? weightOfFree(rung.variable, this.algebra)
        : undefined;
    const { items, at } = rung.edges;
    const work = 20 + 10 * rung.sides.length + bits / 100;
    const results: Values<T>[] = [];
    for (const below of columns) {
      const values = filled<T | undefined>(rung.states, undefined);
      for (let first = 0; first < rung.states; first += STATES_PER_PAUSE) {
        const end = Math.min(rung.states, first + STATES_PER_PAUSE);
        for (let state = first; state < end; state++) {
          // Where the variable makes no difference it is free, which saves a product and keeps a circuit's cubes short.
          const isFree = either !== undefined && items[at + 2 * state] === items[at + 2 * state + 1];
          const own = this.branch(rung, 2 * state, isFree ? either : low, below);
          values[state] = isFree ? own : this.plus(rung.variable, own, this.branch(rung, 2 * state + 1, high, below));
        }
        if (budget.spend(50 + work * (end - first))) yield;
      }
      results.push(values);
    }
    return results;
  }

  /** The literal's weight comes first, where a circuit wants its decision. */
  private branch({ edges, sides }: Rung<T>, edge: number, weight: T, below: Values<T>): T | undefined {
    const next = edges.items[edges.at + edge];
    const value = next === DEAD ? undefined : below[next];
    if (value === undefined || sides.length === 0) return value === undefined ? value : this.times(weight, value);
    const { factors } = this;
    factors[0] = weight;
    factors[1] = value;
    // An edge on which a side has no model is dead.
    for (let i = 0; i < sides.length; i++)
      factors[i + 2] = sides[i].values[sides[i].edges.items[sides[i].edges.at + edge]] as T;
    return this.algebra.product(factors, 0, sides.length + 2);
  }

  private weightOf(literal: number): T {
    return this.roles[literal >> 1] === SHOWN ? weightOfLiteral(literal, this.algebra) : this.algebra.one;
  }

  private times(a: T, b: T): T {
    if (a === this.algebra.one) return b;
    this.factors[0] = a;
    this.factors[1] = b;
    return this.algebra.product(this.factors, 0, 2);
  }

  private plus(variable: number, a: T | undefined, b: T | undefined): T | undefined {
    return a === undefined || b === undefined ? (a ?? b) : this.algebra.sum(variable, a, b);
  }

  /** Of the longest among a few of the values. */
  private bitsOf(values: Values<T>): number {
    let bits = 0;
    for (
      let i = 0;
      this.algebra.bitsOf !== undefined && i < values.length;
      i += 1 + Math.floor(values.length / SAMPLES)
    ) {
      const value = values[i];
      if (value !== undefined) bits = Math.max(bits, this.algebra.bitsOf(value));
    }
    return bits;
  }
}
