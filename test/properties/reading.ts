import assert from 'node:assert/strict';
import { Budget } from '../../src/base/budget.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { CnfReader } from '../../src/formats/cnf/cnf-reader.js';
import { interpret } from '../../src/formats/cnf/interpret.js';
import { parseProjectionFile } from '../../src/formats/names/literal-list.js';
import { parseWeightFile } from '../../src/formats/weights/weight-file.js';
import { withWeightMap } from '../../src/formula/to-formula.js';
import { InputError, parseCnf } from '../../src/index.js';
import { range } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, finish, textOfCnf } from '../support/steps.js';

const SNIPPETS = [
  ...['p cnf 3 2', 'p wcnf 2 1', 'c t pwmc', 'c p show', 'c p weight', 'c ind', 'cr', 'vp', 'w', 'x', '%', 'c weights'],
  ...[
    'c MUST MULTIPLY BY',
    'c MUST SHIFT BY',
    'c p gweight',
    'c 1 A',
    'A',
    'c -1 B',
    'c a#1 1 TRUE',
    '*',
    '(',
    'cc$I$1$',
    '0',
    '-',
    '-0',
    '1',
    '-2',
    '99999999999999',
  ],
  ...['0.5', '1/0', '1e99999', '0,5', '1-3', '"', ';', ',', '\n', '\n', '\r', '\t', '\0', '\u00e9', '\ufeff', '\x1a'],
];

export function damaged(random: Random, text: string, snippets = SNIPPETS): Uint8Array {
  let bytes = [...Buffer.from(text)];
  for (let edits = random.below(5); edits > 0; edits--) {
    const at = random.below(bytes.length + 1);
    const snippet = make.pick(random, ['', ' ', '\n']) + make.pick(random, snippets) + make.pick(random, ['', ' ']);
    if (make.chance(random, 0.1)) bytes = bytes.slice(0, at);
    else bytes.splice(at, random.below(3), ...(make.chance(random, 0.2) ? [random.below(256)] : Buffer.from(snippet)));
  }
  return Uint8Array.from(bytes);
}

/** The result, or nothing after an input error of one line. Any other error is a fault. */
export function readOrRefuse<T>(tally: Tally, read: () => T): T | undefined {
  try {
    const result = read();
    addUp(tally, { accepted: 1 });
    return result;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    assert.doesNotMatch(error.message, /[\r\n]/);
    addUp(tally, { refused: 1 });
    return undefined;
  }
}

/** Any bytes give a sound formula or an input error, and the same one wherever the chunks end. */
export function readersSurviveAnyBytes(random: Random, tally: Tally) {
  const text = `c ${'-'.repeat(random.below(300))}\n${textOfCnf(checked(make.anyFormula(random)))}`;
  const bytes = damaged(random, text.replaceAll('\n', make.pick(random, ['\n', '\r\n', '\r'])));
  const whole = readOrRefuse(tally, () => parseCnf(bytes));
  const pieces = readOrRefuse(tally, () => {
    const budget = new Budget();
    const reader = new CnfReader({}, budget);
    for (let at = 0; at < bytes.length;)
      drive(reader.push(bytes.subarray(at, (at += make.between(random, 1, 7)))), budget);
    return finish(interpret, drive(reader.end(), budget), {}, {});
  });
  assert.deepEqual(pieces && checked(finish(withWeightMap, pieces)), whole && checked(whole));

  const scope = { variables: 5, names: new Map([[1, 'A']]), aliases: [['B', [-2]] as const] };
  const separator = make.pick(random, [' ', ';', ',', '\t']);
  const table = damaged(
    random,
    range(5)
      .map((variable) => `${variable}${separator}0.${variable}\n`)
      .join(''),
  );
  const weights = readOrRefuse(tally, () => finish(parseWeightFile, table, 'weights', scope, () => {}));
  assert.ok([...(weights?.literals.view() ?? [])].every((literal) => range(5).includes(Math.abs(literal))));
  const shown = readOrRefuse(tally, () =>
    finish(parseProjectionFile, damaged(random, '1,2\n3-5\n'), 'shown', scope, () => {}),
  );
  assert.ok((shown ?? []).every((variable) => range(5).includes(variable)));
}

export const PROPERTIES = [readersSurviveAnyBytes];
