import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { compile, marginals, parseFormula, sample, solve, weightedCount, type Formula } from '../../src/index.js';
import {
  floatDigitsHoldAtBothEnds,
  floatingCircuitsCountRight,
  floatingMarginalsMatchBruteForce,
} from '../properties/floating.js';
import { range } from '../support/brute-force.js';
import { ROOT } from '../support/command.js';
import { check, unreached } from '../support/property.js';
import { rounded } from '../support/steps.js';

const example = (name: string) => parseFormula(readFileSync(`${ROOT}instances/${name}`));

test('floating marginals have the digits of the true ones, by every engine', async () => {
  const tally = await check(floatingMarginalsMatchBruteForce, 1200);
  expect(unreached(tally, ['search', 'bottom-up', 'gates', 'tables'])).toEqual([]);
});

test('so has the floating count of a circuit', async () => {
  expect(unreached(await check(floatingCircuitsCountRight, 400), ['rounded'])).toEqual([]);
});

test('digits are certain', async () => {
  expect(unreached(await check(floatDigitsHoldAtBothEnds, 5000), ['certain', 'uncertain'])).toEqual([]);
});

test('where weights cancel, the marginals are found exactly and then rounded', () => {
  const formula = { variables: 2, clauses: [], weights: { 1: '1.000000000000000000003', [-1]: -1 } };
  const { total, digits, variables } = marginals(formula, { float: true });
  expect([total.toNumber(), digits, variables[1].probability]).toEqual([6e-21, 15, 0.5]);
});

/** A grid of two-valued nodes, each with its upper and left neighbours as parents. The rows add up to 1 but for `slip`. */
function grid(side: number, slip: string): Formula {
  const tables = range(side * side).map((node) => {
    const parents = [node > side ? node - side : 0, node % side === 1 ? 0 : node - 1].filter(Boolean);
    const rows = range(2 ** parents.length).map((row) => [`0.${row}`, `0.${10 - row}${row === 1 ? slip : ''}`]);
    return { scope: [...parents, node].map((own) => [own, -own]), entries: rows.flat() };
  });
  return { variables: side * side, clauses: [], tables };
}

test.each([
  ['', false],
  ['000000000000001', true],
])('only the ancestors of the evidence and of the reported variables are summed over (%j)', (slip, float) => {
  const ask = (side: number) => marginals(grid(side, slip), { assume: [2], report: [1], float, engine: 'tables' });
  expect(ask(40).variables.map(({ probability }) => probability)).toEqual([expect.closeTo(0.01 / 0.19, 8)]);
});

test.each(['000000000000001', '00000000007', '00001'])('what rows miss (%s) is in the error bound', (slip) => {
  const [network, options] = [grid(3, slip), { assume: [2], engine: 'tables' } as const];
  const { value, digits = 0 } = solve(network, { ...options, float: true });
  expect(digits).toBeGreaterThan(5);
  expect(rounded(value, digits)).toEqual(rounded(weightedCount(network, options), digits));
});

test('a marginal of many terms keeps its digits', () => {
  const clauses = range(16).flatMap((a) => range(a - 1).map((b) => [a, b, -17]));
  const formula = families.weighted({ variables: 17, clauses });
  const [exact, float] = [marginals(formula), marginals(formula, { float: true, engine: 'tables' })];
  for (const [index, { value, digits = 0 }] of float.variables.entries()) {
    expect(digits).toBeGreaterThan(8);
    expect(rounded(value, digits)).toEqual(rounded(exact.variables[index].value, digits));
  }
});

test.each([
  ['tables', example('server.bif')],
  ['a circuit', compile(example('server.bif'))],
  ['a fault tree', example('cooling.xml')],
])('floating samples of %s follow the marginals', (_, input) => {
  const models = sample(input, 20_000, { float: true, seed: 1 });
  for (const { variable, probability } of marginals(input).variables)
    expect(models.filter((model) => model.includes(variable)).length / models.length).toBeCloseTo(probability, 1.7);
});

test('a report chooses rows and columns, and changes no value', () => {
  const bike = example('bike.uvl');
  const chosen = marginals(bike).variables.filter(({ name }) => name === 'Motor' || name?.startsWith('B'));
  const isChosen = (literal: number) => chosen.some(({ variable }) => variable === Math.abs(literal));
  expect(marginals(bike, { report: ['Motor', 'B*'] }).variables).toEqual(chosen);
  expect(sample(bike, 9, { seed: 4, report: ['Motor', 'B*'] })).toEqual(
    sample(bike, 9, { seed: 4 }).map((model) => model.filter(isChosen)),
  );
  expect(() => marginals({ ...bike, projection: ['Belt'] }, { report: ['Motor'] })).toThrow(
    'cannot report Motor: the projection hides it',
  );
});
