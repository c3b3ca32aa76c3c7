import { Budget, type Steps } from '../../src/base/budget.js';
import { drive } from '../../src/base/drive.js';
import { cnfLines } from '../../src/formats/cnf/write-cnf.js';
import { checkFormula, type CheckedFormula, type Formula } from '../../src/formula/formula.js';
import { round } from '../../src/numbers/decimal.js';
import type { Rational } from '../../src/numbers/rational.js';

/** Calls a function whose last argument is a budget, and runs its steps to their end. */
export function finish<A extends unknown[], T>(steps: (...args: [...A, Budget]) => Steps<T>, ...args: A): T {
  const budget = new Budget();
  return drive(steps(...args, budget), budget);
}

export const checked = (formula: Formula) => finish(checkFormula, formula);

export const textOfCnf = (cnf: CheckedFormula) => [...cnfLines(cnf, new Budget())].join('');

export const rounded = (value: Rational, digits: number) => finish(round, value, digits);
