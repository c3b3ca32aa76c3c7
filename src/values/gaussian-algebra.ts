import type { Budget, Steps } from '../base/budget.js';
import type { IntList } from '../base/int-list.js';
import type { Problem } from '../formula/problem.js';
import { gaussian, magnitude, partsOf, plus, type Gaussian } from '../numbers/gaussian.js';
import type { Algebra, Equality } from './algebra.js';
import { IntegerAlgebra, narrow, toBigint, type Integer } from './integer-algebra.js';

/** A Gaussian integer as an engine holds it. */
export interface Parts {
  readonly re: Integer;
  readonly im: Integer;
}

export function* toGaussian({ re, im }: Parts): Steps<Gaussian> {
  return gaussian(yield* toBigint(re), yield* toBigint(im));
}

/** Exact complex weights, scaled to Gaussian integers. */
export class GaussianAlgebra implements Algebra<Parts> {
  readonly zero: Parts = { re: 0, im: 0 };
  readonly one: Parts = { re: 1, im: 0 };
  readonly bytesPerVariable: number;
  readonly equality: Equality<Parts> | undefined;
  /** By literal. */
  private readonly weights: Parts[] = [];
  /** By variable: the sum of its two weights. */
  private readonly totals: Parts[] = [];
  private readonly factors: Parts[] = [];

  private constructor(private readonly integers: IntegerAlgebra) {
    const { bytesPerVariable, equality } = integers;
    this.bytesPerVariable = 2 * bytesPerVariable;
    this.equality = equality && {
      hashOf: ({ re, im }) => (Math.imul(equality.hashOf(im), 0x9e3779b1) >> 2) ^ equality.hashOf(re),
      equals: (a, b) => equality.equals(a.re, b.re) && equality.equals(a.im, b.im),
    };
  }

  static *of(problem: Problem, budget: Budget): Steps<GaussianAlgebra> {
    // No part gets longer than the count under the weights' magnitudes.
    const magnitudes = problem.weights?.map(magnitude);
    const algebra = new GaussianAlgebra(yield* IntegerAlgebra.of({ ...problem, weights: magnitudes }, budget));
    const convert = (weight: Gaussian): Parts => {
      const [re, im] = partsOf(weight);
      return weight === 1n ? algebra.one : { re: narrow(re), im: narrow(im) };
    };
    for (let v = 0; v <= problem.variables; v++) {
      const [positive = 1n, negative = 1n] = [problem.weights?.[2 * v], problem.weights?.[2 * v + 1]];
      algebra.weights.push(convert(positive), convert(negative));
      algebra.totals.push(convert(plus(positive, negative)));
      if (budget.spend(60 + algebra.bytesPerVariable / 8)) yield;
    }
    return algebra;
  }

  assignment(literals: IntList, free: IntList): Parts {
    const { weights, totals, factors, one } = this;
    let count = 0;
    for (let i = 0; i < literals.size; i++) {
      const weight = weights[literals.items[i]];
      if (weight !== one) factors[count++] = weight;
    }
    for (let i = 0; i < free.size; i++) factors[count++] = totals[free.items[i]];
    return this.product(factors, 0, count);
  }

  /** By halves, since a running product of many factors is quadratic. */
  product(factors: Parts[], from: number, to: number): Parts {
    if (to - from <= 1) return to === from ? this.one : factors[from];
    const middle = (from + to) >> 1;
    return this.times(this.product(factors, from, middle), this.product(factors, middle, to));
  }

  sum(variable: number, first: Parts, second: Parts): Parts {
    const { integers } = this;
    return { re: integers.sum(variable, first.re, second.re), im: integers.sum(variable, first.im, second.im) };
  }

  ofCount(models: number): Parts {
    return { re: models, im: 0 };
  }

  bitsOf({ re, im }: Parts): number {
    return Math.max(this.integers.bitsOf(re), this.integers.bitsOf(im));
  }

  private times(a: Parts, b: Parts): Parts {
    if (a === this.one || b === this.one) return a === this.one ? b : a;
    const { integers } = this;
    const re = integers.sum(0, this.term(a.re, b.re), this.term(-1, this.term(a.im, b.im)));
    return { re, im: integers.sum(0, this.term(a.re, b.im), this.term(a.im, b.re)) };
  }

  /** Many weights are real or imaginary. */
  private term(a: Integer, b: Integer): Integer {
    return a === 0 || b === 0 ? 0 : this.integers.times(a, b);
  }
}
