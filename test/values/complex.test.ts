import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Logic } from '../../src/api/logic.js';
import { count, marginals, parseCnf, sample, solve, weightedCount } from '../../src/index.js';
import {
  complexCountsMatchBruteForce,
  complexSumsMatchBruteForce,
  complexWeightsAreCarried,
} from '../properties/complex.js';
import { range } from '../support/brute-force.js';
import { scratch, valueIn } from '../support/command.js';
import { GENERAL_ENGINES } from '../support/generators.js';
import { check, unreached } from '../support/property.js';

const { run, write, path } = scratch();
const CLAUSES = 'p cnf 3 2\n1 2 0\n-1 3 0\n';
const weighing = (weight: string) => `${CLAUSES}c p weight 1 ${weight} 0\nc p weight -1 0 0\n`;
const file = write('complex.cnf', `c t amc-complex\n${CLAUSES}c p weight 1 -0.4+0.2i 0\nc p weight -1 1/3-4i 0\n`);
const TOTAL = '-2/15-38/5i';

test('complex counts agree with brute force under every engine', async () => {
  const tally = await check(complexCountsMatchBruteForce, 2000);
  const paths = ['rounded', 'jobs', 'states', 'kernels', 'domainBranches', 'mergedVariables'];
  expect(unreached(tally, [...GENERAL_ENGINES, ...paths])).toEqual([]);
});

test('so do the algebraic diagrams, alone', async () => {
  expect(unreached(await check(complexSumsMatchBruteForce, 300), ['diagramLeaves'])).toEqual([]);
});

test('conversion, simplification, jobs and circuits carry complex weights', async () => {
  expect(unreached(await check(complexWeightsAreCarried, 300), ['severalJobs'])).toEqual([]);
});

test.each([
  ['0.5+1i', '1+2i'],
  ['1/2-3/2i', '1-3i'],
  ['5e-1 + 1e+1i', '1+20i'],
  ['0.5 -1i', '1-2i'],
  ['0.5 + -1i', '1-2i'],
  ['-2i', '0-4i'],
  ['1-i', '2-2i'],
  ['i', '0+2i'],
  ['(1+2j)', '2+4i'],
  ['0.5 -1', '1-2i'],
  ['0.5 0', '1+0i'],
])('the weight %s', (weight, total) => {
  expect(`${weightedCount(parseCnf(weighing(weight), { strict: true }), { complex: true })}`).toBe(total);
});

test.each([
  'c p complex 1 -0.4 0.2 0\nc p complex -1 1/3 -4\n',
  '1 -0.4+0.2i\n-1 1/3-4i\n',
  'literal;weight\n1;-0,4 + 0,2i\n-1;1/3-4i\n',
  'Imaginary part,literal,Real part\n0.2,1,-0.4\n-4,-1,1/3\n',
  'literal re im\n1 -0.4 0.2\n-1 1/3 -4\n',
  'c weights -0.4+0.2i 1/3-4i 1 1 1 1\n',
])('the weight file %j', (text) => {
  const { stdout, stderr } = run([write('plain.cnf', CLAUSES), '--weights', write('weights.txt', text)]);
  expect([valueIn(stdout), stderr]).toEqual([TOTAL, '']);
});

test('the result lines are those of the competition, also where the value is real', () => {
  expect(run([file]).stdout.split('\n')).toEqual([
    's SATISFIABLE',
    'c s type amc-complex',
    'c s neglog10-estimate-real -0.8750612633917',
    'c s neglog10-estimate-imag 0.880813592280791',
    'c o decimal -1.33333333333333e-1-7.60000000000000e+0i',
    `c s exact arb frac ${TOTAL}`,
    '',
  ]);
  expect(run([], `c t amc-complex\n${CLAUSES}`).stdout).toMatch(/estimate-imag -inf\n.*\nc s exact arb frac 4\+0i\n$/);
  expect(JSON.parse(run([file, '--json']).stdout)).toMatchObject({ task: 'amc-complex', value: TOTAL });
  expect(run([file, '--task', 'mc', '--quiet']).stdout).toBe('4\n');
});

test('in floating point the error does not grow with the angle, and a part that cancels keeps its place', () => {
  const weights = Object.fromEntries(range(4000).map((variable) => [variable, '0.5+0.5i']));
  const formula = { variables: 4000, clauses: range(4000).map((variable) => [variable]), weights };
  expect(solve(formula, { complex: true, float: true, simplify: false }).digits).toBeGreaterThan(8);
  const text = `${CLAUSES}c p weight 1 1/3+1/7i 0\nc p weight -1 1/3-1/7i 0\n`;
  expect(run(['--float', '--quiet'], text).stdout).toMatch(/^1\.3{9,}e\+0\+0e-\d+i\n$/);
});

test('a job folder and a circuit get new versions, and samples are refused', () => {
  run(['split', file, '--jobs', '2', '-o', 'jobs']);
  run(['work', 'jobs']);
  run(['compile', file, '-o', 'complex.nnf']);
  expect([run(['merge', 'jobs']).stdout, run(['complex.nnf']).stdout]).toEqual([
    run([file]).stdout,
    run([file]).stdout,
  ]);
  const versionOf = (name: string) => JSON.parse(readFileSync(path(name), 'utf8')).version;
  expect([versionOf('jobs/manifest.json'), versionOf('complex.nnf.json')]).toEqual([2, 3]);
  expect(run(['marginals', file, '--csv']).stdout).toContain('\n1,,-4/5+2/5i,\n');
  expect(run(['sample', file])).toMatchObject({ status: 2, stderr: expect.stringContaining('complex') });
});

test('the library gives a Complex only to a caller who asks for one', () => {
  const logic = new Logic();
  logic.weigh(logic.variable('a'), '1+2i', 3);
  const formula = logic.formula();
  for (const call of [weightedCount, solve, marginals]) expect(() => call(formula)).toThrow('complex: true');
  expect(() => sample(formula, 1)).toThrow('complex');
  expect(count(formula)).toBe(2n);
  expect(weightedCount(formula, { complex: true }).imaginary.toNumber()).toBe(2);
  expect(`${solve({ variables: 1, clauses: [] }, { complex: true }).value}`).toBe('2+0i');
});
