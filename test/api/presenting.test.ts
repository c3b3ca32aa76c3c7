import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { ROOT, scratch } from '../support/command.js';

const { compile, formatAnswer, formatCircuit, formatOf, outline, parseCircuit, parseFormula, unpack } = library;
const { run } = scratch();
const FILE = `${ROOT}instances/cooling.xml`;
const tree = parseFormula(readFileSync(FILE));

test.each([
  ['count', library.solve(tree), ''],
  ['count', library.solve(tree, { float: true }), '--float'],
  ['estimate', library.estimate(tree, { seed: 1 }), '--seed=1'],
  ['marginals', library.marginals(tree), '--csv'],
  ['marginals', library.marginals(tree, { float: true }), '--csv --float'],
  ['sample', { models: library.sample(tree, 3, { seed: 1 }) }, '-n3 --seed=1'],
  ['best', library.best(tree, 2), '-n2'],
  ['importance', library.importance(tree), '--csv'],
  ['cutsets', library.cutSets(tree), '--csv'],
] as const)('an answer is formatted as "%s" prints it: case %#', (command, answer, flags) => {
  expect(formatAnswer(command, answer, tree)).toBe(run([command, FILE, ...flags.split(' ').filter(Boolean)]).stdout);
});

test('a formula and its circuit take a list and weights as text, and have one outline', () => {
  const [text, options] = ['a | b | c', { project: 'a,b', weights: 'a 3\n-a 1' }];
  const { text: nnf, sidecar } = formatCircuit(compile(parseFormula(text, options)));
  for (const input of [parseFormula(text, options), parseCircuit(nnf, { ...options, sidecar })]) {
    const variables = [
      { variable: 1, name: 'a' },
      { variable: 2, name: 'b' },
    ];
    expect(outline(input)).toEqual({ task: 'pwmc', isComplex: false, isDistribution: false, variables });
    expect(`${library.weightedCount(input)}`).toBe('8');
  }
  expect([text, nnf, 'nothing known'].map((own) => formatOf(own))).toEqual(['form', 'nnf', 'cnf']);
});

test('a file is unpacked to its text, whatever its encoding', async () => {
  expect(await unpack(gzipSync(Buffer.from('\ufeffä | b', 'utf16le')))).toBe('ä | b');
  await expect(unpack(gzipSync('a | b').subarray(0, 12), 'f.gz')).rejects.toThrow('f.gz: this gzip archive is cut off');
});
