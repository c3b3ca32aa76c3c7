import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import type { Rational } from '../numbers/rational.js';
import { shownMarks, type Vocabulary } from './formula.js';
import { describeLiteral } from './names.js';
import type { Weights } from './weights.js';

/** For whatever compares weights or takes them as chances: the shown ones must be real, and none negative. */
export function* orderedWeights(
  vocabulary: Vocabulary,
  verb: string,
  budget: Budget,
): Steps<Weights<Rational> | undefined> {
  if (vocabulary.weights?.isComplex) throw new InputError(`cannot ${verb}: the weights are complex`);
  const weights = vocabulary.weights as Weights<Rational> | undefined;
  const shown = shownMarks(vocabulary);
  yield* budget.each(weights ?? [], 10, ([literal, { numerator }]) => {
    if (numerator >= 0n || shown[Math.abs(literal)] === 0) return;
    throw new InputError(`cannot ${verb}: literal ${describeLiteral(literal, vocabulary.names)} has a negative weight`);
  });
  return weights;
}
