import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { HIDDEN, withoutDefinitions, type Problem } from '../formula/problem.js';
import { Decomposer, type Decomposition } from '../order/decomposer.js';
import { rankVertices } from '../order/ranks.js';
import type { Simplified } from '../simplify/renumber.js';
import { simplify, type Effort } from '../simplify/simplify.js';

/** A simplified problem, with all that was taken out of the first one, and the branching priority by variable. */
export interface Plan extends Simplified {
  readonly priority: Float64Array;
}

/** How closely the search follows the decomposition. */
export type Guidance = 'weighed' | 'strict' | 'none';

/** The work for each technique, pass by pass, where there is no search to say how much is enough. */
const THOROUGH_WORK = [3e6, 30e6];
const THOROUGH_DECOMPOSITION_WORK = 100e6;
/** A priority that no frequency or activity outweighs. */
const STRICT_PRIORITY = 1e7;
const PRIORITY_WEIGHT = 100;

export function unsimplified(problem: Problem): Simplified {
  return { problem, factor: [], fixed: new Int32Array(0) };
}

export function* simplifyFurther(earlier: Simplified, effort: Effort, context: Context): Steps<Simplified> {
  if (!context.techniques.simplify || earlier.problem.variables === 0) return earlier;
  const { problem, factor, fixed } = yield* simplify(earlier.problem, effort, context);
  const allFixed = new IntList();
  allFixed.append(earlier.fixed);
  allFixed.append(fixed);
  return { problem, factor: earlier.factor.concat(factor), fixed: allFixed.view() };
}

/**
 * The last rewrite before a search. Blocking and deciding compete for the defined variables, and blocking may undo
 * definitions, so no later round starts from the result.
 */
export function* readyForSearch(
  simplified: Simplified,
  decideDefined: boolean,
  keepModels: boolean,
  context: Context,
): Steps<Simplified> {
  const settled = decideDefined ? simplified : { ...simplified, problem: withoutDefinitions(simplified.problem) };
  return settled.problem.roles.includes(HIDDEN, 1)
    ? yield* simplifyFurther(settled, { work: 'blocking', keepModels }, context)
    : settled;
}

export function* simplifyThoroughly(problem: Problem, context: Context): Steps<Simplified> {
  let simplified = unsimplified(problem);
  for (const work of THOROUGH_WORK)
    simplified = yield* simplifyFurther(simplified, { work: context.scaled(work), keepModels: false }, context);
  return yield* readyForSearch(simplified, context.techniques.decideDefined, false, context);
}

export function* prepareThoroughly(problem: Problem, context: Context): Steps<Plan> {
  const simplified = yield* simplifyThoroughly(problem, context);
  const decomposer = context.techniques.decomposition ? yield* Decomposer.of(simplified.problem, context) : undefined;
  const decomposition = decomposer && (yield* decomposer.improve(context.scaled(THOROUGH_DECOMPOSITION_WORK)));
  return yield* planFor(simplified, decomposition, 'weighed', context);
}

/** The narrower a decomposition is beside the number of variables, the more it weighs (Korhonen and Järvisalo, 2021). */
export function* planFor(
  simplified: Simplified,
  decomposition: Decomposition | undefined,
  guidance: Guidance,
  context: Context,
): Steps<Plan> {
  const { variables, roles } = simplified.problem;
  const priority = new Float64Array(variables + 1);
  if (decomposition !== undefined && guidance !== 'none') {
    const ranks = yield* rankVertices(decomposition, context.budget);
    let [decidable, deepest] = [1, 1];
    for (let v = 1; v <= variables; v++) {
      if (roles[v] === HIDDEN) continue;
      decidable++;
      deepest = Math.max(deepest, ranks[v]);
    }
    const weighed = (PRIORITY_WEIGHT * Math.exp(decidable / Math.max(1, decomposition.width))) / decidable;
    const weight = guidance === 'strict' ? STRICT_PRIORITY : Math.min(STRICT_PRIORITY, weighed);
    for (let v = 1; v <= variables; v++) priority[v] = (-weight * ranks[v]) / deepest;
  }
  return { ...simplified, priority };
}
