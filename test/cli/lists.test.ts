import { expect, test } from 'vitest';
import { dimacs, HARD, ROOT, scratch } from '../support/command.js';

const { run } = scratch();
const BIKE = `${ROOT}instances/bike.uvl`;
const NAMED = 'p cnf 3 1\nc 1 =cmd\nc 2 a,b\n1 2 0\n';
const linesOf = (args: string[], input = '') => run(args, input).stdout.trimEnd().split('\n');

test('samples are the same as lines, as CSV and as JSON', () => {
  const args = ['sample', BIKE, '-n', '6', '--seed', '3', '--report', 'Motor,Belt'];
  const lines = linesOf(args).map((line) => line.split(' ').slice(1, -1));
  const [header, ...rows] = linesOf([...args, '--csv']).map((line) => line.split(','));
  const { seed, models } = JSON.parse(run([...args, '--json']).stdout);
  expect(rows.map((row) => row.map((cell, index) => (cell === '1' ? '' : '-') + header[index]))).toEqual(lines);
  expect([seed, models.map((model: { true: string[] }) => model.true)]).toEqual([
    3,
    lines.map((words) => words.filter((word) => word[0] !== '-')),
  ]);
});

test('a drawn seed stays out of the CSV, and repeats the samples', () => {
  const { stdout, stderr } = run(['sample', BIKE, '-n', '9', '--csv']);
  expect(run(['sample', BIKE, '-n', '9', '--csv', '--seed', /\d+/.exec(stderr)![0]])).toMatchObject({
    stdout,
    stderr: '',
  });
});

test('a cube leaves its open variables empty, and a name stays text', () => {
  expect(linesOf(['enumerate', '--csv', '--names', '--via', 'bdd'], NAMED).toSorted()).toEqual(
    [`'=cmd,"a,b",3`, ',1,', '1,0,'].toSorted(),
  );
  expect(linesOf(['enumerate', '--csv'], 'p cnf 2 2\n1 0\n-1 0\n')).toEqual(['1,2']);
});

test.each([
  [[], { cubes: [{ literals: [-1, 2], true: ['a,b'], false: ['=cmd'] }], cubeCount: 1, modelCount: '2' }],
  [['--summary'], { cubeCount: 1, modelCount: '2' }],
  [['--summary', '--limit', '1'], { cubeCount: 1, modelCount: null }],
])('enumerate --json %j', (flags, expected) => {
  const { stdout } = run(['enumerate', '--json', '--assume=-1', ...flags], NAMED);
  expect(JSON.parse(stdout)).toEqual({ status: 'SATISFIABLE', ...expected });
});

test.each([
  ['sample --csv', /^$/],
  ['sample --json', /^\{"status":"UNKNOWN".*\}\n$/],
  ['enumerate --json', /^\{"status":"UNKNOWN".*\}\n$/],
])('at a limit, %s keeps to its format', (line, stdout) => {
  expect(run([...line.split(' '), '--timeout', '0.3'], dimacs(HARD))).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(stdout),
  });
});
