import type { Budget, Steps } from '../base/budget.js';
import { filled } from '../base/int-list.js';
import { reportedVariables } from '../formula/distribution.js';
import type { Scope } from '../formula/names.js';
import { isComplex } from '../formula/weights.js';
import { Complex, type Scalar } from '../numbers/complex.js';
import { asReal, divideExactly, multiplyGaussian, plus, productOf, type Gaussian } from '../numbers/gaussian.js';
import { abs } from '../numbers/integers.js';
import { nearestDouble, type Rational } from '../numbers/rational.js';
import { evaluate, evaluateNonZero, type Query } from './evaluate.js';
import { AND, LITERAL } from './graph.js';

export interface Marginal<V = Rational> {
  readonly variable: number;
  readonly name?: string;
  /** The count, or the weight, of the models in which the variable is true. */
  readonly value: V;
  /** `value` over the total, as the nearest double, but 0 or 1 only where that is exact. NaN under complex weights. */
  readonly probability: number;
}

export interface Marginals<V = Rational> {
  readonly total: V;
  /** The shown variables, ascending. */
  readonly variables: readonly Marginal<V>[];
}

/**
 * All marginals in one backward pass (Darwiche, 2003). A node's derivative times its value is its flow: the weight of
 * the models that pass through it. An or-node hands its derivative to each child. An and-node hands each the flow over
 * the child's value or, where that value is 0, its derivative times the siblings' values.
 */
export function* marginalsOf(query: Query, budget: Budget): Steps<Marginals<Scalar>> {
  const { graph, vocabulary } = query.circuit;
  const { kinds, labels, starts, children } = graph;
  const evaluation = yield* isComplex(query)
    ? evaluate(query, budget)
    : evaluateNonZero(query, 'probabilities', budget);
  const { values, total, cost } = evaluation;
  const derivatives = filled<Gaussian>(kinds.length, 0n);
  const flows = new Map<number, Gaussian>();
  derivatives[kinds.length - 1] = 1n;
  for (let node = kinds.length - 1; node >= 0; node--) {
    const derivative = derivatives[node];
    derivatives[node] = 0n;
    if (derivative === 0n) continue;
    const isAnd = kinds[node] === AND;
    const flow = isAnd || kinds[node] === LITERAL ? yield* multiplyGaussian(derivative, values[node], budget) : 0n;
    if (kinds[node] === LITERAL) flows.set(labels[node], flow);
    // Where two children are 0, neither has a derivative here.
    const own =
      isAnd && flow === 0n
        ? Array.from(children.subarray(starts[node], starts[node + 1]), (child) => values[child])
        : [];
    const nonZero = own.filter((value) => value !== 0n);
    const ofZero = nonZero.length === own.length - 1 ? yield* productOf([derivative, ...nonZero], budget) : 0n;
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      const value = values[children[k]];
      let share = !isAnd ? derivative : value === 0n ? ofZero : flow;
      if (isAnd && value !== 0n && value !== 1n) share = yield* divideExactly(flow, value, budget);
      derivatives[children[k]] = plus(derivatives[children[k]], share);
      if (budget.spend(cost)) yield;
    }
  }
  const variables: Marginal<Scalar>[] = [];
  for (const variable of reportedVariables(vocabulary)) {
    const flow = flows.get(variable) ?? 0n;
    variables.push(marginalOf(variable, flow, total, yield* evaluation.unscale(flow), vocabulary));
    if (budget.spend(100 * cost)) yield;
  }
  return { total: yield* evaluation.unscale(total), variables };
}

/** `flow` and `total` are scaled alike, and `value` is the true weight of the first. */
export function marginalOf<V>(
  variable: number,
  flow: Gaussian,
  total: Gaussian,
  value: V,
  { names }: Scope,
): Marginal<V> {
  const probability = value instanceof Complex ? NaN : ratio(asReal(flow), asReal(total));
  return { variable, name: names.get(variable), value, probability };
}

/** The nearest double, but never 0 or 1 by rounding: those two mark dead and core features. */
function ratio(top: bigint, bottom: bigint): number {
  const [numerator, denominator] = [bottom < 0n ? -top : top, abs(bottom)];
  const nearest = nearestDouble({ numerator, denominator });
  if (nearest === 0 && numerator !== 0n) return numerator < 0n ? -Number.MIN_VALUE : Number.MIN_VALUE;
  if (nearest !== 1 || numerator === denominator) return nearest;
  return numerator < denominator ? 1 - Number.EPSILON / 2 : 1 + Number.EPSILON;
}
