import type { Steps } from '../../base/budget.js';
import { MAX_NAMES } from '../../formula/bounds.js';
import { tableSize } from '../../formula/tables.js';
import type { Rational } from '../../numbers/rational.js';
import type { CnfFile } from '../cnf/annotations.js';
import type { Reading } from '../reading.js';
import { Scanner } from '../text/scanner.js';
import type { RandomVariable } from './evidence.js';
import { readEntry, withEvidence } from './network.js';

const LEXICON = { skipped: /\s+|#.*/y, token: /[^\s#]+/y };

/** The format of the UAI competitions. Variable i is named `xi`, and its states by their numbers, all from 0. */
export function* readUai(reading: Reading): Steps<CnfFile> {
  const { budget } = reading;
  const scanner = new Scanner(reading, LEXICON, budget);
  scanner.expectLike(/^(BAYES|MARKOV)$/i, '"BAYES" or "MARKOV"');

  const variables: RandomVariable[] = [];
  for (
    let count = scanner.whole('the number of variables', 0, MAX_NAMES), room = MAX_NAMES;
    variables.length < count;
  ) {
    const length = scanner.whole('the number of states of a variable', 1, room);
    variables.push({ name: `x${variables.length}`, states: Array.from({ length }, (_, state) => `${state}`) });
    room -= length;
    if (budget.spend(20 * length)) yield;
  }

  const tables: { scope: number[]; entries: Rational[] }[] = [];
  for (let count = scanner.whole('the number of tables', 0, MAX_NAMES); tables.length < count;) {
    const scope: number[] = [];
    for (let size = scanner.whole('the size of a scope', 0, variables.length); scope.length < size;) {
      scope.push(scanner.whole('a variable', 0, variables.length - 1));
      if (budget.spend(0)) yield;
    }
    tables.push({ scope, entries: [] });
    if (budget.spend(0)) yield;
  }
  for (const { scope, entries } of tables) {
    const size = tableSize(
      scope.map((index) => variables[index].states.length),
      scanner.place,
    );
    scanner.whole("the next table's number of entries", size, size);
    while (entries.length < size) entries.push(yield* readEntry(scanner));
  }
  if (!scanner.isDone) scanner.expected('the end of the file after the last table');
  return yield* withEvidence({ variables, tables }, reading);
}
