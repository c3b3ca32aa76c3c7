import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { dimacs, HARD, ROOT, scratch } from '../support/command.js';

const { run, start, write } = scratch();
const [BIKE, COOLING] = ['bike.uvl', 'cooling.xml'].map((name) => `${ROOT}instances/${name}`);
const parsed = (stdout: string) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const ask = (file: string, ...requests: object[]) =>
  parsed(run(['ask', file], requests.map((request) => `${JSON.stringify(request)}\n`).join('')).stdout);

test.each([
  [{ ask: 'count' }, 'count'],
  [{ ask: 'marginals', report: ['Pump*'] }, 'marginals --report Pump*'],
  [{ ask: 'joint', variables: ['Power', 'PumpA'] }, 'marginals --joint Power,PumpA'],
  [{ ask: 'best', n: 2 }, 'best -n 2'],
  [{ ask: 'importance', report: ['Pump*'] }, 'importance --report Pump*'],
  [{ ask: 'cutsets', limit: 2, maxOrder: 2, cutoff: 0.001 }, 'cutsets --limit 2 --max-order 2 --cutoff 0.001'],
])('%j is answered as by "%s --json"', (request, words) => {
  const flags = ['--json', '--assume=-Tank', '--weights', write('w.txt', 'Power 1/4\n')];
  const [expected] = parsed(run([...words.split(' '), COOLING, ...flags]).stdout);
  const [answer] = ask(COOLING, { id: ['a', 1], ...request, assume: ['-Tank'], weights: { Power: 0.25 } });
  expect(answer).toEqual({ id: ['a', 1], ...expected, statistics: undefined });
});

test('samples repeat with the seed that is given back', () => {
  const [first] = ask(BIKE, { ask: 'sample', n: 4, assume: ['Cargo'] });
  expect(first.models.map((model: { true: string[] }) => model.true.includes('Motor'))).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(ask(BIKE, { ask: 'sample', n: 4, assume: ['Cargo'], seed: first.seed })).toEqual([first]);
});

test('a gradient is right at a weight of 0', () => {
  const file = write('or.cnf', 'p cnf 2 1\n1 2 0\n');
  expect(ask(file, { ask: 'gradient', weights: { 1: 0, 2: '1/3' }, report: [1] })).toEqual([
    { total: '1/3', variables: [{ variable: 1, positive: '4/3', negative: '1/3' }] },
  ]);
});

test.each([
  ['{"ask":', 'not valid JSON'],
  ['[1]', 'expected an object'],
  [`{"id":${'['.repeat(1e5)}${']'.repeat(1e5)}}`, 'not valid JSON'],
  ['{"ask":"cuont"}', 'must be one of count, .*not "cuont"'],
  ['{"ask":"count","n":2}', '"n" is not an option'],
  ['{"ask":"count","assume":"Cargo"}', 'assume must be an array'],
  ['{"ask":"count","assume":["\\u001b"]}', 'no variable is named'],
  ['{"ask":"count","weights":null}', 'weights must be'],
  ['{"ask":"count","weights":{"Belt":[]}}', 'weight'],
  ['{"ask":"joint"}', 'variables must be an array'],
  ['{"ask":"sample","n":-1}', 'number of samples'],
  ['{"ask":"marginals","assume":["Cargo","Belt"]}', 'there is no model'],
])('a bad line gets an error, and the run goes on: %#', (line, reason) => {
  const { status, stdout, stderr } = run(['ask', BIKE], `\ufeff\r\n${line}\r\n{"id":7,"ask":"count"}`);
  const [error, count] = parsed(stdout);
  expect(error).toMatchObject({
    status: 'ERROR',
    line: 2,
    reason: expect.stringMatching(`^standard input, line 2: .*${reason}`),
  });
  expect([status, stderr, count.id, count.status]).toEqual([2, `chronocount: ${error.reason}\n`, 7, 'SATISFIABLE']);
});

test('each line is answered before the next is read', async () => {
  const { child, ended } = start(['ask', BIKE]);
  const lines = createInterface({ input: child.stdout });
  for (const id of [1, 2]) {
    child.stdin.write(`{"ask":"count","id":${id}}\n`);
    expect(JSON.parse((await once(lines, 'line'))[0]).id).toBe(id);
  }
  child.stdin.end();
  expect((await ended).status).toBe(0);
});

test('a limit ends the run with a line of JSON', () => {
  const { status, stdout } = run(['ask', write('hard.cnf', dimacs(HARD)), '--timeout', '0.5'], '{"ask":"count"}\n');
  expect([status, parsed(stdout)]).toMatchObject([3, [{ status: 'UNKNOWN', limit: 'time' }]]);
});

test('the model cannot come from standard input, and a lone file named "ask" is still counted', () => {
  expect(run(['ask'], 'p cnf 1 0\n')).toMatchObject({ status: 2, stderr: expect.stringContaining('needs a file') });
  expect(run([write('ask', 'p cnf 2 0\n'), '--quiet']).stdout).toBe('4\n');
});
