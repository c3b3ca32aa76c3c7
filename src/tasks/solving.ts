import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { encode } from '../formula/encode.js';
import type { CheckedFormula } from '../formula/formula.js';
import { expandTables } from '../logic/expand-tables.js';
import { Solver } from '../sat/solver.js';

/** For the questions that the SAT solver answers alone. The variables keep the user's numbers. */
export function* solverFor(given: CheckedFormula, context: Context): Steps<{ solver: Solver; clauses: Int32Array }> {
  const { budget } = context;
  const cnf = yield* expandTables({ ...given, weights: undefined }, budget);
  const { variables, clauses } = (yield* encode(cnf, budget, { asWritten: true })).problem;
  budget.phase = 'searching';
  return { solver: yield* Solver.of(variables, clauses, context), clauses };
}
