import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { noteAnswer } from '../base/statistics.js';
import { AND, FREE, LITERAL } from '../circuit/graph.js';
import { shownMarks, type CheckedFormula } from '../formula/formula.js';
import { clausify } from '../logic/clausify.js';
import { Terms, TRUE } from '../logic/terms.js';
import { compileForQueries } from './compile.js';

/**
 * A formula with the same projected models, and no hidden variable in use: the d2c of Aziz, Chu, Muise and Stuckey (2015).
 * In a decomposable circuit, making a variable's literals true forgets it. Branches may then overlap, so the circuit cannot
 * be counted as it stands, but as gates it can.
 */
export function* forgetHidden(cnf: CheckedFormula, context: Context): Steps<CheckedFormula> {
  const { kinds, labels, starts, children } = (yield* compileForQueries({ ...cnf, projection: undefined }, context))
    .graph;
  const [terms, isShown] = [new Terms(context.budget), shownMarks(cnf)];
  const termOf = new Int32Array(kinds.length);
  yield* context.budget.each(kinds.entries(), 30, ([node, kind]) => {
    const inputs = Array.from(children.subarray(starts[node], starts[node + 1]), (child) => termOf[child]);
    if (kind === LITERAL) termOf[node] = isShown[Math.abs(labels[node])] ? labels[node] : TRUE;
    else termOf[node] = kind === FREE ? TRUE : kind === AND ? terms.and(inputs) : terms.or(inputs);
  });
  const { clauses, gates } = yield* clausify(terms, [termOf[kinds.length - 1]], cnf.variables);
  noteAnswer(context.statistics, 'forget');
  return { ...cnf, clauses, gates, xors: [] };
}
