import { spellWeight } from '../formula/decimal.js';
import { printable } from '../formula/errors.js';
import { taskOf, type Cnf } from '../formula/formula.js';
import { countClauses } from '../formula/problem.js';

/** The lines of a file in the competition's format. */
export function* cnfLines(cnf: Cnf): Generator<string> {
  const { variables, clauses, xors, projection, weights, multiplier, names } = cnf;
  yield `c t ${taskOf(cnf)}\n`;
  yield `p cnf ${variables} ${countClauses(clauses) + xors.length}\n`;
  for (const [variable, name] of names) yield `c ${variable} ${printable(name)}\n`;
  if (projection !== undefined) yield `c p show ${[...projection, 0].join(' ')}\n`;
  for (const [literal, weight] of weights ?? []) yield `c p weight ${literal} ${spellWeight(weight)} 0\n`;
  yield `c MUST MULTIPLY BY ${spellWeight(multiplier)} 0\n`;
  let line = '';
  for (let i = 0; i < clauses.length; i++) {
    if (clauses[i] !== 0) line += `${clauses[i]} `;
    else {
      yield `${line}0\n`;
      line = '';
    }
  }
  for (const xor of xors) yield `x ${[...xor, 0].join(' ')}\n`;
}
