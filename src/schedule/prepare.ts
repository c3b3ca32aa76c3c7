import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { HIDDEN, withoutDefinitions, type Problem, type Reduction } from '../formula/problem.js';
import { Decomposer, type Decomposition } from '../order/decomposer.js';
import { withOrTrees } from '../simplify/or-trees.js';
import { simplify, type Effort } from '../simplify/simplify.js';
import { PARAMETERS } from './parameters.js';

export function unreduced(problem: Problem): Reduction {
  return { problem, factor: [], fixed: new Int32Array(0), removals: [] };
}

export function* simplifyFurther(earlier: Reduction, effort: Effort, context: Context): Steps<Reduction> {
  if (!context.techniques.simplify || earlier.problem.variables === 0) return earlier;
  const { problem, factor, fixed, removals } = yield* simplify(earlier.problem, effort, context);
  const allFixed = new IntList();
  allFixed.append(earlier.fixed);
  allFixed.append(fixed);
  return {
    problem,
    factor: earlier.factor.concat(factor),
    fixed: allFixed.view(),
    removals: earlier.removals.concat(removals),
  };
}

/**
 * The last rewrite before a search. Blocking and deciding compete for the defined variables, and blocking may undo
 * definitions, so no later round starts from the result.
 */
export function* readyForSearch(
  reduction: Reduction,
  decideDefined: boolean,
  keepModels: boolean,
  context: Context,
): Steps<Reduction> {
  const settled = decideDefined ? reduction : { ...reduction, problem: withoutDefinitions(reduction.problem) };
  return settled.problem.roles.includes(HIDDEN, 1)
    ? yield* simplifyFurther(settled, { work: 'blocking', keepModels }, context)
    : settled;
}

export function* simplifyThoroughly(problem: Problem, context: Context, keepModels = false): Steps<Reduction> {
  let reduction = unreduced(yield* withOrTrees(problem, context.budget));
  for (const work of PARAMETERS.thoroughSimplifying)
    reduction = yield* simplifyFurther(reduction, { work: context.scaled(work), keepModels, sweep: true }, context);
  return yield* readyForSearch(reduction, context.techniques.decideDefined, keepModels, context);
}

export function* decomposeThoroughly(problem: Problem, context: Context): Steps<Decomposition | undefined> {
  if (!context.techniques.decomposition) return undefined;
  return yield* (yield* Decomposer.of(problem, context)).improve(context.scaled(PARAMETERS.thoroughDecomposing));
}
