import type { Budget, Steps } from '../base/budget.js';
import { InputError, type Place } from '../base/errors.js';
import { filled } from '../base/int-list.js';
import { shownMarks, shownVariables, type Vocabulary } from '../formula/formula.js';
import { describeLiteral } from '../formula/names.js';
import { scalePair } from '../formula/scaling.js';
import { isComplex } from '../formula/weights.js';
import { unscaled, type Scalar } from '../numbers/complex.js';
import { magnitude, multiplyGaussian, plus, productOf, timesShort, type Gaussian } from '../numbers/gaussian.js';
import { bitLength } from '../numbers/integers.js';
import { Factors } from '../numbers/powers.js';
import { ONE } from '../numbers/rational.js';
import type { Circuit } from './circuit.js';
import { AND, LITERAL, type Graph } from './graph.js';

/** That of values of about 8,000 bits, up to which a running product is as good as a balanced one. */
export const SHORT_COST = 36;

/** A question to a circuit. */
export interface Query {
  readonly circuit: Circuit;
  readonly assumptions: readonly number[];
  readonly weights: Vocabulary['weights'];
}

export interface Evaluation {
  /** By node: the weight of its models, scaled to an integer. */
  readonly values: Gaussian[];
  /** The root's value. */
  readonly total: Gaussian;
  /** About the work of one addition of values. */
  readonly cost: number;
  /** The true weight for a scaled one over all shown variables, with the multiplier. */
  unscale(value: Gaussian): Steps<Scalar>;
}

/** The literals that the assumptions rule out. */
export function excludedBy({ circuit, assumptions }: Query, place?: Place): Set<number> {
  const { vocabulary } = circuit;
  const shown = assumptions.length > 0 && vocabulary.projection ? shownMarks(vocabulary) : undefined;
  const hidden = assumptions.find((literal) => shown?.[Math.abs(literal)] === 0);
  if (hidden !== undefined) {
    const name = describeLiteral(hidden, vocabulary.names);
    throw new InputError(
      `cannot assume ${name}: the circuit was compiled without that hidden variable; assume it on the CNF`,
      place,
    );
  }
  return new Set(assumptions.map((literal) => -literal));
}

/** By node: whether it has a model under the assumptions, whatever that weighs. */
export function* findLive(query: Query, budget: Budget): Steps<Uint8Array> {
  const { kinds, labels, starts, children } = query.circuit.graph;
  const excluded = excludedBy(query);
  const live = new Uint8Array(kinds.length);
  for (let node = 0; node < kinds.length; node++) {
    const size = starts[node + 1] - starts[node];
    let count = 0;
    for (let k = starts[node]; k < starts[node + 1]; k++) count += live[children[k]];
    if (kinds[node] === LITERAL ? !excluded.has(labels[node]) : kinds[node] === AND ? count === size : count > 0)
      live[node] = 1;
    if (budget.spend(size)) yield;
  }
  return live;
}

/** One pass from the leaves up. Nothing is divided, so weights may be zero or cancel. */
export function* evaluate(query: Query, budget: Budget): Steps<Evaluation> {
  const { graph, vocabulary } = query.circuit;
  const { kinds, labels } = graph;
  const excluded = excludedBy(query);
  const denominator = new Factors(budget);
  const scaled = new Map<number, Gaussian>();
  let bits = vocabulary.projection?.length ?? vocabulary.variables;
  budget.phase = 'evaluating';
  denominator.include(vocabulary.multiplier.denominator);
  for (const variable of query.weights === undefined ? [] : shownVariables(vocabulary)) {
    const [positive, negative, scale] = yield* scalePair(
      query.weights?.get(variable) ?? ONE,
      query.weights?.get(-variable) ?? ONE,
      budget,
    );
    scaled.set(variable, positive).set(-variable, negative);
    denominator.include(scale);
    bits += bitLength(magnitude(positive) | magnitude(negative));
    if (budget.spend(100)) yield;
  }
  const cost = 5 + bits / 256;
  function* unscale(value: Gaussian): Steps<Scalar> {
    const multiplied = yield* multiplyGaussian(value, vocabulary.multiplier.numerator, budget);
    return yield* unscaled(multiplied, denominator.powers, isComplex(query), budget);
  }
  const values = filled<Gaussian>(kinds.length, 0n);
  for (let node = 0; node < kinds.length; node++) {
    if (kinds[node] === LITERAL) values[node] = excluded.has(labels[node]) ? 0n : (scaled.get(labels[node]) ?? 1n);
    else if (cost <= SHORT_COST) values[node] = shortValue(node, graph, values, cost, budget);
    else values[node] = yield* longValue(node, graph, values, cost, budget);
    if (budget.spend(5)) yield;
  }
  return { values, total: values[kinds.length - 1], cost, unscale };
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

/** Probabilities and samples need a total to divide by. */
export function* evaluateNonZero(query: Query, wanted: string, budget: Budget): Steps<Evaluation> {
  const evaluation = yield* evaluate(query, budget);
  if (evaluation.total !== 0n && query.circuit.vocabulary.multiplier.numerator !== 0n) return evaluation;
  const satisfiable = (yield* findLive(query, budget)).at(-1) === 1;
  throw new InputError(`there are no ${wanted}: ${satisfiable ? 'the total weight is 0' : 'there is no model'}`);
}
