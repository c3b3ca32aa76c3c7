import type { Budget, Steps } from '../base/budget.js';
import { filled, type IntList } from '../base/int-list.js';
import type { Problem } from '../formula/problem.js';
import { asReal } from '../numbers/gaussian.js';
import { bitLength } from '../numbers/integers.js';
import { logOf } from '../numbers/logs.js';
import { add, multiply } from '../numbers/long.js';
import type { Algebra, Equality } from './algebra.js';
import { exactly, UNBOUNDED, type Bounds } from './bounds.js';

/** A double while that is exact, since most values are small and a bigint costs an allocation. */
export type Integer = number | bigint | Deferred;

/** A value that is there once the running computation has yielded. */
interface Deferred {
  value?: bigint;
  /** About how many it will have. */
  readonly bits: number;
}

/** While no value can have more bits than this share of the stride, each is computed on the spot. */
const LONG_SHARE_OF_STRIDE = 1 / 8;

const SAFE = Number.MAX_SAFE_INTEGER;

export function narrow(value: bigint): Integer {
  const approximate = Number(value);
  return Math.abs(approximate) <= SAFE ? approximate : value;
}

function widen(value: Integer): bigint {
  if (typeof value !== 'object') return typeof value === 'bigint' ? value : BigInt(value);
  if (value.value === undefined) throw new Error('a deferred value was read too early');
  return value.value;
}

export function* toBigint(value: Integer): Steps<bigint> {
  if (typeof value === 'object') yield;
  return widen(value);
}

/** A prime. A `Map` would look only at the lowest bits of a bigint, which in a count are mostly zeros. */
const HASH_MODULUS = 1073741789;
const WIDE_HASH_MODULUS = BigInt(HASH_MODULUS);

const EQUALITY: Equality<Integer> = {
  hashOf: (value) => (typeof value === 'number' ? value % HASH_MODULUS : Number(widen(value) % WIDE_HASH_MODULUS)) | 0,
  equals: (a, b) => a === b,
};

/** Exact counts, and exact weights scaled to integers. */
export class IntegerAlgebra implements Algebra<Integer> {
  readonly zero: Integer = 0;
  readonly one: Integer = 1;
  readonly bytesPerVariable: number;
  readonly equality: Equality<Integer> | undefined = EQUALITY;
  /** By literal. */
  private readonly weights: Integer[] | undefined;
  /** By variable: the sum of its two weights. */
  private readonly totals: Integer[] = [];
  private readonly factors: Integer[] = [1n];

  protected constructor({ variables, weights }: Problem, bits: number) {
    this.weights = weights && filled<Integer>(2 * variables + 2, 1);
    this.bytesPerVariable = bits / (8 * Math.max(1, variables));
  }

  static *of(problem: Problem, budget: Budget): Steps<IntegerAlgebra> {
    const { variables, weights } = problem;
    let bits = variables;
    for (let literal = 2; weights !== undefined && literal < weights.length; literal += 2) {
      const own = bitLength(asReal(weights[literal])) + bitLength(asReal(weights[literal + 1]));
      bits += own / 2;
      if (budget.spend(20 + (own >> 6))) yield;
    }
    // The longer weight of a pair has at most twice the mean of their bits.
    const isLong = 2 * bits - variables > LONG_SHARE_OF_STRIDE * budget.stride;
    const algebra = isLong ? new LongIntegerAlgebra(problem, bits, budget) : new IntegerAlgebra(problem, bits);
    for (let v = 0; weights !== undefined && algebra.weights !== undefined && v <= variables; v++) {
      const [positive, negative] = [asReal(weights[2 * v]), asReal(weights[2 * v + 1])];
      algebra.weights[2 * v] = narrow(positive);
      algebra.weights[2 * v + 1] = narrow(negative);
      algebra.totals.push(narrow(positive + negative));
      if (budget.spend(20 + algebra.bytesPerVariable / 8)) yield;
    }
    return algebra;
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
        factors[i] = this.times(factors[i], factors[i + stride]);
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
    return this.addWide(first, second);
  }

  times(a: Integer, b: Integer): Integer {
    if (typeof a === 'number' && typeof b === 'number') {
      const product = a * b;
      if (product <= SAFE && product >= -SAFE) return product;
    } else if (a === 1) return b;
    else if (b === 1) return a;
    return this.multiplyWide(a, b);
  }

  ofCount(models: number): Integer {
    return models;
  }

  ofInteger(value: bigint): Integer {
    return narrow(value);
  }

  boundsOf(value: Integer): Bounds {
    return typeof value === 'object' && value.value === undefined ? UNBOUNDED : exactly(logOf(widen(value)));
  }

  bitsOf(value: Integer): number {
    return typeof value === 'number'
      ? 0
      : typeof value === 'bigint'
        ? bitLength(value)
        : value.value === undefined
          ? value.bits
          : bitLength(value.value);
  }

  protected addWide(a: Integer, b: Integer): Integer {
    return widen(a) + widen(b);
  }

  protected multiplyWide(a: Integer, b: Integer): Integer {
    return widen(a) * widen(b);
  }
}

/** For values of millions of bits. An engine cannot pause within an operation, so each is left to the next pause. */
class LongIntegerAlgebra extends IntegerAlgebra {
  override readonly equality = undefined;

  constructor(
    problem: Problem,
    bits: number,
    private readonly budget: Budget,
  ) {
    super(problem, bits);
  }

  protected override addWide(a: Integer, b: Integer): Integer {
    return this.defer(add, a, b, Math.max(this.bitsOf(a), this.bitsOf(b)) + 1);
  }

  protected override multiplyWide(a: Integer, b: Integer): Integer {
    return this.defer(multiply, a, b, (this.bitsOf(a) || 26) + (this.bitsOf(b) || 26));
  }

  private defer(operation: typeof multiply, a: Integer, b: Integer, bits: number): Deferred {
    const { budget } = this;
    const result: Deferred = { value: undefined, bits };
    budget.work += 100;
    budget.defer(compute(result, operation, [a, b], budget));
    return result;
  }
}

function* compute(result: Deferred, operation: typeof multiply, [a, b]: Integer[], budget: Budget): Steps {
  result.value = yield* operation(widen(a), widen(b), budget);
}
