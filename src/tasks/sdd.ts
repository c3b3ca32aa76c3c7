import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { InputError } from '../base/errors.js';
import { noteAnswer } from '../base/statistics.js';
import type { Sdd } from '../circuit/sdd.js';
import type { Vtree } from '../circuit/vtree.js';
import { runOf } from '../engines/run.js';
import { decisionVtreeFor } from '../engines/vtree/construct.js';
import { compileAlong } from '../engines/vtree/engine.js';
import { refuseReported } from '../formula/distribution.js';
import { encode } from '../formula/encode.js';
import type { CheckedFormula } from '../formula/formula.js';
import type { Problem } from '../formula/problem.js';
import { equal, ONE } from '../numbers/rational.js';
import { Scheduler } from '../schedule/scheduler.js';

/** Whether the vtree is a decision vtree shows only once the formula is encoded. */
export function checkAlongVtree(cnf: CheckedFormula, vtree: Vtree | undefined, { techniques }: Context): void {
  if (techniques.engine !== 'auto')
    throw new InputError(`the engine "${techniques.engine}" follows no vtree, and makes no SDD`);
  if (cnf.tables !== undefined)
    throw new InputError('a vtree has no place for tables: convert the network to a CNF first');
  if (vtree === undefined || vtree.variables.length === 2 * cnf.variables - 1) return;
  const leaves = (vtree.variables.length + 1) / 2;
  throw new InputError(`the vtree has ${leaves} variables, but the formula has ${cnf.variables}`, { file: vtree.file });
}

/** An SDD that is equivalent to the formula on its shown variables, along the given vtree or one of its own. */
export function* compileToSdd(cnf: CheckedFormula, given: Vtree | undefined, context: Context): Steps<Sdd> {
  refuseReported(cnf);
  checkAlongVtree(cnf, given, context);
  if (cnf.variables === 0) throw new InputError('an SDD needs a variable, but the formula has none');
  if (!equal(cnf.multiplier, ONE)) throw new InputError("an SDD has no place for the formula's multiplier");
  const { problem } = yield* encode({ ...cnf, weights: undefined }, context.budget);
  return yield* traceAlong(problem, given ?? (yield* decisionVtreeFor(problem, cnf.variables, context)), context);
}

/** The search along a vtree as the only run of a scheduler, so that the ledger knows of its cache. */
export function* traceAlong(problem: Problem, vtree: Vtree, context: Context): Steps<Sdd> {
  const scheduler = new Scheduler<Sdd>(context);
  scheduler.add(
    'vtree',
    runOf((gauge) => compileAlong(problem, vtree, gauge, context), context.budget),
    { weight: 1 },
  );
  context.budget.estimateShare = () => scheduler.share;
  const won = yield* scheduler.runUntil(Infinity);
  scheduler.close();
  if (won === undefined) throw scheduler.failure ?? context.budget.outOfMemory();
  noteAnswer(context.statistics, 'vtree');
  return won.answer;
}
