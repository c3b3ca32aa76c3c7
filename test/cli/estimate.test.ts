import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { dimacs, HARD, ROOT, scratch } from '../support/command.js';

const { run, start, write } = scratch();
const hard = write('hard.cnf', dimacs(HARD));
const loose = write('loose.cnf', dimacs(families.random3Sat(30, 2, 1)));

test.each([
  ['car.cnf'],
  ['bike.uvl', '--assume', 'Motor'],
  ['cooling.xml'],
  ['server.bif', '--evidence', `${ROOT}instances/server.evid`],
  ['leak.form', '--project', 'out*'],
])('%s is simply counted, and the estimators alone come near that', (file, ...flags) => {
  const answerTo = (...words: string[]) =>
    JSON.parse(run([...words, `${ROOT}instances/${file}`, ...flags, '--json']).stdout);
  const { log10 } = answerTo('count');
  expect(answerTo('estimate')).toMatchObject({ guarantee: 'exact', exact: true, log10: expect.closeTo(log10, 9) });
  const rough = answerTo('estimate', '--no-exact-engines', '--seed', '1', '--timeout', '3', '--threads', '1');
  expect(Math.abs(rough.log10 - log10)).toBeLessThan(Math.log10(1.8));
});

test('a guaranteed answer has its lines, and a seed that was drawn gives it again', () => {
  const { status, stdout } = run(['estimate', loose, '--no-exact-engines', '--delta', '0.1', '--threads', '1']);
  expect([status, stdout.replace(/\d[\d.e+]*$/gm, 'N').split('\n')]).toEqual([
    0,
    [
      ...['s SATISFIABLE', 'c s type mc', 'c s log10-estimate N', 'c s approx double prec-sci N'],
      ...[
        'c o guarantee epsilon-delta',
        'c o epsilon N',
        'c o delta N',
        expect.stringMatching(/^c o log10-interval \S+ N$/),
      ],
      ...['c o log10-lower-bound N', 'c o log10-upper-bound N', 'c o seed N', ''],
    ],
  ]);
  const [line, seed] = /c o seed (\d+)\n/.exec(stdout)!;
  const again = run(['estimate', loose, '--no-exact-engines', '--delta', '0.1', '--threads', '1', '--seed', seed]);
  expect(again.stdout).toBe(stdout.replace(line, ''));
});

test('at a limit, the best so far is the answer, also from other threads', () => {
  const { status, stdout } = run([
    'estimate',
    hard,
    '--no-exact-engines',
    '--timeout',
    '6',
    '--threads',
    '2',
    '--json',
  ]);
  expect([status, stdout.includes('exact')]).toEqual([0, false]);
  const { guarantee, log10Lower, log10Interval, log10, log10Upper, seed } = JSON.parse(stdout);
  const ascending = [log10Lower, log10Interval[0], log10, log10Interval[1], log10Upper];
  expect([guarantee, typeof seed, ascending]).toEqual(['none', 'number', ascending.toSorted((a, b) => a - b)]);
});

test('with nothing to show, a limit is one', async () => {
  const { status, stdout } = await start(['estimate', '--timeout', '0.5']).ended;
  expect([status, stdout]).toEqual([3, expect.stringMatching(/\ns UNKNOWN\nc o no model is known\n$/)]);
});

test.each([
  [[`${ROOT}instances/phase.cnf`], 'complex weights'],
  [[loose, '--epsilon', '0'], '--epsilon takes'],
  [[loose, '--delta', '1'], '--delta takes'],
  [[loose, '--no-exact-engines', '--no-hashing', '--no-sampling', '--no-annealing'], 'none of the methods'],
])('%j is refused', (words, message) => {
  expect(run(['estimate', ...words])).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
