import type { Budget, Steps } from '../base/budget.js';
import type { IntList } from '../base/int-list.js';
import type { Problem } from '../formula/problem.js';
import { Float } from '../numbers/float.js';
import type { Algebra, Equality } from './algebra.js';

/** Doubles with an exponent of their own and a running error bound, which also shows cancellation. */
export class FloatAlgebra implements Algebra<Float> {
  readonly zero = new Float(0, 0, 0);
  readonly one = new Float(1, 0, 0);
  readonly bytesPerVariable = 0;
  readonly equality: Equality<Float> = {
    hashOf: ({ mantissa, exponent }) => ((Math.log2(Math.abs(mantissa)) * 2 ** 40) ^ exponent) >> 2,
    equals: (a, b) => a.mantissa === b.mantissa && a.exponent === b.exponent && a.error === b.error,
  };
  /** By literal. */
  private readonly weights: Float[] = [];
  /** By variable: the sum of its two weights. */
  private readonly totals: Float[] = [];

  static *of({ variables, weights }: Problem, budget: Budget): Steps<FloatAlgebra> {
    const algebra = new FloatAlgebra();
    const convert = (weight: bigint): Float => (weight === 1n ? algebra.one : Float.of(weight));
    for (let v = 0; v <= variables; v++) {
      const [positive, negative] = weights === undefined ? [1n, 1n] : [weights[2 * v], weights[2 * v + 1]];
      algebra.weights.push(convert(positive), convert(negative));
      algebra.totals.push(convert(positive + negative));
      if (budget.spend(100 + (algebra.totals[v].exponent >> 6))) yield;
    }
    return algebra;
  }

  assignment(literals: IntList, free: IntList): Float {
    if (literals.size === 1 && free.size === 0) return this.weights[literals.items[0]];
    const result = new Float(1, 0, 0);
    for (let i = 0; i < literals.size; i++) {
      const weight = this.weights[literals.items[i]];
      if (weight !== this.one) result.multiply(weight);
    }
    for (let i = 0; i < free.size; i++) result.multiply(this.totals[free.items[i]]);
    return result;
  }

  product(factors: Float[], from: number, to: number): Float {
    if (to - from === 1) return factors[from];
    const result = new Float(1, 0, 0);
    for (let i = from; i < to; i++) result.multiply(factors[i]);
    return result;
  }

  ofCount(models: number): Float {
    return new Float(models, 0, 0);
  }

  ofRounded(value: number, roundings: number): Float {
    return Float.rounded(value, roundings);
  }

  sum(_variable: number, first: Float, second: Float): Float {
    return first.plus(second);
  }
}
