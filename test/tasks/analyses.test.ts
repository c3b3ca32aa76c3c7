import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  backbone,
  compile,
  count,
  coveringSample,
  cutSets,
  explain,
  importance,
  marginals,
  parseFormula,
  prepare,
  sample,
} from '../../src/index.js';
import * as properties from '../properties/analysing.js';
import { range } from '../support/brute-force.js';
import { HARD, ROOT } from '../support/command.js';
import { MODELS } from '../support/models.js';
import { check, unreached } from '../support/property.js';

const example = (name: string, options = {}) => parseFormula(readFileSync(`${ROOT}instances/${name}`), options);
const linesOf = (text: string, assume: (string | number)[] = [], options = {}) =>
  explain(parseFormula(text, { origins: true, ...options }), { assume }).constraints.map(
    ({ line, text: own }) => `${line}: ${own}`,
  );

test.each([
  ['explanationsAreMinimal', 600, ['assumed', 'void', 'xors', 'conflicts']],
  ['modelsAreExplained', 500, Object.keys(MODELS)],
  ['backbonesMatchBruteForce', 400, ['circuit', 'falseOptional', 'backboneLiterals']],
  ['samplesCoverAllCombinations', 600, ['circuit', 't1', 't2', 't3', 'conflicts']],
  ['importanceMatchesBruteForce', 300, ['circuit', 'measured']],
  ['cutSetsMatchBruteForce', 1000, ['circuit', 'listed', 'cutOff']],
] as const)('%s', async (name, runs, paths) => {
  expect(unreached(await check(properties[name], runs), [...paths])).toEqual([]);
});

describe('an explanation has the line and the words of', () => {
  test('a clause that begins on one line and ends on another', () => {
    const text = 'c 1 Rain\np cnf 3 3\n3 0 -1\n 2 0\nc\n-2 0\n%\n0\n';
    expect(linesOf(text, ['Rain'])).toEqual(['3: -Rain | 2', '6: -2']);
  });

  test('a cardinality constraint among clauses, and an XOR', () => {
    expect(linesOf('p cnf+ 3 3\n1 2 3 <= 1\n1 0\nx -2 1 0\n')).toEqual(['3: 1', '2: 1 2 3 <= 1', '4: -2 ^ 1']);
  });

  test('a pseudo-Boolean constraint', () => {
    const text = '* #variable= 3 #constraint= 3\n+1 x3 >= 1 ;\n+2 x1 +1 x2\n >= 3 ;\n+1 ~x1 >= 1;';
    expect(linesOf(text)).toEqual(['3: +2 x1 +1 x2 >= 3 ;', '5: +1 ~x1 >= 1;']);
  });

  test('each conjunct of an expression, or else all of it', () => {
    expect(linesOf('(a -> b) &\n(c | d) & % why\n!(a & b)', ['a'])).toEqual(['1: (a -> b)', '3: !(a & b)']);
    expect(linesOf('a & !a | b & c', ['-b'])).toEqual(['1: a & !a | b & c']);
  });

  test('a rule of FeatureIDE', () => {
    const tree = '<struct><and name="R"><feature name="A"/><feature name="B"/></and></struct>';
    const rule = '<imp><var>A</var><conj><var>B</var><not><var>R</var></not></conj></imp>';
    const text = `<featureModel>${tree}\n<constraints><rule>${rule}</rule></constraints></featureModel>`;
    expect(linesOf(text, ['A']).at(-1)).toBe('2: A => (B & !R)');
  });

  test('a group, and a constraint that an earlier one has said a part of', () => {
    const text = 'features\n  R\n    alternative\n      A\n      B\n    optional\n      C\n      D\n';
    expect(linesOf(text, ['A', 'B'])).toEqual(['3: A and B are alternatives']);
    expect(linesOf(`${text}constraints\n  C & D\n  (C & D) & (!C | !D) // never\n`).at(-1)).toBe(
      '11: (C & D) & (!C | !D)',
    );
  });

  test('a table and an observation', () => {
    const text = 'network n {}\nvariable C { type discrete [2] {h, t}; }\nprobability (C) { table 1, 0; }';
    expect(linesOf(text, [], { evidence: '\nC=t' })).toEqual(['2: C=t is observed', '3: the table on C']);
  });

  test('nothing, for a circuit or for clauses that were not read with their origins', () => {
    const formula = { variables: 2, clauses: [[-1, 2]] };
    expect(explain(formula, { assume: [1, -2] }).constraints).toEqual([{ text: '-1 | 2' }]);
    expect(explain(compile(formula), { assume: [1, -2] })).toMatchObject({
      assumptions: [1, -2],
      constraints: [{ text: 'the circuit' }],
    });
  });
});

