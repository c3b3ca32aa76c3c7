import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { shownMarks, type CheckedFormula } from '../formula/formula.js';
import { inputsOf } from '../formula/gates.js';
import { HIDDEN, SHOWN, type Targets } from '../formula/problem.js';
import { equalScalars } from '../numbers/complex.js';
import { ONE } from '../numbers/rational.js';
import { denseWork, eliminateDensely, type Row } from './linear-system.js';
import { Pivoting } from './pivoting.js';

/** About what it takes to turn a literal of an XOR into clauses, and to find it there again. */
const CLAUSE_WORK_PER_LITERAL = 1000;
/** Setting up a wider matrix would keep a signal waiting. */
const MOST_COLUMNS = 2 ** 18;

/**
 * Gaussian elimination on a formula's XORs as they are given, since long ones make a great many clauses. The result has
 * the same count, with a unit in place of each row that goes with its pivot.
 */
export function* solveXorLines(cnf: CheckedFormula, context: Context, targets?: Targets): Steps<CheckedFormula> {
  const { budget, statistics, techniques } = context;
  if (cnf.xors.length === 0 || !techniques.simplify || !techniques.gauss) return cnf;
  const length = (xors: CheckedFormula['xors']): number => xors.reduce((sum, xor) => sum + xor.length, 0);
  const literals = length(cnf.xors);
  const width = Math.min(cnf.variables, literals);
  if (width > MOST_COLUMNS || denseWork(cnf.xors.length, width) > CLAUSE_WORK_PER_LITERAL * literals) return cnf;

  const [rows, columns] = [new Set<Row>(), new Set<number>()];
  for (const xor of cnf.xors) {
    const row = { columns: new Set<number>(), parity: 1 };
    rows.add(row);
    yield* budget.each(xor, 30, (literal) => {
      if (literal < 0) row.parity ^= 1;
      if (!row.columns.delete(Math.abs(literal))) row.columns.add(Math.abs(literal));
      columns.add(Math.abs(literal));
    });
  }
  const inClauses = new Uint8Array(cnf.variables + (cnf.gates?.length ?? 0) + 1);
  yield* budget.each(cnf.gates ?? [], 20, (gate) =>
    inputsOf(gate).forEach((input) => (inClauses[Math.abs(input)] = 1)),
  );
  yield* budget.each(cnf.clauses, 1, (literal) => (inClauses[Math.abs(literal)] = 1));
  const isEven = (variable: number): boolean => {
    const [positive = ONE, negative = ONE] = [cnf.weights?.get(variable), cnf.weights?.get(-variable)];
    return equalScalars(positive, negative);
  };
  const pivoting = new Pivoting({
    roles: shownMarks(cnf).map((mark) => (mark === 0 ? HIDDEN : SHOWN)),
    isLinear: (variable) => inClauses[variable] === 0,
    mayHide: (variable) => isEven(variable) && targets?.marks[variable] !== 1,
  });
  const kept = yield* eliminateDensely(rows, [...columns], pivoting, budget);
  const units = pivoting.dropped.map((variable) => [variable]);
  const xors = kept.map(({ columns, parity }) => [...columns].map((v, i) => (i === 0 && parity === 0 ? -v : v)));
  // Rows that are only a little shorter would tie more variables together than the XORs as given.
  if (2 * length(xors) > literals) return cnf;
  statistics.gaussEliminations += units.length;
  return { ...cnf, xors: [...units, ...xors] };
}
