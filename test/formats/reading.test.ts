import { describe, expect, test } from 'vitest';
import { warnerFor } from '../../src/formats/cnf/interpret.js';
import { parseLiterals, parseProjectionFile, parseVariables } from '../../src/formats/names/literal-list.js';
import { parseWeightFile } from '../../src/formats/weights/weight-file.js';
import { withWeightMap } from '../../src/formula/to-formula.js';
import { InputError, parseCnf, solve, type ParseOptions } from '../../src/index.js';
import { readersSurviveAnyBytes } from '../properties/reading.js';
import { range } from '../support/brute-force.js';
import { check, unreached } from '../support/property.js';
import { checked, finish } from '../support/steps.js';

/** (a ∨ b) ∧ (¬b ∨ c) over four variables: 8 models, and 3 on a and b. */
const CLAUSES = '1 2 0\n-2 3 0\n';
const BASE = `p cnf 4 2\n${CLAUSES}`;

function read(text: string | Uint8Array, options: ParseOptions = {}) {
  const warnings: string[] = [];
  const { task, value } = solve(parseCnf(text, { ...options, onWarning: (message) => warnings.push(message) }));
  return { result: `${task} ${value}`, warnings };
}

test('any bytes give a formula or an input error', async () => {
  expect(unreached(await check(readersSurviveAnyBytes, 4000), ['accepted', 'refused'])).toEqual([]);
});

