// Inputs that would pass --memory between two looks at it. `npm run bench:limits` measures the peaks.
import { expect, test } from 'vitest';
import { range } from '../support/brute-force.js';
import { scratch, valueIn } from '../support/command.js';

const { run, write } = scratch();
const small = write('small.cnf', 'p cnf 2 1\n1 2 0\n');
const LIMITED = {
  status: 3,
  stderr: expect.stringMatching(/^chronocount: the memory limit of 200 MB was reached.*\n$/),
};

test('a long query meets the limit, in a file and in a pipe', () => {
  const query = '1 '.repeat(4e7);
  expect(run([small, '--queries', write('long.txt', query), '--memory', '200'])).toMatchObject(LIMITED);
  expect(run([small, '--queries', '-', '--memory', '200'], query)).toMatchObject(LIMITED);
});

test('a file without a query gets a warning', () => {
  for (const path of [write('none.txt', ''), '-'])
    expect(run([small, '--queries', path])).toEqual({
      status: 0,
      stdout: '',
      stderr: expect.stringContaining('no query'),
    });
});

test('a variable of millions of states meets the limit', () => {
  expect(run([write('states.uai', 'MARKOV 1 7000000 0'), '--memory', '200'])).toMatchObject(LIMITED);
});

test('large default tables meet the limit', () => {
  const names = range(28).map((index) => `V${index}`);
  const variables = names.map((name) => `variable ${name} { type discrete [2] { a, b }; }\n`);
  const parents = names.slice(0, 23).join(', ');
  const tables = names.map(
    (name, index) => `probability (${name} ${index < 23 ? '' : parents}) { default 0.3 0.7; }\n`,
  );
  expect(run([write('default.bif', [...variables, ...tables].join('')), '--memory', '200'])).toMatchObject(LIMITED);
});

test('weights and evidence on thousands of states fit in little memory', () => {
  const network = write('wide.uai', `MARKOV 1 6000 1 1 0 6000${' 1'.repeat(6000)}`);
  const states = range(6000, 0).map((state) => `x0=${state}`);
  const weights = write('wide.csv', states.map((state, index) => `${state},${index + 1}\n`).join(''));
  const evidence = write(
    'wide.evid',
    states
      .slice(3000)
      .map((state) => `-${state}\n`)
      .join(''),
  );
  const { stdout } = run([network, '--weights', weights, '--evidence', evidence, '--memory', '250']);
  expect(valueIn(stdout)).toBe(`${(3000 * 3001) / 2}`);
});
