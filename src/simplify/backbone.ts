import type { Steps } from '../base/budget.js';
import { SATISFIABLE, UNSATISFIABLE } from '../sat/cdcl.js';
import { usefulClauses } from '../sat/reduce.js';
import { Solver } from '../sat/solver.js';
import { TRUE } from '../sat/trail.js';
import { findPinned } from './flippable.js';
import { copyUnits } from './probe.js';
import { Wavefront } from './sweep.js';
import type { Workspace } from './workspace.js';

/** While models come this cheaply, each query tries to flip all candidates at once. */
const EASY_CONFLICTS = 30;
/** No single query may use more than this share of the allowance. */
const QUERY_SHARE = 0.1;

/**
 * Fixes the literals that hold in every model. Each model that is found rules out candidates for later queries. Sweeping
 * follows if it has any work, with the same solver and models.
 */
export function* fixBackbone(workspace: Workspace, workLimit: number, sweepWork: number): Steps {
  const { variables, context } = workspace;
  const { budget, statistics } = context;
  const queryWork = QUERY_SHARE * (workLimit - budget.work);
  const clauses = workspace.pack();
  const solver = yield* Solver.of(variables, clauses, context);
  const sweeper = sweepWork > 0 ? new Wavefront(workspace, solver) : undefined;
  const { phases } = solver.propagator.trail;
  const pinned = new Uint8Array(variables + 1);
  let model = phases.slice();
  let candidates: number[] = [];
  let conflictsBefore = statistics.conflicts;
  let verdict = yield* solver.solve(Infinity, workLimit);
  if (verdict === SATISFIABLE && context.techniques.backbone) {
    for (let literal = 2; literal <= 2 * variables + 1; literal++) candidates.push(literal);
  } else if (verdict === SATISFIABLE) sweeper?.noteModel();
  while (candidates.length > 0 && budget.work < workLimit) {
    if (verdict === SATISFIABLE) {
      sweeper?.noteModel();
      findPinned(clauses, solver.values, pinned);
      candidates = candidates.filter((literal) => solver.values[literal] === TRUE && pinned[literal >> 1] !== 0);
      budget.work += clauses.length;
    }
    solver.retract(0);
    if (verdict === SATISFIABLE) model = phases.slice();
    const easy = statistics.conflicts - conflictsBefore < EASY_CONFLICTS;
    if (!easy) phases.set(model);
    else if (verdict === SATISFIABLE) for (const literal of candidates) phases[literal >> 1] = (literal & 1) ^ 1;

    let literal = candidates.pop();
    while (literal !== undefined && solver.isFixed(literal)) literal = candidates.pop();
    if (literal === undefined) break;
    conflictsBefore = statistics.conflicts;
    solver.assume(literal ^ 1);
    verdict = yield* solver.solve(Infinity, budget.work + queryWork);
    if (verdict !== UNSATISFIABLE) continue;
    solver.addUnit(literal);
    statistics.backboneLiterals++;
  }
  solver.retract(0);
  if (sweeper !== undefined) yield* sweeper.run(budget.work + sweepWork);
  copyUnits(solver.propagator, workspace);
  workspace.redundant.append(usefulClauses(solver.propagator));
}
