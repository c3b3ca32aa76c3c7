import type { Budget, Steps } from '../base/budget.js';
import { InputError, quote } from '../base/errors.js';
import { oneMinus } from '../numbers/complex.js';
import { Rational } from '../numbers/rational.js';
import { shownMarks, shownVariables, type CheckedFormula, type Distribution, type Vocabulary } from './formula.js';
import { describeLiteral, type Scope } from './names.js';
import { weightMap, type Weights } from './weights.js';

type Weighed = Pick<CheckedFormula, 'distribution' | 'weights' | 'tables'>;

/** The variables that a user may name: all but the parameters. */
export function ownScope({ variables, names, aliases, distribution }: Scope & { distribution?: Distribution }): Scope {
  return { variables: variables - (distribution?.parameters ?? 0), names, aliases };
}

/** The variables that marginals, samples and cubes speak of, ascending: all that can be, unless the user has chosen some. */
export function reportedVariables(
  vocabulary: Vocabulary,
  chosen?: readonly number[],
): Iterable<number> & ArrayLike<number> {
  const shown = chosen && vocabulary.projection && shownMarks(vocabulary);
  const hidden = chosen?.find((variable) => shown?.[variable] === 0);
  if (hidden !== undefined)
    throw new InputError(`cannot report ${describeLiteral(hidden, vocabulary.names)}: the projection hides it`);
  const projection = chosen ?? vocabulary.distribution?.reported ?? vocabulary.projection;
  return shownVariables({ variables: ownScope(vocabulary).variables, projection });
}

/** For whatever has no use for a choice of variables to report. */
export function refuseReported({ distribution }: Vocabulary): void {
  if (distribution?.reported === undefined) return;
  throw new InputError(
    'on a fault tree or a network, a projection (--project) only chooses the variables that marginals and sample report',
  );
}

/** Whether the weights are the probabilities of independent events, as in a fault tree. A network has tables instead. */
export function hasEvents({ distribution, weights, tables }: Weighed): boolean {
  if (distribution?.parameters !== 0 || tables !== undefined) return false;
  return weights?.get(1) !== undefined || (distribution.missing?.length ?? 0) > 0;
}

/** Call before the weights are used. An event without a probability would count as if both its literals weighed 1. */
export function refuseMissing({
  distribution,
  weights,
  names,
}: Pick<Vocabulary, 'distribution' | 'weights' | 'names'>): void {
  const gap = weights && distribution?.missing?.find(({ variable }) => weights.get(variable) === undefined);
  if (gap === undefined) return;
  const name = quote(names.get(gap.variable) ?? `${gap.variable}`);
  const advice = 'give it by --weights or in a further file, or count the failing states with --task mc';
  throw new InputError(`the basic event ${name} has no probability; ${advice}`, gap);
}

/**
 * New weights take the place of all the old. But a distribution keeps those of the variables that they leave out, and
 * beside an event's probability p the other literal weighs 1 - p.
 */
export function* replaceWeights(formula: Weighed, weights: Weights, budget: Budget): Steps<Weights> {
  const { distribution, weights: old } = formula;
  if (distribution === undefined) return weights;
  const merged = weightMap(weights.isComplex || old?.isComplex);
  yield* budget.each(old ?? [], 50, ([literal, weight]) => {
    if ((weights.get(literal) ?? weights.get(-literal)) === undefined) merged.set(literal, weight);
  });
  yield* budget.each(weights, 50, ([literal, weight]) => {
    merged.set(literal, weight);
    if (!hasEvents(formula) || weights.get(-literal) !== undefined) return;
    const other = oneMinus(weight);
    if (other instanceof Rational && (other.numerator < 0n || other.numerator > other.denominator))
      throw new InputError(`weights: only literal ${literal} has a weight, and it is outside [0, 1]; weigh both`);
    merged.set(-literal, other);
  });
  return merged;
}
