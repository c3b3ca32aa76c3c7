import type { Budget, Steps } from '../base/budget.js';
import { InputError, type Place } from '../base/errors.js';
import { shownMarks, shownVariables, type Vocabulary } from '../formula/formula.js';
import { describeLiteral } from '../formula/names.js';
import { scalePair } from '../formula/scaling.js';
import { isComplex } from '../formula/weights.js';
import { unscaled, type Scalar } from '../numbers/complex.js';
import { magnitude, multiplyGaussian, plus, productOf, type Gaussian } from '../numbers/gaussian.js';
import { bitLength } from '../numbers/integers.js';
import { Factors } from '../numbers/powers.js';
import { ONE } from '../numbers/rational.js';
import type { Circuit } from './circuit.js';
import { AND, LITERAL, type Graph } from './graph.js';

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
export function excludedBy({ circuit: { vocabulary }, assumptions }: Query, place?: Place): Set<number> {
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
  const values: Gaussian[] = [];
  const factors: Gaussian[] = [];
  for (let node = 0; node < kinds.length; node++) {
    if (kinds[node] !== LITERAL) values.push(yield* valueOf(node, graph, values, factors, cost, budget));
    else values.push(excluded.has(labels[node]) ? 0n : (scaled.get(labels[node]) ?? 1n));
    if (budget.spend(5)) yield;
  }
  return { values, total: values[kinds.length - 1], cost, unscale };
}

/** For a query that only adds assumptions to an earlier one. Only the nodes above those are computed again. */
export function* reevaluate(query: Query, earlier: Evaluation, budget: Budget): Steps<Evaluation> {
  const { graph } = query.circuit;
  const { kinds, labels, starts, children } = graph;
  const excluded = excludedBy(query);
  budget.reserve(9 * kinds.length);
  const [values, changed, factors] = [earlier.values.slice(), new Uint8Array(kinds.length), new Array<Gaussian>()];
  for (let node = 0; node < kinds.length; node++) {
    let k = starts[node];
    while (k < starts[node + 1] && changed[children[k]] === 0) k++;
    if (k < starts[node + 1]) values[node] = yield* valueOf(node, graph, values, factors, earlier.cost, budget);
    else if (kinds[node] === LITERAL && excluded.has(labels[node])) values[node] = 0n;
    else {
      if (budget.spend(1 + k - starts[node])) yield;
      continue;
    }
    changed[node] = 1;
  }
  return { ...earlier, values, total: values[kinds.length - 1] };
}

/** Of an inner node. `factors` is scratch space. */
function* valueOf(
  node: number,
  { kinds, starts, children }: Graph,
  values: readonly Gaussian[],
  factors: Gaussian[],
  cost: number,
  budget: Budget,
): Steps<Gaussian> {
  budget.work += starts[node + 1] - starts[node];
  if (kinds[node] === AND) {
    let count = 0;
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      if (values[children[k]] === 0n) return 0n;
      if (values[children[k]] !== 1n) factors[count++] = values[children[k]];
    }
    return count === 1 ? factors[0] : yield* productOf(factors, budget, count);
  }
  let sum: Gaussian = 0n;
  for (let k = starts[node]; k < starts[node + 1]; k++) {
    sum = plus(sum, values[children[k]]);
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
