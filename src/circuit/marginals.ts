import type { Budget, Steps } from '../formula/budget.js';
import { shownVariables } from '../formula/formula.js';
import { abs } from '../formula/integers.js';
import { coprime, type Rational } from '../formula/rational.js';
import { evaluateNonZero, type Query } from './evaluate.js';
import { AND, LITERAL } from './graph.js';

export interface Marginal {
  readonly variable: number;
  readonly name?: string;
  /** The count, or the weight, of the models in which the variable is true. */
  readonly value: Rational;
  /** `value` over the total, as the nearest double. */
  readonly probability: number;
}

export interface Marginals {
  readonly total: Rational;
  /** The shown variables, ascending. */
  readonly variables: readonly Marginal[];
}

/**
 * All marginals in one backward pass (Darwiche, 2003). A node's derivative times its value is its flow: the weight of
 * the models that pass through it. An or-node hands its derivative to each child. An and-node hands each the flow over
 * the child's value or, where that value is 0, its derivative times the siblings' values.
 */
export function* marginalsOf(query: Query, budget: Budget): Steps<Marginals> {
  const { graph, vocabulary } = query.circuit;
  const { kinds, labels, starts, children } = graph;
  const evaluation = yield* evaluateNonZero(query, 'probabilities', budget);
  const { values, total, cost } = evaluation;
  const derivatives = new Array<bigint>(kinds.length).fill(0n);
  const flows = new Map<number, bigint>();
  derivatives[kinds.length - 1] = 1n;
  for (let node = kinds.length - 1; node >= 0; node--) {
    const derivative = derivatives[node];
    derivatives[node] = 0n;
    if (derivative === 0n) continue;
    const isAnd = kinds[node] === AND;
    const flow = isAnd ? derivative * values[node] : 0n;
    if (kinds[node] === LITERAL) flows.set(labels[node], derivative * values[node]);
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      const value = values[children[k]];
      if (!isAnd) derivatives[children[k]] += derivative;
      else if (value !== 0n) derivatives[children[k]] += value === 1n ? flow : flow / value;
      else
        derivatives[children[k]] += timesSiblings(
          derivative,
          children.subarray(starts[node], starts[node + 1]),
          children[k],
          values,
        );
      if (budget.spend(cost)) yield;
    }
  }
  const variables: Marginal[] = [];
  for (const variable of shownVariables(vocabulary)) {
    const flow = flows.get(variable) ?? 0n;
    // Only the quotient is used, so the fraction need not be reduced.
    const probability = coprime(total < 0n ? -flow : flow, abs(total)).toNumber();
    variables.push({ variable, name: vocabulary.names.get(variable), value: evaluation.unscale(flow), probability });
    if (budget.spend(100 * cost)) yield;
  }
  return { total: evaluation.unscale(total), variables };
}

function timesSiblings(factor: bigint, siblings: Int32Array, child: number, values: readonly bigint[]): bigint {
  if (siblings.some((sibling) => sibling !== child && values[sibling] === 0n)) return 0n;
  return siblings.reduce((result, sibling) => (sibling === child ? result : result * values[sibling]), factor);
}
