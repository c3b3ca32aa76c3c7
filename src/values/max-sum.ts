import type { Budget, Steps } from '../base/budget.js';
import type { IntList } from '../base/int-list.js';
import { isTarget, originalLiteral, type Problem } from '../formula/problem.js';
import { asReal } from '../numbers/gaussian.js';
import { bitLength } from '../numbers/integers.js';
import type { Algebra } from './algebra.js';
import type { Reals } from './reals.js';

/** Literals of the targets, in the user's numbering. Choices share their parts, so none is ever copied. */
export type Choice = readonly (number | Choice)[];

/** The greatest sum that a choice of the targets leaves, with that choice. */
export interface Chosen<N> {
  readonly weight: N;
  readonly choice: Choice;
}

const NO_CHOICE: Choice = [];
/** Of the objects of one value, spread over a small component. */
const OVERHEAD_BYTES = 4;

export function* literalsIn(root: Choice, budget: Budget): Steps<number[]> {
  const [literals, pending] = [new Array<number>(), [root]];
  for (let choice = pending.pop(); choice !== undefined; choice = pending.pop())
    yield* budget.each(choice, 5, (part) => (typeof part === 'number' ? literals.push(part) : pending.push(part)));
  return literals;
}

/** Takes the larger branch of a target, and adds those of any other variable. No weight may be negative. */
export class MaxSumAlgebra<N> implements Algebra<Chosen<N>> {
  readonly zero: Chosen<N>;
  readonly one: Chosen<N>;
  bytesPerVariable = OVERHEAD_BYTES;
  readonly ofRounded?: (value: number, roundings: number) => Chosen<N>;
  /** By literal. */
  private readonly weights: N[] = [];
  /** By variable: what it weighs when it is free. */
  private readonly totals: N[] = [];

  private constructor(
    private readonly problem: Problem,
    private readonly reals: Reals<N>,
  ) {
    [this.zero, this.one] = [reals.zero, reals.one].map((weight) => ({ weight, choice: NO_CHOICE }));
    if (!reals.isExact) this.ofRounded = (value, roundings) => this.ofCount(value, roundings);
  }

  static *of<N>(problem: Problem, reals: Reals<N>, budget: Budget): Steps<MaxSumAlgebra<N>> {
    const algebra = new MaxSumAlgebra(problem, reals);
    for (let v = 0; v <= problem.variables; v++) {
      const pair = [0, 1].map((sign) => asReal(problem.weights?.[2 * v + sign] ?? 1n));
      const [positive, negative] = pair.map((weight) => (weight === 1n ? reals.one : reals.ofInteger(weight)));
      const larger = reals.exceeds(positive, negative) ? positive : negative;
      algebra.weights.push(positive, negative);
      algebra.totals.push(isTarget(problem, v) ? larger : reals.plus(positive, negative));
      if (reals.isExact) algebra.bytesPerVariable += bitLength(pair[0] + pair[1]) / 8 / (problem.variables + 1);
      if (budget.spend(100)) yield;
    }
    return algebra;
  }

  assignment(literals: IntList, free: IntList): Chosen<N> {
    const { problem, weights, totals, reals } = this;
    const [factors, choice] = [new Array<N>(), new Array<number>()];
    for (const literal of literals.view()) {
      if (weights[literal] !== reals.one) factors.push(weights[literal]);
      if (isTarget(problem, literal >> 1)) choice.push(originalLiteral(literal, problem.origin));
    }
    for (const variable of free.view()) {
      if (totals[variable] !== reals.one) factors.push(totals[variable]);
      if (!isTarget(problem, variable)) continue;
      choice.push(originalLiteral(2 * variable + +(totals[variable] === weights[2 * variable + 1]), problem.origin));
    }
    return { weight: this.productOf(factors), choice: choice.length === 0 ? NO_CHOICE : choice };
  }

  product(factors: Chosen<N>[], from: number, to: number): Chosen<N> {
    if (to - from === 1) return factors[from];
    const parts = factors.slice(from, to);
    const choices = parts.map(({ choice }) => choice).filter((choice) => choice !== NO_CHOICE);
    const weight = this.productOf(parts.map((part) => part.weight));
    return { weight, choice: choices.length > 1 ? choices : (choices[0] ?? NO_CHOICE) };
  }

  /** Below a sum no target is open any more, so both branches have the same choice. */
  sum(variable: number, first: Chosen<N>, second: Chosen<N>): Chosen<N> {
    const { plus, exceeds } = this.reals;
    if (isTarget(this.problem, variable)) return exceeds(second.weight, first.weight) ? second : first;
    return { weight: plus(first.weight, second.weight), choice: first.choice };
  }

  ofCount(models: number, roundings = 0): Chosen<N> {
    return { weight: this.reals.ofDouble(models, roundings), choice: NO_CHOICE };
  }

  /** As a balanced tree, since a running product of long integers is quadratic. */
  private productOf(factors: N[]): N {
    for (let i = 0; i + 1 < factors.length; i += 2) factors.push(this.reals.times(factors[i], factors[i + 1]));
    return factors.at(-1) ?? this.reals.one;
  }
}
