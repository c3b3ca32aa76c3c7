import type { Budget, Steps } from '../base/budget.js';
import { filled } from '../base/int-list.js';
import type { Random } from '../base/random.js';
import { shownVariables } from '../formula/formula.js';
import { scalePair } from '../formula/scaling.js';
import { isComplex } from '../formula/weights.js';
import {
  asReal,
  divideExactly,
  magnitude,
  multiplyGaussian,
  plus,
  productOf,
  timesShort,
  type Gaussian,
} from '../numbers/gaussian.js';
import { bitLength, randomBelow } from '../numbers/integers.js';
import { Factors } from '../numbers/powers.js';
import { ONE } from '../numbers/rational.js';
import { exactReadout, scaleOf, type Readout } from '../values/readout.js';
import { AND, LITERAL, type Graph } from './graph.js';
import { excludedBy, type Query } from './query.js';
import type { LeafValues, Valuation } from './valuation.js';

/** That of values of about 8,000 bits, up to which a running product is as good as a balanced one. */
export const SHORT_COST = 36;

/** A variable's two weights as integers, and their common denominator. */
type Pair = readonly [positive: Gaussian, negative: Gaussian, scale: bigint];

/** In integers: each variable's weights are scaled, and a result is divided once at the end. */
export class ExactValuation implements Valuation<Gaussian> {
  readonly values: Gaussian[];
  readonly cost: number;
  private derivatives: Gaussian[] = [];

  constructor(
    readonly graph: Graph,
    readonly readout: Readout<Gaussian>,
    /** No value is much longer. */
    bits: number,
    private readonly leaves: LeafValues<Gaussian>,
    private readonly budget: Budget,
  ) {
    this.values = filled<Gaussian>(graph.kinds.length, 0n);
    this.cost = 5 + bits / 256;
  }

  /** With `float` its readout rounds. */
  static *of(query: Query, float: boolean, budget: Budget): Steps<ExactValuation> {
    const { circuit, weights } = query;
    const { graph, vocabulary } = circuit;
    const [excluded, denominator, pairs] = [excludedBy(query), new Factors(budget), new Map<number, Pair>()];
    let bits = vocabulary.projection?.length ?? vocabulary.variables;
    budget.phase = 'evaluating';
    for (const variable of weights === undefined ? [] : shownVariables(vocabulary)) {
      const pair = yield* scalePair(weights?.get(variable) ?? ONE, weights?.get(-variable) ?? ONE, budget);
      pairs.set(variable, pair);
      denominator.include(pair[2]);
      bits += bitLength(magnitude(pair[0]) | magnitude(pair[1]));
      if (budget.spend(100)) yield;
    }
    const scale = scaleOf(vocabulary.multiplier, denominator.powers);
    const readout = exactReadout(scale, { isComplex: isComplex(query), float }, budget);
    const partOf = (literal: number, index: number): Gaussian =>
      excluded.has(literal) ? 0n : (pairs.get(Math.abs(literal))?.[index] ?? 1n);
    const leaves: LeafValues<Gaussian> = {
      weightOf: (literal) => partOf(literal, literal > 0 ? 0 : 1),
      unitOf: (literal) => partOf(literal, 2),
    };
    return new ExactValuation(graph, readout, bits, leaves, budget);
  }

  gather(node: number): Steps | undefined {
    const { graph, values, cost } = this;
    if (graph.kinds[node] === LITERAL) values[node] = this.leaves.weightOf(graph.labels[node]);
    else if (cost <= SHORT_COST) values[node] = shortValue(node, graph, values, cost, this.budget);
    else return this.gatherLong(node);
    return undefined;
  }

  startDescent(): void {
    this.derivatives = filled<Gaussian>(this.values.length, 0n).fill(1n, -1);
  }

  spread(node: number): Steps | undefined {
    const derivative = this.derivatives[node];
    // It is not needed again, and may be long.
    this.derivatives[node] = 0n;
    return derivative === 0n ? undefined : this.handDown(node, derivative);
  }

  valueAt(node: number): Gaussian {
    return this.values[node];
  }

  assign(node: number, value: Gaussian): void {
    this.values[node] = value;
  }

  flowAt(node: number): Steps<Gaussian> {
    return multiplyGaussian(this.derivatives[node], this.values[node], this.budget);
  }

  slopeAt(node: number): Steps<Gaussian> {
    return multiplyGaussian(this.derivatives[node], this.leaves.unitOf?.(this.graph.labels[node]) ?? 1n, this.budget);
  }

  draw(node: number, random: Random): number {
    const { values } = this;
    const { starts, children } = this.graph;
    let k = starts[node];
    for (let left = randomBelow(asReal(values[node]), random); (left -= asReal(values[children[k]])) >= 0n;) k++;
    return children[k];
  }

  private *gatherLong(node: number): Steps {
    this.values[node] = yield* longValue(node, this.graph, this.values, this.cost, this.budget);
  }

  /**
   * An or-node hands its derivative to each child. An and-node hands each its own flow over the child's value or, where that
   * value is 0, its derivative times the siblings' values.
   */
  private *handDown(node: number, derivative: Gaussian): Steps {
    const { values, derivatives, budget } = this;
    const { kinds, starts, children } = this.graph;
    const isAnd = kinds[node] === AND;
    const flow = isAnd ? yield* multiplyGaussian(derivative, values[node], budget) : 0n;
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
      if (budget.spend(this.cost)) yield;
    }
  }
}

/** Of an inner node, at once. */
export function shortValue(
  node: number,
  { kinds, starts, children }: Graph,
  values: readonly Gaussian[],
  cost: number,
  budget: Budget,
): Gaussian {
  const [from, to] = [starts[node], starts[node + 1]];
  if (from === to) return kinds[node] === AND ? 1n : 0n;
  budget.work += cost * (to - from);
  let value = values[children[from]];
  if (kinds[node] !== AND) for (let k = from + 1; k < to; k++) value = plus(value, values[children[k]]);
  else for (let k = from + 1; k < to; k++) value = timesShort(value, values[children[k]]);
  return value;
}

export function* longValue(
  node: number,
  { kinds, starts, children }: Graph,
  values: readonly Gaussian[],
  cost: number,
  budget: Budget,
): Steps<Gaussian> {
  const parts: Gaussian[] = [];
  for (let k = starts[node]; k < starts[node + 1]; k++)
    if (kinds[node] !== AND || values[children[k]] !== 1n) parts.push(values[children[k]]);
  budget.work += starts[node + 1] - starts[node];
  if (kinds[node] === AND) return yield* productOf(parts, budget);
  let sum: Gaussian = 0n;
  for (const part of parts) {
    sum = plus(sum, part);
    if (budget.spend(cost)) yield;
  }
  return sum;
}
