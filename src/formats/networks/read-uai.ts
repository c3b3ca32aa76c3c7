import type { Steps } from '../../base/budget.js';
import { InputError, type Place } from '../../base/errors.js';
import { filled } from '../../base/int-list.js';
import { MAX_NAMES } from '../../formula/bounds.js';
import { tableSize } from '../../formula/tables.js';
import type { Rational } from '../../numbers/rational.js';
import type { CnfFile } from '../cnf/annotations.js';
import type { Reading } from '../reading.js';
import { Scanner } from '../text/scanner.js';
import { findCycle, RowCheck } from './conditionals.js';
import type { RandomVariable } from './evidence.js';
import { EntryReader, withEvidence } from './network.js';

/** A comment begins with `#`, or with a `c` at the start of a line. */
const LEXICON = { skipped: /\s+|#.*|c(?<=^[ \t]*c)(?!\S).*/my, token: /[^\s#]+/y };

/** The format of the UAI competitions. Variable i is named `xi`, and its states by their numbers, all from 0. */
export function* readUai(reading: Reading): Steps<CnfFile> {
  const { budget, file, warn } = reading;
  if (/\.lg(\.gz|\.xz)?$/i.test(file ?? ''))
    throw new InputError('a .LG file holds logarithms, which are not supported; write the weights themselves', {
      file,
    });
  const scanner = new Scanner(reading, LEXICON, budget);
  const isBayesian = /^b/i.test(scanner.expectLike(/^(BAYES|MARKOV)$/i, '"BAYES" or "MARKOV"'));
  const rows = new RowCheck(warn, ', with the last variable of the scope as the child, which changes fastest');

  const variables: RandomVariable[] = [];
  for (
    let count = scanner.whole('the number of variables', 0, MAX_NAMES), room = MAX_NAMES;
    variables.length < count;
  ) {
    const length = scanner.whole('the number of states of a variable', 1, room);
    const states = filled(length, '');
    yield* budget.each(states.keys(), 20, (state) => (states[state] = `${state}`));
    variables.push({ name: `x${variables.length}`, states });
    room -= length;
  }

  const tables: { scope: number[]; entries: Rational[]; place?: Place }[] = [];
  for (let count = scanner.whole('the number of tables', 0, MAX_NAMES); tables.length < count;) {
    const scope: number[] = [];
    for (let size = scanner.whole('the size of a scope', 0, variables.length); scope.length < size;) {
      scope.push(scanner.whole('a variable', 0, variables.length - 1));
      if (budget.spend(0)) yield;
    }
    tables.push({ scope, entries: [] });
    if (budget.spend(0)) yield;
  }
  const entryReader = new EntryReader(scanner);
  for (const table of tables) {
    const { scope, entries } = table;
    table.place = scanner.place;
    const size = tableSize(
      scope.map((index) => variables[index].states.length),
      scanner.place,
    );
    scanner.whole("the next table's number of entries", size, size);
    const width = isBayesian && scope.length > 0 ? variables[scope[scope.length - 1]].states.length : 0;
    while (entries.length < size) {
      const { place } = scanner;
      yield* entryReader.read(width || size, entries);
      if (width > 0) rows.check(entries.slice(-width), place);
    }
  }
  if (!scanner.isDone) scanner.expected('the end of the file after the last table');
  const looped = isBayesian ? yield* findCycle({ variables, tables }, budget) : undefined;
  if (looped !== undefined)
    warn(`the parents form a cycle through x${looped}, so the tables are multiplied as in a Markov network`, { file });
  return yield* withEvidence({ variables, tables }, reading);
}
