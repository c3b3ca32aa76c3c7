import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { shownVariables } from '../formula/formula.js';
import { orderedWeights } from '../formula/ordered-weights.js';
import { noTotalFor } from '../circuit/evaluate.js';
import { ONE, Rational } from '../numbers/rational.js';
import { isQuery, vocabularyOf, type Input } from './input.js';

/** Importance and cut sets take the formula for a top event, and its shown variables for independent basic events. */
export function refuseTables(input: Input, wanted: string): void {
  if (isQuery(input) ? !input.circuit.vocabulary.distribution?.parameters : input.tables === undefined) return;
  throw new InputError(
    `a network has no ${wanted}, since its variables are no independent events; ask for its marginals`,
  );
}

/** By shown variable: the share of its true literal in the weight of both. */
export function* eventProbabilities(input: Input, wanted: string, budget: Budget): Steps<Map<number, Rational>> {
  const vocabulary = vocabularyOf(input);
  const weights = yield* orderedWeights(vocabulary, `find ${wanted}`, budget);
  const probabilities = new Map<number, Rational>();
  yield* budget.each(shownVariables(vocabulary), 500, (variable) => {
    const [positive, negative] = [weights?.get(variable) ?? ONE, weights?.get(-variable) ?? ONE];
    const [part, rest] = [positive.numerator * negative.denominator, negative.numerator * positive.denominator];
    if (part + rest === 0n) throw noTotalFor(wanted, true);
    probabilities.set(
      variable,
      part + rest === positive.denominator * negative.denominator ? positive : new Rational(part, part + rest),
    );
  });
  return probabilities;
}
