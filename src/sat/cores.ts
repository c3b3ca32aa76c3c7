import type { Steps } from '../base/budget.js';
import { SATISFIABLE, UNSATISFIABLE } from './cdcl.js';
import type { Solver } from './solver.js';

/**
 * Some of the assumptions that have no model, and of which none can be spared. Gives nothing if all have a model together.
 * Past the work limit it gives what it has not ruled out, which need not be minimal.
 * It drops one at a time, and with it all that the refutation of the rest did not use (Marques-Silva and Lynce, 2011).
 */
export function* minimalCore(
  solver: Solver,
  assumptions: readonly number[],
  workLimit = Infinity,
): Steps<Set<number> | undefined> {
  const { budget } = solver.propagator.context;
  const needed: number[] = [];
  let candidates = [...new Set(assumptions)];
  for (
    let dropped: number | undefined, isFirst = true;
    isFirst || (dropped = candidates.pop()) !== undefined;
    isFirst = false
  ) {
    solver.assumeOnly(needed.concat(candidates));
    budget.work += 10 * solver.depth;
    const verdict = yield* solver.solve(Infinity, workLimit);
    if (verdict === UNSATISFIABLE) {
      const failed = solver.failedAssumptions();
      candidates = candidates.filter((literal) => failed.has(literal));
    } else if (isFirst && verdict === SATISFIABLE) return undefined;
    else if (dropped !== undefined) needed.push(dropped);
    if (budget.work >= workLimit) break;
  }
  return new Set(needed.concat(candidates));
}
