import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { noTotalFor } from '../circuit/evaluate.js';
import type { Gradient } from '../circuit/gradient.js';
import { findLive } from '../circuit/query.js';
import type { EventImportance, Importance } from '../formula/analyses.js';
import { weightMap } from '../formula/weights.js';
import { complement, nearestDouble, type Fraction } from '../numbers/rational.js';
import { toQuery } from './compile.js';
import { eventProbabilities, refuseTables } from './events.js';
import { findGradient } from './gradient.js';
import type { Input, ReportSettings } from './input.js';

const WANTED = 'importance measures';

/**
 * The two derivatives of an event are the probability of the top event with it and without it. They are exact, since
 * they may agree in all the digits of a double, and the measures need their difference.
 */
export function* findImportance(input: Input, { report }: ReportSettings, context: Context): Steps<Importance> {
  const { budget } = context;
  refuseTables(input, WANTED);
  const [probabilities, weights] = [yield* eventProbabilities(input, WANTED, budget), weightMap()];
  yield* budget.each(probabilities, 50, ([variable, own]) =>
    weights.set(variable, own).set(-variable, complement(own)),
  );
  const query = { ...(yield* toQuery(input, context)), weights };
  const { total, variables } = (yield* findGradient(query, { report }, context)) as Gradient;
  if (total.numerator === 0n) throw noTotalFor(WANTED, (yield* findLive(query, budget)).at(-1) === 1);
  const events: EventImportance[] = [];
  yield* budget.each(variables, 2000, ({ variable, name, positive, negative }) => {
    const probability = probabilities.get(variable) as Fraction;
    const difference = {
      numerator: positive.numerator * negative.denominator - negative.numerator * positive.denominator,
      denominator: positive.denominator * negative.denominator,
    };
    events.push({
      variable,
      name,
      probability: nearestDouble(probability),
      birnbaum: nearestDouble(difference),
      criticality: quotient([probability, difference], total),
      diagnosis: quotient([probability, positive], total),
      achievement: quotient([positive], total),
      reduction: negative.numerator === 0n ? Infinity : quotient([total], negative),
    });
  });
  return { total, events: events.sort((a, b) => b.criticality - a.criticality || 0) };
}

function quotient(factors: readonly Fraction[], divisor: Fraction): number {
  const sign = divisor.numerator < 0n ? -1n : 1n;
  return nearestDouble({
    numerator: factors.reduce((product, own) => product * own.numerator, sign * divisor.denominator),
    denominator: factors.reduce((product, own) => product * own.denominator, sign * divisor.numerator),
  });
}
