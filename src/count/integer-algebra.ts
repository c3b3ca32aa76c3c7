import type { IntList } from '../formula/int-list.js';
import { bitLength } from '../formula/integers.js';
import type { Problem } from '../formula/problem.js';
import type { Algebra } from './algebra.js';

/** A double while that is exact, since most values are small and a bigint costs an allocation. */
export type Integer = number | bigint;

const SAFE = Number.MAX_SAFE_INTEGER;
const SAMPLED_WEIGHTS = 200;

function narrow(value: bigint): Integer {
  const approximate = Number(value);
  return Math.abs(approximate) <= SAFE ? approximate : value;
}

function widen(value: Integer): bigint {
  return typeof value === 'bigint' ? value : BigInt(value);
}

function times(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number') {
    const product = a * b;
    if (product <= SAFE && product >= -SAFE) return product;
  } else if (a === 1) return b;
  else if (b === 1) return a;
  return widen(a) * widen(b);
}

/** Exact counts, and exact weights scaled to integers. */
export class IntegerAlgebra implements Algebra<Integer> {
  readonly zero: Integer = 0;
  readonly one: Integer = 1;
  readonly bytesPerVariable: number;
  /** By literal. */
  private readonly weights: Integer[] | undefined;
  /** By variable: the sum of its two weights. */
  private readonly totals: Integer[] = [];
  private readonly factors: Integer[] = [1n];

  constructor({ variables, weights }: Problem) {
    this.weights = weights?.map(narrow);
    this.bytesPerVariable = 1 / 8;
    if (weights === undefined) return;
    for (let v = 0; v <= variables; v++) this.totals.push(narrow(weights[2 * v] + weights[2 * v + 1]));
    const stride = Math.ceil(variables / SAMPLED_WEIGHTS);
    for (let v = 1; v <= variables; v += stride) {
      this.bytesPerVariable += (stride * bitLength(weights[2 * v] * weights[2 * v + 1])) / (16 * variables);
    }
  }

  assignment(literals: IntList, free: IntList): Integer {
    const { weights, totals, factors } = this;
    if (weights === undefined) {
      return free.size < 30 ? 1 << free.size : free.size < 53 ? 2 ** free.size : 1n << BigInt(free.size);
    }
    let count = 0;
    for (let i = 0; i < literals.size; i++) {
      const weight = weights[literals.items[i]];
      if (weight !== 1) factors[count++] = weight;
    }
    for (let i = 0; i < free.size; i++) factors[count++] = totals[free.items[i]];
    return this.product(factors, 0, count);
  }

  /** As a balanced tree, since a running product of many factors is quadratic. */
  product(factors: Integer[], from: number, to: number): Integer {
    if (to === from) return 1;
    for (let stride = 1; stride < to - from; stride *= 2) {
      for (let i = from; i + stride < to; i += 2 * stride) {
        factors[i] = times(factors[i], factors[i + stride]);
        factors[i + stride] = 1;
      }
    }
    return factors[from];
  }

  sum(_variable: number, first: Integer, second: Integer): Integer {
    if (typeof first === 'number' && typeof second === 'number') {
      const sum = first + second;
      if (sum <= SAFE && sum >= -SAFE) return sum;
    } else if (first === 0) return second;
    else if (second === 0) return first;
    return widen(first) + widen(second);
  }
}
