// What is certain about a split while some of its jobs have no result.
import type { Budget, Steps } from '../base/budget.js';
import type { Known } from '../base/errors.js';
import { encode } from '../formula/encode.js';
import type { CheckedFormula } from '../formula/formula.js';
import { asReal, isReal, type Gaussian } from '../numbers/gaussian.js';
import { logOf } from '../numbers/logs.js';
import { scalingOf } from '../tasks/count.js';
import { addBounds, atMost, exactly, logWeightsOf, multiplyBounds, type Bounds } from '../values/bounds.js';
import { Certainty, logOfScaling } from '../values/certainty.js';
import type { JobResult, Recipe } from './split.js';

/** An upper bound of Infinity says that the value may be negative. */
export function* boundsOfJob(job: CheckedFormula, budget: Budget): Steps<Bounds> {
  const encoding = yield* encode(job, budget);
  if ((yield* scalingOf(encoding, job, budget)).isSigned) return atMost(Infinity);
  return atMost((yield* logWeightsOf(encoding.problem, budget)).whole + logOfScaling(encoding));
}

/** `jobs` has each job's result, or else its bounds. */
export function* knownOfSplit(recipe: Recipe, jobs: readonly (JobResult | Bounds)[], budget: Budget): Steps<Known> {
  let isSigned = recipe.complex === true;
  const ofValue = (value: Gaussian): Bounds => {
    isSigned ||= !isReal(value) || value < 0n;
    return exactly(isReal(value) ? logOf(value) : 0);
  };
  const values: Bounds[] = [];
  yield* budget.each(recipe.nodes, 200, (node) => {
    if (typeof node === 'number') {
      const job = jobs[node];
      isSigned ||= 'upper' in job && job.upper === Infinity;
      return values.push('upper' in job ? job : ofValue(job.value));
    }
    const terms = node.map(({ factor, nodes }) =>
      nodes.map((own) => values[own]).reduce(multiplyBounds, ofValue(factor)),
    );
    return values.push(terms.reduce(addBounds, exactly(-Infinity)));
  });
  const denominator = recipe.denominator.map(([base, exponent]) => [asReal(base), exponent] as const);
  const certainty = new Certainty();
  certainty.listener({ factor: [], denominator, isSigned, isWhole: denominator.length === 0 })(
    values[values.length - 1],
  );
  return certainty.known;
}