test.each([
  ['plain', BASE, 'mc 8'],
  ['CR line ends, tabs, clauses across lines', 'p\tcnf 4  2\r1\r2 0 -2\t+3 0', 'mc 8'],
  ['a remark after a clause', 'p cnf 4 2\n1 2 0 c either\n-2 3 0\n\x1a', 'mc 8'],
  ['the header twice, with a third number', `p cnf 4 2 2\n${BASE}`, 'mc 8'],
  ["SATLIB's ending", `${BASE}%\n0\n\n`, 'mc 8'],
  [
    'prose',
    `c p = 4\nc ind is short for independent\nc ind 3 is the output\nc t is time\ncreated 2020\nc weights are 1\nc MUST MULTIPLY BY hand\nc max 3\n${BASE}`,
    'mc 8',
  ],
  ['hints', `c p optshow 1 0\nc red 1 3 0\n${BASE}`, 'mc 8'],
  ['show lines', `c p show 1 0\n${BASE}c p show 2 1\n`, 'pmc 3'],
  ['an empty show line', `${BASE}c p show 0\n`, 'pmc 1'],
  ['c ind', `c ind 1 0\nc ind 2 0 the rest\n${BASE}`, 'pmc 3'],
  ['cr', `cr 1 2 0\n${BASE}`, 'pmc 3'],
  ['vp', `p pcnf 4 2 2\nvp 1 2 0\n${CLAUSES}`, 'pmc 3'],
  ['competition weights', `c t wmc\n${BASE}c p weight 1 1/4 0\nc p weight -1 -.5e1\n`, 'wmc -17/2'],
  ['2020 weights', `p wcnf 4 2\nw 1 0.5 0\nw -1 0.25\n${CLAUSES}`, 'wmc 7/2'],
  ['Cachet weights', `p cnf 4 2\nw\t1\t0.25\nw 4 -1\n${CLAUSES}`, 'wmc 3/4'],
  ['a line for each literal, where -1 is a weight', `p cnf 1 0\nw 1 -1\nw -1 3\n`, 'wmc 2'],
  ['weights before the header', `w 1 0.25\nw 4 -1\n${BASE}`, 'wmc 3/4'],
  ['2020 weights before the header', `w 1 0.5 0\nw -1 0.25\np wcnf 4 2\n${CLAUSES}`, 'wmc 7/2'],
  ["DPMC's header", `p wpcnf 4 2\nvp 1 2 0\nw 1 3\nw -1 4\n${CLAUSES}`, 'pwmc 10'],
  [
    'a weight of any length',
    `p cnf 1 0\nc p weight 1 ${'9'.repeat(10_001)} 0\nc p weight -1 1 0\n`,
    `wmc ${10n ** 10_001n}`,
  ],
  ['miniC2D weights', `c weights 1 1 1 1 1 1 .5 0\n${BASE}`, 'wmc 2'],
  ['wpmc', `c t wpmc\n${BASE}c p show 1 0\nc p weight 1 3 0\nc p weight -1 4 0\n`, 'pwmc 7'],
  ['multipliers', `${BASE}c MUST MULTIPLY BY 3\nc MUST SHIFT BY 2 0\nc MUST MULTIPLY BY 2**3\n`, 'mc 768'],
  ['a global weight', `${BASE}c p gweight 0.1 0\n`, 'wmc 4/5'],
  ['XOR lines, in the header count or not', `p cnf 4 3\n${CLAUSES}x-1 2 3 4 0\n`, 'mc 4'],
  ['an XOR that cancels itself', `${BASE}x 1 1 0\n`, 'mc 0'],
])('reads %s', (_, text, result) => {
  expect(read(text, { strict: true }).result).toBe(result);
});

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeffc 1 Größe\n${BASE}`)],
  ['UTF-16LE', Buffer.from(`\ufeffc 1 Größe\r\n${BASE}`, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(`c 1 Größe\n${BASE}`, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(`c 1 Größe\n${BASE}`, 'latin1')],
])('reads %s', (_, bytes) => {
  expect(solve(parseCnf(bytes), { assume: ['-Größe'] }).value.toString()).toBe('2');
});

test.each([
  ['p cnf 4 3\n1 2 0\n-2 3 0\n', 'mc 8', /line 1: .*3 clauses.*cut off/],
  ['p cnf 4 2\n1 2 0\n-2 3', 'mc 8', /line 3: .*no closing 0/],
  [`${BASE}c p weight 4 0.25 0\n`, 'wmc 4', /line 4: .*1 - w.*--missing-weight complement\|one/],
  [`p wcnf 4 2\nw 4 0.25 0\n${CLAUSES}`, 'wmc 5', /weighs 1;.*--missing-weight/],
  [`c t mc\n${BASE}c p show 1 0\n`, 'mc 8', /line 5: .*projection is not used/],
  [`c t mc\n${BASE}c p weight 1 2 0\n`, 'mc 8', /line 5: .*weights are not used/],
  [`${BASE}c p cost 1 5 0\nc p cost 2 5 0\n`, 'mc 8', /line 4: "c p cost" is unknown/],
  [`${BASE}c p show x1 0\n`, 'mc 8', /line 4: this "c p show" line/],
  [`${BASE}c p weight x1 0.5 0\n`, 'mc 8', /line 4: this "c p weight" line/],
  [`p cnf 2 0\nw 1 3\nw -1 2\n`, 'wmc 5', /no "w" line.*1\/2/],
  [`c t pmc\n${BASE}`, 'pmc 8', /all are shown/],
  [`${BASE}c p show 1 2 0\nc p weight 3 0.5 0\n`, 'pwmc 3', /line 5: .*not shown/],
  [`${BASE}c p weight 4 1 0\nc p weight -4 1 0\nc p weight 4 2 0\n`, 'wmc 12', /line 6: .*later one/],
])('warns once about %j, and refuses it when strict', (text, result, warning) => {
  expect(read(text)).toEqual({ result, warnings: [expect.stringMatching(warning)] });
  expect(() => parseCnf(text, { strict: true })).toThrow(warning);
});

test('options override the dialect and the task', () => {
  const text = `${BASE}c p weight 4 3 0\n`;
  expect(read(text, { missingWeight: 'one' })).toEqual({ result: 'wmc 16', warnings: [] });
  expect(read(text, { missingWeight: 'complement' })).toEqual({ result: 'wmc 4', warnings: [] });
  expect(read(text, { task: 'mc' }).result).toBe('mc 8');
});

test.each([
  ['', /empty/],
  [CLAUSES, /line 1: .*p cnf/],
  ['p cnf 4\n', /line 1: expected "p cnf/],
  [`${BASE}p cnf 5 2\n`, /line 4: .*contradicts/],
  ['p cnf 99999999999 0\n', /line 1: .*limit/],
  ['p cnf 4 1\r\n\r\n1 -5 0\r\n', /line 3: literal -5 is out of range/],
  ['p cnf 4 1\n1 99999999999999999999 0\n', /line 2: literal 99999999999999999999/],
  ['p cnf 4 1\n1 2.5 0\n', /line 2: "2.5" is not a literal/],
  ['p cnf 4 1\n1 - 2 0\n', /line 2: "-" is not a literal/],
  [`${BASE}%\n4 0\n`, /line 5: .*after the closing/],
  [`c p show 5 0\n${BASE}`, /line 1: variable 5/],
  [`${BASE}c ind 1,2 0\n`, /line 4: "1,2"/],
  [`${BASE}c p show -1 0\n`, /negative/],
  [`${BASE}x 1 2\n`, /no closing 0/],
  [`${BASE}c p weight 1 0,5 0\n`, /line 4: "0,5" is not a number/],
  [`${BASE}c p weight 1 2 0\n`, /line 4: .*outside \[0, 1\]/],
  [`${BASE}c p weight 5 0.5 0\n`, /line 4: a weight for 5/],
  [`${BASE}c p weight 1 1e10001 0\n`, /exponent/],
  [`${BASE}c p distribution 0.5 0.5\n`, /line 4: distributions/],
  [`${BASE}c p complex 1 0 1 2\n`, /line 4: expected a literal and the two parts/],
  [`${BASE}c p weight 1 0.5 1 0\n`, /line 4: only literal 1 has a weight/],
  [`${BASE}w 1 0.5\nw -1 0.5\nw 2 -1\n`, /line 6: .*outside \[0, 1\]/],
  [`${BASE}w 1 0.5\nc p weight 2 0.5 0\n`, /line 5: .*Cachet/],
  ['p cnf 40000000 0\nw 1 0.5\n', /line 2: .*limit/],
  [`c weights 1 1\n${BASE}`, /need 8/],
  [`${BASE}c MUST MULTIPLY BY 0.5\n`, /whole number/],
  [`${BASE}c p weight 1 0.5 2i 0\n`, /line 4: "0.5 2i" is not a complex number/],
  [`${BASE}c MUST MULTIPLY BY 1+2i\n`, /line 4: "1\+2i" is complex/],
  [`${BASE}c p gweight 1+2i 0\n`, /line 4: the global weight must be real/],
  [`c t amc-tropical\n${BASE}`, /line 1: algebraic counting/],
  [`${BASE}c p semirings x 0\n`, /algebraic/],
  [`${BASE}e 1 2 0\n`, /quantifier/],
  [`${BASE}c max 1 -2 0\n`, /line 4: "c max" lists variables/],
  [`c max 1 5 0\n${BASE}`, /line 1: variable 5 is maximised/],
  ['p wcnf 4 1\n2 1 2 0\n', /MaxSAT/],
  ['p wcnf 4 1\n20 1 2 0\n', /MaxSAT/],
  ['h 1 2 0\n', /MaxSAT/],
  ['BZh91AY&SY', /bunzip2/],
  ['PK\x03\x04', /unzip/],
])('refuses %j', (text, message) => {
  expect(() => parseCnf(text, { file: 'f.cnf' })).toThrow(InputError);
  expect(() => parseCnf(text, { file: 'f.cnf' })).toThrow(new RegExp(`^f.cnf.*${message.source}`));
});

const scope = checked(parseCnf(`c 1 Old\nc 1 Radio\nc 2 Air con\nc 3 Twin\nc 4$ Twin\nc 0 None\nc 9 None\n${BASE}`));

describe('names and lists', () => {
  test('the last name is the own one, and those out of range are comments', () => {
    expect(finish(parseLiterals, '-Radio, Air con,2-4 -3 Old', scope, {}, () => {})).toEqual([-1, 2, 2, 3, 4, -3, 1]);
    expect(scope.names.get(1)).toBe('Radio');
  });

  test.each([['None', /no variable/], ['Twin', /both variable 3 and 4/], ['0', /range/], ['4-2', /backwards/]])('refuses %s', (text, message) => {
    expect(() => finish(parseLiterals, text, scope, {}, () => {})).toThrow(message);
  }); // prettier-ignore

  const tools = checked(
    parseCnf(`p cnf 9 0
