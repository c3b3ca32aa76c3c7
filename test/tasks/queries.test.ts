import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { compile, InputError, prepare } from '../../src/index.js';
import { queriesMatchBruteForce, queriesMatchSingleCounts } from '../properties/querying.js';
import { range } from '../support/brute-force.js';
import { HARD, ROOT, scratch } from '../support/command.js';
import { GENERAL_ENGINES } from '../support/generators.js';
import { check, unreached } from '../support/property.js';

const { run, start, write } = scratch();
const [BIKE, BRIDGE] = ['bike.uvl', 'bridge.cnf'].map((name) => `${ROOT}instances/${name}`);

test('queries agree with brute force under every engine', async () => {
  const tally = await check(queriesMatchBruteForce, 1000);
  const paths = ['oracle', 'shown', 'hidden', 'onHidden', 'refuted', 'cacheHits', 'purgedEntries', 'blockedClauses'];
  expect(unreached(tally, [...GENERAL_ENGINES, ...paths])).toEqual([]);
});

test('on larger formulas they agree with single counts', async () => {
  expect(unreached(await check(queriesMatchSingleCounts, 40), ['conflicts', 'cacheHits'])).toEqual([]);
});

test('each line gets the answer of --assume, hidden variables included', () => {
  const lines = ['AB', '', '-1, 4 0', 'ReachedB -BC', '1-3', 'AB BD', '0'];
  const queries = write('queries.txt', `${lines.join('\r\n')}\r\n`);
  const single = lines.map((line) => run([BRIDGE, '--quiet', '--assume', line.replace(/0$/, '')]).stdout.trim());
  expect(run([BRIDGE, '--queries', queries, '--quiet'])).toEqual({
    status: 0,
    stdout: `${single.join('\n')}\n`,
    stderr: '',
  });
  expect(run([BRIDGE, '--queries', queries]).stdout.split('\n').slice(5)).toEqual([
    's UNSATISFIABLE 0',
    's SATISFIABLE 16',
    '',
  ]);
  const objects = run([BRIDGE, '--queries', '-', '--json'], lines.join('\r')).stdout.trim().split('\n');
  expect(objects.map((text) => JSON.parse(text).value)).toEqual(single);
});

test('a bad line of a file is named before anything is counted', () => {
  const refusal = (cause: string) => ({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  expect(run([BIKE, '--queries', write('bad.txt', 'Motor\nMotr\n')])).toEqual(refusal('bad.txt, line 2: no variable'));
  run(['compile', BRIDGE, '-o', 'bridge.nnf']);
  expect(run(['bridge.nnf', '--queries', write('hidden.txt', '1\n2\n7\n')])).toEqual(refusal('line 3: cannot assume'));
  expect(run(['--queries', '-'], 'p cnf 1 0\n')).toEqual(refusal('only one of the files'));
});

test('another program can keep it open, even after a bad line', async () => {
  const { child, ended } = start([BIKE, '--queries', '-', '--quiet', '--assume', 'Motor']);
  const answers = createInterface(child.stdout);
  const ask = async (line: string) => (child.stdin.write(`${line}\n`), (await once(answers, 'line'))[0]);
  expect([await ask('-Basket'), await ask('Motr'), await ask('-Motor')]).toEqual(['6', 'error', '0']);
  child.stdin.end();
  expect(await ended).toMatchObject({ status: 2, stderr: expect.stringContaining('standard input, line 2') });
});

test('the library answers on a formula and on a circuit, and goes on after an error', () => {
  const formula = { variables: 3, clauses: [[1, 2], [-1, 3]], names: { 3: 'c' } }; // prettier-ignore
  for (const input of [formula, compile(formula)]) {
    const prepared = prepare(input, { weights: { 3: 0.5 } });
    expect(() => prepared.solve(['d'])).toThrow(InputError);
    expect([undefined, ['c'], [1, '-c']].map((assume) => `${prepared.solve(assume).value}`)).toEqual([
      '5/2',
      '3/2',
      '0',
    ]);
  }
});

test('a query that meets the time limit does not hold up the next', () => {
  const prepared = prepare(HARD, { timeout: 1, queryCircuit: false });
  expect(() => prepared.solve()).toThrow('time limit');
  expect(prepared.solve(range(HARD.variables)).satisfiable).toBe(false);
});

test.each([[[]], [['--no-query-circuit']], [['--no-query-circuit', '--no-kept-search']]])(
  'with --float and %j, every answer but 0 is rounded',
  (flags) => {
    const answers = (...weights: string[]) => {
      const lines = [1, -1].map((literal, index) => `c p weight ${literal} ${weights[index]} 0\n`);
      const file = write('weighted.cnf', `p cnf 2 1\n1 2 0\n${lines.join('')}`);
      const { stdout } = run([file, '--queries', '-', '--float', '--quiet', ...flags], '2\n-1\n-1 -2\n');
      return stdout
        .replace(/(\.\d*?)0*e/g, '$1e')
        .replace(/\b0e-\d+/g, '0e')
        .trim()
        .split('\n');
    };
    expect(answers('1/4+2i', '-1/2')).toEqual(['-2.5e-1+2.e+0i', '-5.e-1+0ei', '0+0i']);
    expect(answers('1.000000000000001', '-1')).toEqual(['1.e-15', '-1.e+0', '0']);
  },
);
