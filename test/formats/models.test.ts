import { describe, expect, test } from 'vitest';
import { count, parseFormula, weightedCount, type ParseFormulaOptions } from '../../src/index.js';
import { damagedModelsAreCountedOrRefused, modelsMatchTheirMeaning } from '../properties/modelling.js';
import { MODELS } from '../support/models.js';
import { check, unreached } from '../support/property.js';

const valueOf = (text: string | Uint8Array, options: ParseFormulaOptions = {}) =>
  `${weightedCount(parseFormula(text, { strict: true, ...options }))}`;
const tree = (gate: string, more = '') =>
  `<opsa-mef>\n<define-fault-tree name="t"><define-gate name="top">${gate}</define-gate></define-fault-tree>\n${more}</opsa-mef>`;
const event = (expression: string) =>
  tree(
    '<basic-event name="e"/>',
    `<model-data><define-basic-event name="e">${expression}</define-basic-event></model-data>`,
  );
const features = (lines: string) => `features\n  R\n    optional\n      A\n      B\n${lines}`;
const COIN = 'network n {}\nvariable C { type discrete [2] {h, t}; }\n';

test('models that are written as text and read back match their meaning in every command', async () => {
  const tally = await check(modelsMatchTheirMeaning, 800);
  expect(unreached(tally, [...Object.keys(MODELS), 'gateNodes', 'modules', 'eliminatedDomains'])).toEqual([]);
});

test('damaged models are counted or refused', async () => {
  expect(unreached(await check(damagedModelsAreCountedOrRefused, 4000), ['counted', 'refused'])).toEqual([]);
});

test.each([
  ['a form that begins like a comment', 'c | p\n', '3'],
  ['numerals as names', '1 | 2 & 3', '5'],
  ['a CNF with a long banner', `${'c| a & b |\n'.repeat(8000)}p cnf 2 0\n`, '4'],
  ['a weighted, projected DNF', 'p dnf 2 1\nc p show 1 0\nc p weight 1 0.3 0\nc p weight -1 0.7 0\n1 2 0', '3/10'],
  ['OPB with show lines', '* #variable= 3 #constraint= 1\n* p show x1 x2 0\n+1*x1 +1*x2 +1*x3 >= 2;', '3'],
  ['OPB with weights', '* #variable= 2 #constraint= 1\n* w 1 0.25\n* w -1 0.75\n1 x1 1 x2 >= 1;', '5/4'],
  ['AIGER inputs of one name', 'aag 2 2 0 1 0\n2\n4\n2\ni0 a\ni1 a\n', '2'],
  ['an AIGER bad state under a constraint', 'aag 2 2 0 0 0 1 1\n2\n4\n2\n5\n', '1'],
  ['UVL constraints as an attribute', 'features\n R {constraints [A, !B]}\n  optional\n   A\n   Boolean B', '1'],
  ['UAI in lower case', 'bayes 1 2 1 1 0 2 0.25 0.74', '99/100'],
  ['BIF in upper case', `${COIN}PROBABILITY (C) { TABLE 0.5 0.5; }`, '1'],
  [
    'exact arithmetic',
    event('<sub><int value="1"/><mean><float value="0.1"/><int value="1"/><int value="0"/></mean></sub>'),
    '19/30',
  ],
  [
    'private events of one name',
    tree(
      '<and><gate name="a.g"/><gate name="b.g"/></and>',
      ['a', 'b']
        .map(
          (
            name,
          ) => `<define-fault-tree name="${name}"><define-gate name="g" role="private"><event name="e"/></define-gate>
        <define-basic-event name="e" role="private"><float value="0.5"/></define-basic-event></define-fault-tree>`,
        )
        .join(''),
    ),
    '1/4',
  ],
])('%s', (_, text, value) => expect(valueOf(text)).toBe(value));

test('encodings and line ends make no difference', () => {
  for (const text of [
    features('constraints\n  A => B\n'),
    'a |\nb',
    event('<float value="3e-1"/>'),
    'aag 1 1 0 1 0\n2\n3\n',
  ]) {
    const variants = [`\ufeff${text}`, text.replaceAll('\n', '\r\n'), text.replaceAll('\n', '\r'), `\n\n${text}`];
    for (const variant of [...variants, Buffer.from(`\ufeff${text}`, 'utf16le')])
      expect(valueOf(variant)).toBe(valueOf(text));
  }
});

test('a failure rate needs a mission time, and warns of its rounding', () => {
  const text = event('<exponential><float value="1e-3"/><system-mission-time/></exponential>');
  const warnings: string[] = [];
  const formula = parseFormula(text, { missionTime: 100, onWarning: (message) => warnings.push(message) });
  expect(weightedCount(formula).toNumber()).toBeCloseTo(1 - Math.exp(-0.1), 14);
  expect(warnings).toEqual([expect.stringContaining('line 3: <exponential> is not rational')]);
  expect(() => parseFormula(text)).toThrow('--mission-time');
});