c 1 CONFIG_NET bool\nc 2 CONFIG_PORT nonbool 80\nc 3 edge(1,2)\nc 4 edge(2,3)\nc -4 calm
c main::x#1 5 -6 FALSE\nc main::y#1 TRUE\nc 7 A B\nc 7 CONFIG_NET\nc 8 A\nc 8 B\nc 9 B*\nc 9 A`),
  );

  test.each([
    ['CONFIG_PORT,-CONFIG_NET bool', [2, -1]],
    ['calm -calm', [-4, 4]],
    ['edge(1,2),-edge(2,3)', [3, -4]],
    ['CONFIG_NET', [7]],
    ['A B', [9, 8]],
  ])('further names hold only where no own one does: %s', (text, literals) => {
    expect(finish(parseLiterals, text, tools, {}, () => {})).toEqual(literals);
  });

  test.each([
    ['main::x#1', [5, 6]],
    ['main::y#1', []],
    ['calm', [4]],
    ['CONFIG_*', [1, 2, 7]],
    ['*PORT,edge(*,3)', [2, 4]],
    ['B*', [9]],
    ['*', range(9)],
  ])('--project %s', (text, variables) => {
    expect([...new Set(finish(parseVariables, text, tools, {}, () => {}))].sort()).toEqual(variables);
  });

  test('a list is no literal, and a pattern must fit something', () => {
    expect(() => finish(parseLiterals, 'main::x#1', tools, {}, () => {})).toThrow(/names 2 literals/);
    expect(() => finish(parseVariables, 'NET*', tools, {}, () => {})).toThrow(/fits "NET\*"/);
    expect(() => finish(parseVariables, '-calm', tools, {}, () => {})).toThrow(/negative literal/);
  });

  test('the library takes further names too', () => {
    expect(`${solve(finish(withWeightMap, tools), { assume: ['calm', '-edge(2,3)', 'CONFIG_PORT'] }).value}`).toBe(
      '128',
    );
  });

  test('a projection file', () => {
    const read = (text: string) => finish(parseProjectionFile, text, 'f', scope, warnerFor({ strict: true }));
    expect(read('# inputs\r\nAir con\r\n\r\nc p show 3 4 0\r\n1,\nAir*')).toEqual([2, 3, 4, 1, 2]);
    expect(() => read('\n')).toThrow(/no variables/);
    expect(() => read('1\nc p hide 2 0\n')).toThrow(/line 2: "c p hide" is unknown/);
  });
});

