import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { CubeCounter } from '../engines/cubes/controlled.js';
import { HIDDEN, type Reduction } from '../formula/problem.js';
import { isNumeric } from '../values/algebra.js';
import type { ValueType } from '../values/value-types.js';
import { Attempt, type Solution } from './attempt.js';

/** Of the round's search: what the trial gets before its end must be in sight. */
const PATIENCE_SHARE = 0.02;

/**
 * Where a few hidden witnesses serve nearly all values of the shown variables, a few cubes cover the models, however
 * tangled the hidden part is. The search would go through those values one by one.
 */
export function* tryCubes<T>(
  reduction: Reduction,
  type: ValueType<T>,
  searchWork: number,
  context: Context,
): Steps<Solution<T> | undefined> {
  const { problem } = reduction;
  const { cubeTrials, engine } = context.techniques;
  if (!cubeTrials || engine !== 'auto' || !problem.roles.includes(HIDDEN, 1)) return undefined;
  const algebra = yield* type.algebraFor(problem, context.budget);
  if (!isNumeric(algebra)) return undefined;
  const attempt = new Attempt(reduction, yield* CubeCounter.of(problem, algebra, context), 'cubes', context);
  for (;;) {
    const solution = yield* attempt.run(PATIENCE_SHARE * searchWork);
    if (solution !== undefined || attempt.work + attempt.remaining > searchWork) return solution;
  }
}