test('the error for contradictory choices names just those that clash', async () => {
  const bike = example('bike.uvl');
  const [assume, prepared] = [['Cargo', 'Basket', 'Belt'], prepare(bike, { assume: ['Cargo'] })];
  const error = expect.objectContaining({
    name: 'InputError',
    message: expect.stringMatching(/no model with Cargo and Belt$/),
    conflict: [4, 7],
  });
  expect(() => marginals(bike, { assume })).toThrow(error);
  expect(() => sample(compile(bike), 1, { assume })).toThrow(error);
  expect(() => coveringSample(bike, 2, { assume })).toThrow(error);
  expect(() => importance(bike, { assume })).toThrow(error);
  expect(() => prepared.joint(['Motor'], { assume: assume.slice(1) })).toThrow(error);
  await expect(prepared.marginalsAsync({ assume: assume.slice(1) })).rejects.toEqual(error);
});

test('a backbone needs no count', () => {
  expect(backbone({ ...HARD, clauses: [...(HARD.clauses as number[][]), [-7]] }).dead).toContain(7);
});

test('concrete leaves out the abstract features, also of a projection', () => {
  const text = 'features\n  R {abstract true}\n    optional\n      A {abstract}\n      B {abstract false}\n';
  expect([false, true].map((concrete) => count(parseFormula(text, { concrete })))).toEqual([4n, 2n]);
  expect(() => example('car.cnf', { concrete: true })).toThrow('--concrete is for feature models');
});

test('all pairs of a hundred free variables take few models', () => {
  const { models, combinations } = coveringSample({ variables: 100, clauses: [] }, 2, { seed: 1 });
  expect(combinations).toBe(19_800n);
  expect(models.length).toBeLessThanOrEqual(17);
});

test('cut sets are counted and the likeliest listed, where there are far too many for a list', () => {
  const clauses = range(200).map((pair) => [2 * pair - 1, 2 * pair]);
  const weights = new Map(
    range(400).flatMap((v) => [[v, v % 2 ? 0.5 : 0.25] as const, [-v, v % 2 ? 0.5 : 0.75] as const]),
  );
  const formula = { variables: 400, clauses, weights };
  const { count: all, sets } = cutSets(formula, { limit: 2 });
  expect([all, ...sets.map(({ probability }) => probability)]).toEqual([2n ** 200n, 2 ** -200, 2 ** -201]);
  expect(cutSets(formula, { cutoff: 2 ** -202, limit: 0 }).count).toBe(1n + 200n + 19_900n);
});

test('a network has neither importance nor cut sets, also when it is prepared', () => {
  const network = example('server.bif');
  for (const ask of [() => importance(network), () => cutSets(compile(network)), () => prepare(network).importance()])
    expect(ask).toThrow('no independent events');
});

test('a prepared input answers as the functions do, and adds up its assumptions', async () => {
  const tree = example('cooling.xml', { origins: true });
  const [prepared, all, more] = [
    prepare(tree, { assume: ['-Tank'] }),
    { assume: ['-Tank', '-Power'] },
    { assume: ['-Power'] },
  ];
  expect(await prepared.backboneAsync(more)).toEqual(backbone(tree, all));
  expect(await prepared.importanceAsync({ ...more, weights: { PumpA: 0.5 } })).toEqual(
    importance(tree, { ...all, weights: { PumpA: 0.5 } }),
  );
  expect(await prepared.cutSetsAsync({ ...more, limit: 2 })).toEqual(cutSets(tree, { ...all, limit: 2 }));
  expect(await prepared.coveringSampleAsync(2, { ...more, seed: 1 })).toEqual(
    coveringSample(tree, 2, { ...all, seed: 1 }),
  );
  expect((await prepared.explainAsync({ assume: ['Tank'] })).assumptions).toEqual([-1, 1]);
});
