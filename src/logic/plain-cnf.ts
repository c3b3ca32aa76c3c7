import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { refuseReported } from '../formula/distribution.js';
import { encode } from '../formula/encode.js';
import type { CheckedFormula } from '../formula/formula.js';
import { gateClauses } from '../formula/gates.js';
import { toDimacs } from '../formula/problem.js';
import { weightMap } from '../formula/weights.js';
import { equal, ONE } from '../numbers/rational.js';
import { expandTables } from './expand-tables.js';

/** What a certificate speaks of: a formula of nothing but clauses as it stands, and any other as `convert` writes it. */
export function* asClauses(cnf: CheckedFormula, budget: Budget): Steps<CheckedFormula> {
  refuseReported(cnf);
  const isPlain = cnf.xors.length === 0 && !cnf.gates?.length && cnf.tables === undefined;
  return isPlain && equal(cnf.multiplier, ONE) ? cnf : yield* toPlainCnf(cnf, budget);
}

/**
 * The same count from nothing but clauses, a projection and weights, which is all that every counter reads. The
 * variables keep their numbers, and auxiliary variables follow them.
 */
export function* toPlainCnf(given: CheckedFormula, budget: Budget): Steps<CheckedFormula> {
  refuseReported(given);
  const cnf = yield* expandTables(given, budget);
  const { multiplier, names, aliases } = cnf;
  const { problem } = yield* encode({ ...cnf, weights: undefined }, budget, { asWritten: true });
  let { variables } = problem;
  const clauses = new IntList(problem.clauses.length + 1);
  const shown: number[] = [];
  const add = (clause: readonly number[]): void => clauses.append([...clause, 0]);
  const weights = cnf.weights && weightMap(cnf.weights.isComplex);
  yield* budget.each(cnf.weights ?? [], 50, ([literal, weight]) => {
    weights?.set(literal, weight).set(-literal, cnf.weights?.get(-literal) ?? ONE);
  });

  let isRefuted = weights === undefined && multiplier.numerator === 0n;
  yield* budget.each(problem.clauses.entries(), 2, ([at, literal]) => {
    if (literal === 0 && (at === 0 || problem.clauses[at - 1] === 0)) isRefuted = true;
    else clauses.push(toDimacs(literal));
  });
  // Not every counter takes an empty clause.
  if (isRefuted) clauses.append([++variables, 0, -variables, 0]);
  else if (weights !== undefined && !equal(multiplier, ONE)) {
    shown.push(++variables);
    add([variables]);
    weights.set(variables, multiplier).set(-variables, ONE);
  } else if (multiplier.numerator > 1n) {
    // New variables spell a number below the multiplier. `above` says whether its lower bits are past the largest.
    let above: number | undefined;
    yield* budget.each([...(multiplier.numerator - 1n).toString(2)].reverse(), 30, (digit) => {
      const bit = ++variables;
      shown.push(bit);
      if (above === undefined) return void (above = digit === '0' ? bit : undefined);
      const sign = digit === '1' ? 1 : -1;
      gateClauses(sign * ++variables, ['and', sign * bit, sign * above]).forEach(add);
      above = variables;
    });
    if (above !== undefined) add([-above]);
  }
  const projection = cnf.projection?.concat(shown);
  return { variables, clauses: clauses.view(), xors: [], projection, weights, multiplier: ONE, names, aliases };
}
