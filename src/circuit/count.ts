import type { Steps } from '../base/budget.js';
import type { Meters } from '../base/context.js';
import { taskOf } from '../formula/formula.js';
import type { Answer } from '../formula/result.js';
import type { Scalar } from '../numbers/complex.js';
import type { Gaussian } from '../numbers/gaussian.js';
import { bundleLeaves } from './bundle.js';
import { Circuit } from './circuit.js';
import { evaluate, excludedBy, findLive, type Evaluation, type Query } from './evaluate.js';
import { Reevaluator } from './reevaluate.js';

export function* countCircuit(query: Query, meters: Meters): Steps<Answer<Scalar>> {
  const evaluation = yield* evaluate(query, meters.budget);
  return yield* answerFor(query, evaluation.total, evaluation, meters);
}

/** Counts one circuit under one list of further assumptions after another. */
export class CircuitCounter {
  private constructor(
    private readonly query: Query,
    private readonly evaluation: Evaluation,
    private readonly reevaluator: Reevaluator,
    private readonly meters: Meters,
  ) {}

  static *of(given: Query, meters: Meters): Steps<CircuitCounter> {
    const { graph, vocabulary } = given.circuit;
    const query = { ...given, circuit: new Circuit(yield* bundleLeaves(graph, meters.budget), vocabulary) };
    const evaluation = yield* evaluate(query, meters.budget);
    const reevaluator = yield* Reevaluator.of(query.circuit.graph, evaluation, meters.budget);
    return new CircuitCounter(query, evaluation, reevaluator, meters);
  }

  under(assumptions: readonly number[]): Query {
    return { ...this.query, assumptions: this.query.assumptions.concat(assumptions) };
  }

  *answer(assumptions: readonly number[]): Steps<Answer<Scalar>> {
    const { evaluation, meters } = this;
    const query = this.under(assumptions);
    return yield* answerFor(query, yield* this.reevaluator.without(excludedBy(query)), evaluation, meters);
  }
}

function* answerFor(
  query: Query,
  total: Gaussian,
  evaluation: Evaluation,
  { budget, statistics }: Meters,
): Steps<Answer<Scalar>> {
  const { circuit, weights } = query;
  // Only weights can make a total of 0 out of some models.
  const satisfiable = total !== 0n || (weights !== undefined && (yield* findLive(query, budget)).at(-1) === 1);
  const task = taskOf({ ...circuit.vocabulary, weights });
  return { task, satisfiable, value: yield* evaluation.unscale(total), statistics };
}
