import type { Budget, Pieces } from '../../base/budget.js';
import { COMPLEX_TASK, taskOf, type CheckedFormula } from '../../formula/formula.js';
import { countClauses } from '../../formula/problem.js';
import { toComplex } from '../../numbers/complex.js';
import { spellScalar } from '../../numbers/scalar-text.js';
import { spellWeight } from '../../numbers/weight.js';
import { nameLines } from '../names/name-lines.js';
import { listLine, PIECE_WORDS } from '../text/words.js';

/** A file in the competition's format, of a formula without gates or tables. Only a multiplier of 1 may go unstated. */
export function* cnfLines(cnf: CheckedFormula, budget: Budget, { statesFactor = true } = {}): Pieces {
  const { variables, clauses, xors, projection, weights, multiplier } = cnf;
  budget.phase = 'writing';
  yield `c t ${weights?.isComplex ? COMPLEX_TASK : taskOf(cnf)}\n`;
  yield `p cnf ${variables} ${countClauses(clauses) + xors.length}\n`;
  yield* nameLines(cnf);
  if (projection !== undefined) yield* listLine('c p show', projection, ' 0');
  for (const [literal, weight] of weights ?? []) {
    // Ganak wants both parts of every weight.
    const text = yield* spellScalar(weights?.isComplex ? toComplex(weight) : weight, budget, spellWeight);
    yield `c p weight ${literal} ${text} 0\n`;
  }
  if (statesFactor) yield `c MUST MULTIPLY BY ${yield* spellWeight(multiplier, budget)} 0\n`;
  let text = '';
  for (let i = 0; i < clauses.length; i++) {
    text += clauses[i] === 0 ? '0\n' : `${clauses[i]} `;
    if (i % PIECE_WORDS !== 0 && i < clauses.length - 1) continue;
    yield text;
    text = '';
  }
  for (const xor of xors) yield* listLine('x', xor, ' 0');
}