describe('imports', () => {
  const files: Record<string, string> = {
    'parts/wheel.uvl':
      'imports\n tyre\nfeatures\n Wheel\n  optional\n   tyre.Tyre\n   Disc\nconstraints\n Disc => tyre.Tyre',
    'parts/tyre.uvl': 'features\n Tyre',
    'loop.uvl': 'imports\n loop\nfeatures\n L\n  optional\n   loop.L',
  };
  const read = (imports: string, members: string) =>
    parseFormula(`imports\n ${imports}\nfeatures\n Bike\n  mandatory\n   ${members}`, {
      imports: (path) => files[path],
    });

  test('each alias is a copy, with names of its own', () => {
    const formula = read('parts.wheel as front\n parts.wheel as rear', 'front.Wheel\n   rear.Wheel');
    expect([count(formula), count(formula, { assume: ['-rear.tyre.Tyre'] })]).toEqual([9n, 3n]);
  });

  test.each([
    ['loop', 'loop.L', 'loop.uvl, line 2: "loop" imports itself'],
    ['gone', 'gone.G', 'line 2: cannot find the import "gone.uvl"'],
    ['"../up" as u', 'u.U', 'no name for an import'],
    ['parts.wheel as w', 'w.Disc', 'line 6: "w.Disc" is not the root'],
  ])('%s is refused', (imports, members, message) => expect(() => read(imports, members)).toThrow(message));
});

test.each([
  ['a -> b -> c', 'line 1: a chain of implications'],
  ['a &\n(b', 'line 2: expected an operator or ")"'],
  ['a & b\nc', 'line 2: operands without an operator'],
  [`${'('.repeat(100_001)}a & b`, 'nested past the limit'],
  ['p cnf 2 1\n1 2 <= 1', 'line 2: a cardinality constraint needs the header "p cnf+"'],
  ['p knf 2 1\nk 1 1 3 0', 'line 2: literal 3 is out of range'],
  ['* #variable= 1 #constraint= 0\nmin: 1 x1;', 'line 2: the objective is not used'],
  ['* #variable= 1 #constraint= 1\n[3] 1 x1 >= 1;', 'line 2: soft constraints'],
  ['aag 1 0 1 0 0\n2 3', 'line 1: latches'],
  ['aag 1 1 0 2 0\n2\n2\n3', 'line 4: there are 2 outputs; choose one of "o0", "o1" with --top'],
  ['aag 2 0 0 1 2\n2\n2 4 1\n4 2 1', 'depends on itself'],
  [features('constraints\n  A.cost > 3'), 'line 7: "A.cost" is no attribute'],
  [features('constraints\n  sum(cost) < 3'), 'line 7: no feature has an attribute "cost"'],
  [features('      Integer N'), 'line 6: features of the type Integer'],
  [features('      C cardinality [1..3]'), 'line 6: feature cardinalities'],
  [features('      A'), 'line 6: there is already a feature "A"'],
  [features('     C'), 'line 6: this indentation'],
  [features('constraints\n  A => Z'), 'line 7: there is no feature "Z"'],
  [
    tree(
      '<gate name="g"/>',
      '<define-gate name="g"><gate name="h"/></define-gate><define-gate name="h"><gate name="g"/></define-gate>',
    ),
    'line 3: "g" depends on itself',
  ],
  [tree('<event name="e"/>', '<define-substitution name="c"/>'), 'line 3: substitutions'],
  [tree('<constant value="true"/>', '<define-event-tree name="c"/>'), 'line 3: <define-event-tree> is not used'],
  [tree('<constant value="true"/>', '<define-gate name="g"><constant value="true"/></define-gate>'), '2 top events'],
  [event('<float value="1.5"/>'), 'line 3: the probability of "e" is 1.5'],
  [event('<periodic-test/>'), 'line 3: <periodic-test>'],
  [
    `<!DOCTYPE a [<!ENTITY x SYSTEM "other.xml">]>\n${event('&x;')}`,
    'line 4: entities that a file declares are not supported',
  ],
  [`<opsa-mef>${'<not>'.repeat(100_001)}`, 'nested past the limit'],
  ['MARKOV 1 2 1 1 0\n3 1 1 1', "line 2: expected the next table's number of entries, which is 2"],
  ['MARKOV 1 99999999999', 'from 1 to 8000000'],
  [`${COIN}probability (C) {\ntable 0.5 0.7; }`, 'line 4: a row adds up to 1.2'],
  [COIN, 'line 2: "C" has no "probability" block'],
  ['; comment\n(set-logic QF_BV)', 'SMT-LIB'],
  ['c ids\nsdd 1\nT 0\n', 'an SDD'],
  ['<?xml version="1.0"?><!-- <a> --><BIF/>', 'XMLBIF'],
])('case %# is refused or warned of by name', (text, message) => expect(() => valueOf(text)).toThrow(message));

test.each([
  ['', 'evidence: the evidence is empty'],
  ['C=x', 'evidence, line 1: "C" has no state "x", only "h", "t"'],
  ['C=h\nC=t', 'line 2: "C" is observed in two different states'],
  ['2\n1 0 0\n1 0 1', 'one sample only'],
])('the evidence %j is refused or warned of', (evidence, message) =>
  expect(() => valueOf(`${COIN}probability (C) { table 0.5 0.5; }`, { evidence })).toThrow(message),
);
