import type { Steps } from '../base/budget.js';
import { SATISFIABLE, UNSATISFIABLE } from './cdcl.js';
import { findPinned } from './flippable.js';
import type { Solver } from './solver.js';
import { TRUE } from './trail.js';

/** While models come this cheaply, each query tries to flip all candidates at once. */
const EASY_CONFLICTS = 30;

export interface BackboneSettings {
  /** On the run's meter. A candidate that is not settled by then is left out. */
  readonly workLimit?: number;
  /** The same for one candidate. */
  readonly queryWork?: number;
  /** The solver's own. With them, each model also rules out the candidates that can be flipped alone. */
  readonly clauses?: Int32Array;
  /** The model stands on the solver's trail. */
  readonly onModel?: () => void;
}

/**
 * The candidates that hold in every model under the solver's assumptions, or nothing if no model was found. No candidate
 * may be of an assumed variable. Each model that is found rules out candidates for later queries.
 */
export function* findBackbone(
  solver: Solver,
  candidates: number[],
  { workLimit = Infinity, queryWork = Infinity, clauses, onModel }: BackboneSettings = {},
): Steps<number[] | undefined> {
  const { depth, values } = solver;
  const { budget, statistics } = solver.propagator.context;
  const { phases } = solver.propagator.trail;
  const pinned = new Uint8Array(phases.length).fill(1);
  const backbone: number[] = [];
  let model = phases.slice();
  let conflictsBefore = statistics.conflicts;
  let verdict = yield* solver.solve(Infinity, workLimit);
  if (verdict !== SATISFIABLE) return undefined;
  if (candidates.length === 0) onModel?.();
  while (candidates.length > 0 && budget.work < workLimit) {
    if (verdict === SATISFIABLE) {
      onModel?.();
      if (clauses !== undefined) findPinned(clauses, values, pinned);
      candidates = candidates.filter((literal) => values[literal] === TRUE && pinned[literal >> 1] !== 0);
      budget.work += clauses?.length ?? candidates.length;
    }
    solver.retract(depth);
    if (verdict === SATISFIABLE) model = phases.slice();
    const easy = statistics.conflicts - conflictsBefore < EASY_CONFLICTS;
    if (!easy) phases.set(model);
    else if (verdict === SATISFIABLE) for (const literal of candidates) phases[literal >> 1] = (literal & 1) ^ 1;

    let literal = candidates.pop();
    for (; literal !== undefined && values[literal] === TRUE; literal = candidates.pop()) backbone.push(literal);
    if (literal === undefined) break;
    conflictsBefore = statistics.conflicts;
    solver.assume(literal ^ 1);
    verdict = yield* solver.solve(Infinity, budget.work + queryWork);
    if (verdict !== UNSATISFIABLE) continue;
    if (depth === 0) solver.addUnit(literal);
    backbone.push(literal);
    statistics.backboneLiterals++;
  }
  solver.retract(depth);
  return backbone;
}
