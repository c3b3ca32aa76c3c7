import type { Budget, Pieces } from '../formula/budget.js';
import { taskOf, type Cnf } from '../formula/formula.js';
import { countClauses } from '../formula/problem.js';
import { spellWeight } from '../formula/weight.js';
import { nameLines } from './name-lines.js';

/** A line of millions of literals comes in pieces of about this length. */
const PIECE_CHARACTERS = 4096;

/** A file in the competition's format. */
export function* cnfLines(cnf: Cnf, budget: Budget): Pieces {
  const { variables, clauses, xors, projection, weights, multiplier } = cnf;
  budget.phase = 'writing';
  yield `c t ${taskOf(cnf)}\n`;
  yield `p cnf ${variables} ${countClauses(clauses) + xors.length}\n`;
  yield* nameLines(cnf);
  if (projection !== undefined) yield* listLines('c p show ', projection, '0\n');
  for (const [literal, weight] of weights ?? [])
    yield `c p weight ${literal} ${yield* spellWeight(weight, budget)} 0\n`;
  yield `c MUST MULTIPLY BY ${yield* spellWeight(multiplier, budget)} 0\n`;
  yield* listLines('', clauses, '');
  for (const xor of xors) yield* listLines('x ', xor, '0\n');
}

/** Each 0 among the numbers ends a line. */
function* listLines(start: string, numbers: ArrayLike<number>, end: string): Generator<string> {
  let text = start;
  for (let i = 0; i < numbers.length; i++) {
    text += numbers[i] === 0 ? '0\n' : `${numbers[i]} `;
    if (text.length < PIECE_CHARACTERS) continue;
    yield text;
    text = '';
  }
  yield text + end;
}
