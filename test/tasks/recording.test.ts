import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { marginals } from '../../src/index.js';
import {
  conesMatchBruteForce,
  recordedMarginalsMatchBruteForce,
  sharedTapesAgreeWithACircuit,
} from '../properties/recording.js';
import { range } from '../support/brute-force.js';
import { dimacs, scratch } from '../support/command.js';
import { parityClauses } from '../support/generators.js';
import { check, unreached } from '../support/property.js';

const { run } = scratch();

test('a recorded count gives the marginals of brute force, through every rewrite and engine', async () => {
  const tally = await check(recordedMarginalsMatchBruteForce, 2000);
  const rewrites = ['mergedVariables', 'eliminatedVariables', 'gaussEliminations', 'padoaDefinitions'];
  expect(unreached(tally, [...rewrites, 'kernels', 'domainBranches', 'states', 'tables'])).toEqual([]);
});

test('so does one that workers share', async () => {
  expect(unreached(await check(sharedTapesAgreeWithACircuit, 150), ['search', 'domains', 'kernels'])).toEqual([]);
});

test('so do counts for a few outputs each', async () => {
  expect((await check(conesMatchBruteForce, 400)).cones).toBeGreaterThan(50);
});

test('in a large linear system, a variable is fixed or true in half of the models', () => {
  const step = (variable: number, factor: number) => ((variable * factor) % 997) + 4;
  const rows = range(600).map((row) => [...new Set([row + 3, step(row, 31), step(row, 101), step(row, 577)])]);
  // These two add up to the variable 1.
  const clauses = [...rows, [1, 2, 3, 4], [-2, 3, 4]].flatMap(parityClauses);
  const [first, ...others] = marginals({ variables: 1000, clauses }).variables.map(({ probability }) => probability);
  expect([first, new Set(others)]).toEqual([1, new Set([0.5])]);
});

test('gates that are too tangled together get their marginals a few at a time', () => {
  const inputsOf = (gate: number) => [0, 1, 2, 3].map((i) => ((gate * (7 + 6 * i) + 31 * i * i) % 101) + 1);
  const gates = range(300).filter((gate) => new Set(inputsOf(gate)).size === 4);
  const clauses = gates.flatMap((gate, i) => [
    [-(102 + i), ...inputsOf(gate)],
    ...inputsOf(gate).map((input) => [102 + i, -input]),
  ]);
  const { variables } = marginals({ variables: 101 + gates.length, clauses }, { float: true });
  expect(variables.map(({ probability }) => probability)).toEqual([
    ...range(101).fill(0.5),
    ...gates.map(() => 15 / 16),
  ]);
});

test('the engine on gates reads the XORs as they are after solving', () => {
  const formula = { variables: 4, clauses: [[1, 2]], xors: [[1, 2, 3, 4], [3, 4, 3, 3]] }; // prettier-ignore
  expect(marginals(formula, { engine: 'gates', report: [1] })).toEqual(marginals(formula, { report: [1] }));
});

test('the command says which engine answered, and takes threads', () => {
  const { stdout, stderr } = run(
    ['marginals', '--verbose', '--threads', '2', '--report', '1'],
    dimacs(families.queens(10)),
  );
  expect([stderr, /^c o engine (.*)/m.exec(stdout)?.[1]]).toEqual(['', 'domains']);
  expect(stdout).toMatch(/^ +1 +0.088398 +64$/m);
});
