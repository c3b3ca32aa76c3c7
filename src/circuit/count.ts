import type { Steps } from '../base/budget.js';
import type { Meters } from '../base/context.js';
import { taskOf } from '../formula/formula.js';
import type { Answer } from '../formula/result.js';
import type { Readout } from '../values/readout.js';
import { bundleLeaves } from './bundle.js';
import { Circuit } from './circuit.js';
import { evaluate } from './evaluate.js';
import { ExactValuation } from './exact.js';
import { excludedBy, findLive, type Query } from './query.js';
import { Reevaluator } from './reevaluate.js';
import { ascend, totalOf } from './valuation.js';

/** As on a formula, `float` leaves a count without weights exact. */
export function countCircuit(query: Query, float: boolean, meters: Meters): Steps<Answer> {
  return evaluate(
    query,
    float && query.weights !== undefined,
    (valuation) => answerFor(query, totalOf(valuation), valuation.readout, meters),
    meters.budget,
  );
}

/** Counts one circuit under one list of further assumptions after another. */
export class CircuitCounter {
  /** For exact counts. It is made for the first of them. */
  private reevaluator: Reevaluator | undefined;

  private constructor(
    private readonly query: Query,
    private readonly float: boolean,
    private readonly meters: Meters,
  ) {}

  static *of(given: Query, float: boolean, meters: Meters): Steps<CircuitCounter> {
    const { graph, vocabulary } = given.circuit;
    const circuit = new Circuit(yield* bundleLeaves(graph, meters.budget), vocabulary);
    return new CircuitCounter({ ...given, circuit }, float && given.weights !== undefined, meters);
  }

  under(assumptions: readonly number[]): Query {
    return { ...this.query, assumptions: this.query.assumptions.concat(assumptions) };
  }

  *answer(assumptions: readonly number[]): Steps<Answer> {
    const { meters } = this;
    const { budget } = meters;
    const query = this.under(assumptions);
    if (this.float) return yield* countCircuit(query, true, meters);
    this.reevaluator ??= yield* Reevaluator.of(
      yield* ascend(yield* ExactValuation.of(this.query, false, budget), budget),
      budget,
    );
    const total = yield* this.reevaluator.without(excludedBy(query));
    return (yield* answerFor(query, total, this.reevaluator.base.readout, meters)) as Answer;
  }
}

function* answerFor<N>(
  query: Query,
  total: N,
  readout: Readout<N>,
  { budget, statistics }: Meters,
): Steps<Answer | undefined> {
  const value = yield* readout.read(total);
  if (value === undefined) return undefined;
  // Weights and the multiplier can make a total of 0 out of some models.
  const mayHideModels = query.weights !== undefined || query.circuit.vocabulary.multiplier.numerator === 0n;
  const satisfiable = !readout.isZero(total) || (mayHideModels && (yield* findLive(query, budget)).at(-1) === 1);
  return { task: taskOf({ ...query.circuit.vocabulary, weights: query.weights }), satisfiable, value, statistics };
}