describe('weight files', () => {
  function weightsIn(text: string | Uint8Array) {
    const lines = finish(parseWeightFile, text, 'w.csv', scope, warnerFor({ strict: true }));
    const weights = finish(() =>
      lines.complete({ ...scope, projection: undefined, missingWeight: undefined, describe: String, warn() {} }),
    );
    return [1, -1].map((literal) => `${weights?.get(literal)}`).join(' ');
  }

  test.each([
    '1 0.25\n-1 1.5\n',
    '1 1/4 -1 15e-1',
    '1 0,25\n-1 1,5\n',
    'c p weight 1 0.25 0\nc remark\nc p weight -1 1.5 0\n',
    'w 1 0.25 0\nw -1 1.5 0\n',
    'c map\ncc$K$ALWAYS_SUM\ncc$S$NORMAL\ncc$V$u$2\ncc$I$+1$0.25$+$u$1\ncc$C$-1$1.5E0$+$\n',
    'literal,weight\r\n1,0.25\r\n,\r\n-1, 1.5\r\n',
    '\ufeffPriors, March;;\r\n\r\nLiteral;Weight;\r\n1;0,25;\r\n;;\r\n-1;1,5;\r\n',
    'sep=;\n"Radio";"25%"\n"\u2212Radio";"1,500"\n',
    '"literal","weight"\n1,"0,25"\n-1,"1,5"\n',
    'weight\tnote\tliteral\n0.25\t"two\nlines"\t1\n1.5\t\t-1\n',
    'note,weight,literal\n,0.25,1.0\nx,1.5,-1.0\n',
    'Priors\n,1,0.25\n,-1,1.5\n',
    'Air con 2\nRadio 0.25\n-Radio 1.5\n',
    Buffer.from('\ufeff1\t0.25\r\n-1\t1.5\r\n', 'utf16le'),
  ])('reads %j', (text) => {
    expect(weightsIn(text)).toBe('1/4 3/2');
  });

  test('each dialect has its own rule for the other literal', () => {
    expect(['1 0.25', 'c p weight 1 0.25 0', 'w 1 0.25'].map(weightsIn)).toEqual(['1/4 1', '1/4 3/4', '1/4 3/4']);
  });

  test.each([
    ['1,0,25\n', /line 1: .*semicolons/],
    ['1\t1,250\n', /line 1: "1,250" is ambiguous/],
    ['1;1.250\n', /ambiguous/],
    ['1;0,25\n-1;0.75\n', /line 2: .*ambiguous/],
    ['1 0.25 0.75\n', /line 1: expected a literal and its weight/],
    ['Radoi 0.25\n-1 1\n', /line 1: no variable is named "Radoi"/],
    ['1;abc\n-1;1\n', /line 1: "abc" is not a number/],
    ['1;0,5\n-1;\n', /line 2: expected/],
    ['variable,weight true,weight false\n1,0.2,0.8\n', /more than one column/],
    ['cc$S$LOG_E\ncc$C$1$-1.2$+$\n', /line 1: .*log space/],
    ['1 1\nc p semirings a b 0\n', /line 2: algebraic/],
    ['1 1\nc p gweight 2 0\n', /line 2: .*gweight/],
    ['5 0.5\n', /a weight for 5/],
    ['"1,0.5\n', /never closed/],
    ['literal,weight\n', /no weights/],
  ])('refuses %j', (text, message) => {
    expect(() => weightsIn(text)).toThrow(message);
  });
});

test('a forgotten 0 is blamed on its line, and a missing clause on the header', () => {
  expect(() => parseCnf('p cnf 3 3\n1 2 0\n-1 3\n\n2 3 0\n', { strict: true })).toThrow(
    'line 3: this line has no closing 0',
  );
  expect(() => parseCnf('p cnf 3 5\n1 2 0\n-1 3\n2 3 0\n', { strict: true })).toThrow('line 1: the header declares');
});
