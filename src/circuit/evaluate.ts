import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { isComplex } from '../formula/weights.js';
import { ExactValuation } from './exact.js';
import { FloatValuation } from './floating.js';
import { findLive, type Query } from './query.js';
import { ascend, totalOf, type Valuation } from './valuation.js';

/** Takes an answer from the values of the nodes. It gives nothing only where too few digits are certain. */
type Reader<R> = <N>(valuation: Valuation<N>) => Steps<R | undefined>;

/** In floating point if that is wanted and gives enough digits, and else exactly. */
export function* evaluate<R>(query: Query, float: boolean, read: Reader<R>, budget: Budget): Steps<R> {
  if (float && !isComplex(query)) {
    const answer = yield* read(yield* ascend(yield* FloatValuation.of(query, budget), budget));
    if (answer !== undefined) return answer;
  }
  return (yield* read(yield* ascend(yield* ExactValuation.of(query, float, budget), budget))) as R;
}

/** Probabilities and samples need a total to divide by. */
export function* refuseZeroTotal<N>(query: Query, valuation: Valuation<N>, wanted: string, budget: Budget): Steps {
  if (!valuation.readout.isZero(totalOf(valuation))) return;
  const satisfiable = (yield* findLive(query, budget)).at(-1) === 1;
  throw noTotalFor(wanted, satisfiable);
}

export function noTotalFor(wanted: string, satisfiable: boolean): InputError {
  if (satisfiable) return new InputError(`there are no ${wanted}: the total weight is 0`);
  return new NoModelError(`there are no ${wanted}: there is no model`);
}

/** Whoever knows the user's assumptions catches it, and names those that contradict each other. */
export class NoModelError extends InputError {}
