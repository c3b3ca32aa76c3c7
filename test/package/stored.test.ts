// Files that users have stored must open in every later version. Add new formats to stored/; never change the old ones.
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT, scratch, valueIn } from '../support/command.js';

const { run, folder } = scratch();
cpSync(`${ROOT}test/stored`, folder, { recursive: true });

test('circuits of format version 1', () => {
  expect(valueIn(run(['sprinkler-v1.nnf', '--assume', 'Wet', '--strict']).stdout)).toBe('22419/50000');
  expect(valueIn(run(['bridge-v1.nnf', '--strict']).stdout)).toBe('16');
});

test('a half-done job folder of format version 1', () => {
  expect(run(['work', 'queens-v1']).stdout.match(/job \d/g)).toEqual(['job 1', 'job 2']);
  expect(valueIn(run(['merge', 'queens-v1']).stdout)).toBe('92');
});

test('a circuit of format version 1 with aliases', () => {
  expect(valueIn(run(['aliases-v1.nnf', '--assume', 'calm', '--strict']).stdout)).toBe('1');
});

test('a circuit of format version 2, of a network', () => {
  expect(valueIn(run(['server-v2.nnf', '--assume', 'Slow=yes,Errors=yes', '--strict']).stdout)).toBe('6741/500000');
  expect(JSON.parse(run(['marginals', 'server-v2.nnf', '--json']).stdout).variables).toHaveLength(9);
});

test('a circuit of format version 3, with complex weights', () => {
  expect(valueIn(run(['phase-v3.nnf', '--strict']).stdout)).toBe('1/2+1/2i');
});

test('a half-done job folder of format version 2, with complex weights', () => {
  expect(run(['work', 'complex-v2']).stdout.match(/job \d/g)).toEqual(['job 1']);
  expect(valueIn(run(['merge', 'complex-v2']).stdout)).toBe('-5656551290962691217/256-1007541333872421079/128i');
});

test.each([
  ['search', 'search'],
  ['domains', 'domains'],
  ['unions', 'domains'],
])('an unfinished checkpoint of format version 1: %s', (name, engine) => {
  const flags = [`checkpoints-v1/${name}.cnf`, '--engine', engine, '--json'];
  const { value, statistics } = JSON.parse(run([...flags, '--checkpoint', `checkpoints-v1/${name}.checkpoint`]).stdout);
  expect([value, statistics.restoredRuns > 0]).toEqual([JSON.parse(run(flags).stdout).value, true]);
});

test('a finished checkpoint of format version 1', () => {
  const { stdout } = run(['checkpoints-v1/unions.cnf', '--checkpoint', 'checkpoints-v1/finished.checkpoint', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ value: '38', statistics: { rounds: 0 } });
});
