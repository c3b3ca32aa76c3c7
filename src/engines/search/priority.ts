import type { Budget, Steps } from '../../base/budget.js';
import { HIDDEN, isMaximized, type Problem } from '../../formula/problem.js';
import type { Decomposition } from '../../order/decomposer.js';
import { rankVertices } from '../../order/ranks.js';

/** How closely the search follows the decomposition. */
export type Guidance = 'weighed' | 'strict' | 'none';

export interface Guide {
  readonly decomposition: Decomposition | undefined;
  readonly guidance: Guidance;
}

/** A priority that no frequency or activity outweighs. */
const STRICT_PRIORITY = 1e7;
/** A maximum is right only above all sums. To outweigh this, activity would need a trillion conflicts in a row. */
const MAXIMIZED_PRIORITY = 2 ** 44;
const PRIORITY_WEIGHT = 100;

/**
 * By variable: what is added to its branching score. The narrower a decomposition is beside the number of variables, the
 * more it weighs (Korhonen and Järvisalo, 2021).
 */
export function* prioritiesFor(
  problem: Problem,
  { decomposition, guidance }: Guide,
  budget: Budget,
): Steps<Float64Array> {
  const { variables, roles } = problem;
  const priority = new Float64Array(variables + 1);
  for (let v = 1; v <= variables; v++) if (isMaximized(problem, v)) priority[v] = MAXIMIZED_PRIORITY;
  if (decomposition === undefined || guidance === 'none') return priority;
  const ranks = yield* rankVertices(decomposition, budget);
  let [branchable, deepest] = [1, 1];
  for (let v = 1; v <= variables; v++) {
    if (roles[v] === HIDDEN) continue;
    branchable++;
    deepest = Math.max(deepest, ranks[v]);
  }
  const weighed = (PRIORITY_WEIGHT * Math.exp(branchable / Math.max(1, decomposition.width))) / branchable;
  const weight = guidance === 'strict' ? STRICT_PRIORITY : Math.min(STRICT_PRIORITY, weighed);
  for (let v = 1; v <= variables; v++) priority[v] -= (weight * ranks[v]) / deepest;
  return priority;
}
