import type { Steps } from '../base/budget.js';
import { findBackbone } from '../sat/backbone.js';
import { usefulClauses } from '../sat/reduce.js';
import { Solver } from '../sat/solver.js';
import { copyUnits } from './probe.js';
import { Sweeper } from './sweep.js';
import type { Workspace } from './workspace.js';

/** No single query may use more than this share of the allowance. */
const QUERY_SHARE = 0.1;

/** Fixes the literals that hold in every model. Sweeping follows if it has any work, with the same solver and models. */
export function* fixBackbone(workspace: Workspace, workLimit: number, sweepWork: number): Steps {
  const { variables, context } = workspace;
  const { budget } = context;
  const queryWork = QUERY_SHARE * (workLimit - budget.work);
  const clauses = workspace.pack();
  const solver = yield* Solver.of(variables, clauses, context);
  const sweeper = sweepWork > 0 ? new Sweeper(workspace, solver) : undefined;
  const candidates: number[] = [];
  if (context.techniques.backbone)
    for (let literal = 2; literal <= 2 * variables + 1; literal++) candidates.push(literal);
  yield* findBackbone(solver, candidates, { workLimit, queryWork, clauses, onModel: () => sweeper?.noteModel() });
  solver.retract(0);
  if (sweeper !== undefined) yield* sweeper.run(budget.work + sweepWork);
  copyUnits(solver.propagator, workspace);
  workspace.redundant.append(usefulClauses(solver.propagator));
}
