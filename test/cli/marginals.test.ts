import { expect, test } from 'vitest';
import { marginals } from '../../src/index.js';
import { range } from '../support/brute-force.js';
import { dimacs, HARD, ROOT, scratch } from '../support/command.js';

const { run } = scratch();

/** Variable 1 is false in one model only, and 2 true in that one. Variable 3 is core, and 4 dead. */
const nearlyCore = (others: number) => ({
  variables: 4 + others,
  clauses: [[1, 2], [-1, -2], [3], [-4], ...range(others).map((v) => [1, 4 + v])],
});

test.each([
  [70, 2 ** -70, '8.47033e-22'],
  [1200, Number.MIN_VALUE, '5.80771e-362'],
])('beside 2^%i other models, only an exact probability is 0 or 1', (others, rare, digits) => {
  const formula = nearlyCore(others);
  const expected = [1 - 2 ** -53, rare, 1, 0];
  const firstOf = (variables: readonly { probability: number }[]) => variables.slice(0, 4).map((v) => v.probability);
  const rows = (...flags: string[]) =>
    run(['marginals', ...flags], dimacs(formula))
      .stdout.split('\n')
      .slice(1, 5);
  expect(firstOf(marginals(formula).variables)).toEqual(expected);
  expect(firstOf(JSON.parse(run(['marginals', '--json'], dimacs(formula)).stdout).variables)).toEqual(expected);
  expect(rows('--csv').map((row) => Number(row.split(',')[3]))).toEqual(expected);
  expect(rows().map((row) => row.trim().split(/ +/)[1])).toEqual(['>0.999999', digits, '1', '0']);
});

test('under negative weights, a probability just past 0 or 1 stays there', () => {
  const formula = { variables: 2, clauses: [], weights: { 1: '-1e-400', [-2]: '-1e-400' } };
  expect(marginals(formula).variables.map((v) => v.probability)).toEqual([-Number.MIN_VALUE, 1 + 2 ** -52]);
  expect(run(['marginals', '--missing-weight', 'one'], dimacs(formula)).stdout).toContain(' -1.00000e-400 ');
});

test.each([
  ['marginals --csv', /^$/],
  ['marginals --format csv', /^$/],
  ['compile --format dot -o -', /^$/],
  ['marginals --format json', /^\{"status":"UNKNOWN".*\}\n$/],
  ['marginals', /s UNKNOWN\n$/],
])('at a limit, %s keeps to its format', (line, output) => {
  const { status, stdout, stderr } = run([...line.split(' '), '--timeout', '0.3'], dimacs(HARD));
  expect([status, stdout, stderr]).toEqual([3, expect.stringMatching(output), expect.stringContaining('time limit')]);
});

test("a joint table has a column for a network's variable, and one for a single state", () => {
  const args = ['marginals', `${ROOT}instances/server.bif`, '--joint', 'Errors=yes,Disk'];
  expect(run([...args, '--csv']).stdout.split('\n')).toEqual([
    'Disk,Errors=yes,weight,probability',
    'Disk=sound,1,49/5000,0.0098',
    'Disk=sound,0,4851/5000,0.9702',
    'Disk=failing,1,7/500,0.014',
    'Disk=failing,0,3/500,0.006',
    '',
  ]);
  expect(JSON.parse(run([...args, '--json', '--float']).stdout).rows[3]).toEqual({
    literals: [5, -8],
    true: ['Disk=failing'],
    false: ['Errors=yes'],
    value: expect.stringMatching(/^6\.0+e-3$/),
    probability: 0.006,
  });
});

test.each([
  [['--joint', '1-13'], 'at most 4096 rows'],
  [['--joint', '1,2', '--project', '1'], 'cannot report 2: the projection hides it'],
  [['--report', '2', '--project', '1'], 'cannot report 2: the projection hides it'],
  [['--joint', '1', '--report', '1'], 'exclude each other'],
])('marginals %j is refused', (flags, message) => {
  expect(run(['marginals', ...flags], 'p cnf 13 0\n')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
