// What particular tools write, beyond the formats' own documents.
import { describe, expect, test } from 'vitest';
import { parseFormula, weightedCount, type ParseFormulaOptions } from '../../src/index.js';

/** The value, and then each warning. */
function read(text: string, options: ParseFormulaOptions = {}) {
  const warnings: string[] = [];
  const formula = parseFormula(text, { ...options, onWarning: (message) => warnings.push(message) });
  return [`${weightedCount(formula)}`, ...warnings].join('\n');
}
const reads = (text: string, expected: string | RegExp) =>
  expect(read(text)).toEqual(typeof expected === 'string' ? expected : expect.stringMatching(expected));

describe('OPB', () => {
  const header = '* #variable= 3 #constraint= 1\n';
  const any = '+1 x1 +1 x2 +1 x3 >= 1 ;\n';

  test.each([
    [`${header}* xor x1 x2 1\n${any}`, '4'],
    [`${header}${any}* xor x1 ~x2 x3 0\n`, '4'],
    [`${header}${any}* xor x1 x2 0\n`, '3'],
    [`${header}* xor x1 x2 x3 1`, '4'],
    [`${header}* xor gates come later\n${any}`, '7'],
    [`${header}* xor x1 x2\n${any}`, /^7\nline 2: .* no XOR/],
    [`${header}* w 2 workers are needed\n${any}`, '7'],
    [`${header}* w 2 0.5 at most\n${any}`, /^7\nline 2: .* no weight/],
    [`${header}+1 x1 +1 x-2 = 2 ;\nw x1 0.3\nw x-1 0.7\nw x2 0.6\n w x-2 0.4`, '6/25'],
    [`${header}* w 1 0.3\n+1 ~x1 >= 1;`, /^14\/5\n.* weighs 1 - w/],
    [`${header}* w 1 3\n+1 ~x1 >= 1;`, /^4\n.* weighs 1;/],
    ['* #variable= 3 #constraint= 2\n+1 x1 +1 x2 >= 1\n+1 ~x2 +1 x3 >= 1', '4'],
    ['* #variable= 3 #constraint= 2\n+1 x1 +1 x2 >= 1;\n+1 ~x2 +1 x3 >= 1', /^4\nline 3: .* cut off/],
  ])('%j', reads);

  test.each([
    [`${header}* xor x1 x4 1`, 'line 2: "x4" is out of range'],
    [`${header}+1 x1 >= 1 +1 x2 >= 1`, 'line 2: expected ";"'],
    [`${header}* w 1 0,3\n${any}`, 'line 2'],
  ])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('weighted constraints in p cnf+', () => {
  test.each([
    ['p cnf+ 3 1\nw 2*1 1*2 1*3 >= 3', '3'],
    ['p cnf+ 3 2\n3 0\nw 5*-1 -2*2 <= 3', '3'],
  ])('%j', reads);

  test.each([
    ['p cnf 3 1\nw 2*1 1*2 >= 3', 'line 2: a cardinality constraint needs'],
    ['p cnf+ 3 1\nw 2*1 1*4 >= 3', 'line 2: literal 4 is out of range'],
    ['p cnf+ 3 1\nw 2*1 1*2', 'line 2: expected "<= BOUND"'],
  ])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('networks', () => {
  const variable = (name: string, states: string, size = 2) =>
    `variable ${name} {\n  type discrete [ ${size} ] { ${states} };\n}\n`;
  const pair = (parent: string, [first, second]: string[], between = ', ') =>
    `${variable(parent, first + between + second)}${variable('C', 'no, yes')}probability ( ${parent} ) { table 0.25, 0.75; }
    probability ( C | ${parent} ) { ( ${second} ) 0.5, 0.5; ( ${first} ) 1, 0; }`;

  test.each([
    ['Wind', ['very calm', 'gusty']],
    ['Wind speed', ['low', 'high']],
    ['Age (years)', ['(0, 40]', '(40, 90]']],
    ['Age', ['[0-17]', '[18-99]']],
    ['Site', ['http://a', 'b/c']],
  ])('BIF takes the names %s and %j as they stand', (parent, states) => {
    const formula = parseFormula(pair(parent, states), { strict: true });
    expect(`${weightedCount(formula, { assume: [`${parent}=${states[1]}`, 'C=yes'] })}`).toBe('3/8');
  });

  test.each([
    [pair('P', ['a', 'b'], ' ').replace('|', ''), '1'],
    [`${variable('C', 'h,/* , */ t// tails, really\n')}probability ( C ) { table 0.25/* h */ 0.75// t\n; }`, '1'],
    [`/*\np cnf 1 0\n*/${pair('P', ['a', 'b'])}`, '1'],
    ['c\nc two\nMARKOV\n1 2\nc scopes\n1 1 0 2 1 2', '3'],
    ['BAYES 2 2 2 2 1 0 2 0 1\n2 0.2 0.8\n4 0.9 0.4\n0.1 0.6', /^41\/50\nline 3: a row adds up to 1.3/],
    ['BAYES 2 2 2 2 2 1 0 2 0 1 4 1 0 0 1 4 1 0 0 1', /^2\n.*cycle/],
  ])('%j', reads);

  test('a cycle of parents is refused in BIF', () => {
    const names = ['A', 'B', 'C', 'D'];
    const tables = ['A | B', 'B | C', 'C | D', 'D | B'].map((scope) => `probability ( ${scope} ) { default 0.5 0.5; }`);
    const text = names.map((name) => variable(name, 'y, n')).join('') + tables.join('\n');
    expect(() => read(text)).toThrow('line 14: the parents form a cycle through "B"');
  });

  test('logarithms are refused by the name of their file', () => {
    expect(() => read('MARKOV 1 2 1 1 0 2 0.5 0', { file: 'a.LG' })).toThrow('logarithms');
  });

  test('weights on states are soft evidence', () => {
    const weights = { 'P=a': '0.8', 'P=b': '0.1' };
    expect(`${weightedCount(parseFormula(pair('P', ['a', 'b'])), { weights })}`).toBe('11/40');
  });
});

test('the comments of an AIGER file are no sign of another format', () =>
  reads('aag 1 1 0 1 0\n2\n3\nc\np cnf 5 0\n', '1'));

test.each([
  ['2\n2 2\n0\n1 0\n\n/* Probabilities */\n2\n0.2 0.8', 'an Ergo network'],
  ['SPARSEMARKOV\n1\n2', 'a sparse UAI network'],
  ['%Relationships\nA : [B] C;\n%Constraints\nB IMPLIES C;', 'an AFM feature model'],
  ['abstract Car\n  Radio ?', 'Clafer'],
  ['Car\n  Body\n  xor Engine\n    Gas\n    Electric\n  [ Gas => Body ]', 'Clafer'],
  ['<configuration><feature name="A"/></configuration>', 'a FeatureIDE configuration'],
])('%j is named as what it is', (text, what) => expect(() => read(text)).toThrow(`looks like ${what}`));

const kettle = (flag: string) =>
  `<featureModel><colorSchemes><a/></colorSchemes>
  <struct><and name="K"><feature mandatory="${flag}" name="T"/></and></struct></featureModel>`;

test.each([
  ['a |\n--b |\nc', /^3\nline 2: "--" begins a comment/],
  ['a | -- or --b\nc % --d\n----', '3'],
  [kettle('true'), '1'],
  [kettle('0'), '2'],
  [kettle('True'), /^1\nline 2: mandatory="True"/],
  [kettle('1'), /^1\nline 2: mandatory="1"/],
])('where tools disagree on %j, there is a warning', reads);
