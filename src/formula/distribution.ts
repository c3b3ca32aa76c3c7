import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { shownVariables, type Distribution, type Vocabulary } from './formula.js';
import type { Scope } from './names.js';
import { weightMap, type Weights } from './weights.js';

/** The variables that a user may name: all but the parameters. */
export function ownScope({ variables, names, aliases, distribution }: Scope & { distribution?: Distribution }): Scope {
  return { variables: variables - (distribution?.parameters ?? 0), names, aliases };
}

/** The variables that marginals, samples and cubes speak of, ascending. */
export function reportedVariables(vocabulary: Vocabulary): Iterable<number> & ArrayLike<number> {
  const projection = vocabulary.distribution?.reported ?? vocabulary.projection;
  return shownVariables({ variables: ownScope(vocabulary).variables, projection });
}

/** For whatever has no use for a choice of variables to report. */
export function refuseReported({ distribution }: Vocabulary): void {
  if (distribution?.reported === undefined) return;
  throw new InputError(
    'on a fault tree or a network, a projection (--project) only chooses the variables that marginals and sample report',
  );
}

/** New weights take the place of all the old. But a distribution keeps those of the variables that they leave out. */
export function* replaceWeights(
  { distribution, weights: old }: Pick<Vocabulary, 'distribution' | 'weights'>,
  weights: Weights,
  budget: Budget,
): Steps<Weights> {
  if (distribution === undefined) return weights;
  const merged = weightMap(weights.isComplex || old?.isComplex);
  yield* budget.each(old ?? [], 50, ([literal, weight]) => {
    if ((weights.get(literal) ?? weights.get(-literal)) === undefined) merged.set(literal, weight);
  });
  yield* budget.each(weights, 50, ([literal, weight]) => merged.set(literal, weight));
  return merged;
}
