import type { Budget, Steps } from '../base/budget.js';
import type { IntList } from '../base/int-list.js';
import type { Problem } from '../formula/problem.js';
import { Disc } from '../numbers/disc.js';
import { Float } from '../numbers/float.js';
import { asReal, plus, type Gaussian } from '../numbers/gaussian.js';
import type { Algebra, Equality } from './algebra.js';
import { UNBOUNDED, type Bounds } from './bounds.js';

interface Floating<F> {
  readonly exponent: number;
  /** In place. */
  multiply(other: F): F;
  plus(other: F): F;
}

/** One kind of floating-point number. */
interface Kind<F> extends Equality<F> {
  of(value: Gaussian): F;
  ofReal(value: Float): F;
  boundsOf(value: F): Bounds;
}

function hashOf(size: number, exponent: number): number {
  return ((Math.log2(Math.abs(size)) * 2 ** 40) ^ exponent) >> 2;
}

export const FLOATS: Kind<Float> = {
  of: (value) => Float.of(asReal(value)),
  ofReal: (value) => value,
  boundsOf: ({ mantissa, error, exponent }) => ({
    lower: Math.log(Math.max(0, mantissa - error)) + Math.LN2 * exponent,
    upper: Math.log(Math.abs(mantissa) + error) + Math.LN2 * exponent,
  }),
  hashOf: ({ mantissa, exponent }) => hashOf(mantissa, exponent),
  equals: (a, b) => a.mantissa === b.mantissa && a.exponent === b.exponent && a.error === b.error,
};

export const DISCS: Kind<Disc> = {
  of: (value) => Disc.of(value),
  ofReal: (value) => Disc.around(value),
  boundsOf: () => UNBOUNDED,
  hashOf: ({ re, im, exponent }) => hashOf(re + Math.PI * im, exponent),
  equals: (a, b) => a.re === b.re && a.im === b.im && a.exponent === b.exponent && a.error === b.error,
};

/** Doubles with an exponent of their own and a running error bound, which also shows cancellation. */
export class FloatAlgebra<F extends Floating<F>> implements Algebra<F> {
  readonly zero: F;
  readonly one: F;
  readonly bytesPerVariable = 0;
  readonly equality: Equality<F>;
  /** By literal. */
  private readonly weights: F[] = [];
  /** By variable: the sum of its two weights. */
  private readonly totals: F[] = [];

  private constructor(private readonly kind: Kind<F>) {
    [this.zero, this.one, this.equality] = [this.ofCount(0), this.ofCount(1), kind];
  }

  static *of<F extends Floating<F>>(kind: Kind<F>, problem: Problem, budget: Budget): Steps<FloatAlgebra<F>> {
    const { variables, weights } = problem;
    const algebra = new FloatAlgebra(kind);
    const convert = (weight: Gaussian): F => (weight === 1n ? algebra.one : kind.of(weight));
    for (let v = 0; v <= variables; v++) {
      const [positive, negative] = weights === undefined ? [1n, 1n] : [weights[2 * v], weights[2 * v + 1]];
      algebra.weights.push(convert(positive), convert(negative));
      algebra.totals.push(convert(plus(positive, negative)));
      if (budget.spend(100 + (algebra.totals[v].exponent >> 6))) yield;
    }
    return algebra;
  }

  assignment(literals: IntList, free: IntList): F {
    if (literals.size === 1 && free.size === 0) return this.weights[literals.items[0]];
    const result = this.ofCount(1);
    for (let i = 0; i < literals.size; i++) {
      const weight = this.weights[literals.items[i]];
      if (weight !== this.one) result.multiply(weight);
    }
    for (let i = 0; i < free.size; i++) result.multiply(this.totals[free.items[i]]);
    return result;
  }

  product(factors: F[], from: number, to: number): F {
    if (to - from === 1) return factors[from];
    const result = this.ofCount(1);
    for (let i = from; i < to; i++) result.multiply(factors[i]);
    return result;
  }

  ofCount(models: number): F {
    return this.kind.ofReal(new Float(models, 0, 0));
  }

  ofRounded(value: number, roundings: number): F {
    return this.kind.ofReal(Float.rounded(value, roundings));
  }

  boundsOf(value: F): Bounds {
    return this.kind.boundsOf(value);
  }

  sum(_variable: number, first: F, second: F): F {
    return first.plus(second);
  }
}
