import type { Steps } from '../base/budget.js';
import type { Meters } from '../base/context.js';
import { taskOf } from '../formula/formula.js';
import type { Answer } from '../formula/result.js';
import type { Scalar } from '../numbers/complex.js';
import { evaluate, findLive, reevaluate, type Evaluation, type Query } from './evaluate.js';

/** Counts one circuit, under any further assumptions. */
export class CircuitCounter {
  private constructor(
    readonly query: Query,
    private readonly evaluation: Evaluation,
    private readonly meters: Meters,
  ) {}

  static *of(query: Query, meters: Meters): Steps<CircuitCounter> {
    return new CircuitCounter(query, yield* evaluate(query, meters.budget), meters);
  }

  under(assumptions: readonly number[]): Query {
    return { ...this.query, assumptions: this.query.assumptions.concat(assumptions) };
  }

  *count(assumptions: readonly number[] = []): Steps<Answer<Scalar>> {
    const { budget, statistics } = this.meters;
    const query = this.under(assumptions);
    const { circuit, weights } = query;
    const evaluation = assumptions.length === 0 ? this.evaluation : yield* reevaluate(query, this.evaluation, budget);
    // Only weights can make a total of 0 out of some models.
    const satisfiable =
      evaluation.total !== 0n || (weights !== undefined && (yield* findLive(query, budget)).at(-1) === 1);
    const task = taskOf({ ...circuit.vocabulary, weights });
    return { task, satisfiable, value: yield* evaluation.unscale(evaluation.total), statistics };
  }
}
