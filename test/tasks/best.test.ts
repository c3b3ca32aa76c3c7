import { expect, test } from 'vitest';
import { best, compile } from '../../src/index.js';
import { heaviestModelsMatchBruteForce } from '../properties/ranking.js';
import { range } from '../support/brute-force.js';
import { dimacs, HARD, ROOT, scratch } from '../support/command.js';
import { GENERAL_ENGINES } from '../support/generators.js';
import { check, unreached } from '../support/property.js';

const { run, write } = scratch();
const FORMULA = { variables: 3, clauses: [[1, 2], [-1, 3]], weights: { 1: 0.3, [-1]: 0.7, 2: 0.1, [-2]: 0.9, 3: 2, [-3]: 1 } }; // prettier-ignore
const file = write('small.cnf', dimacs(FORMULA));

test('the heaviest models agree with brute force under every engine', async () => {
  const tally = await check(heaviestModelsMatchBruteForce, 1500);
  expect(unreached(tally, [...GENERAL_ENGINES, 'weightless', 'states', 'cacheHits', 'eliminatedVariables'])).toEqual(
    [],
  );
});

test('the library takes weights and assumptions, on a formula and on a circuit', () => {
  for (const input of [FORMULA, compile(FORMULA)]) {
    expect(best(input).map(({ literals, weight }) => [literals, `${weight}`])).toEqual([[[1, -2, 3], '27/50']]);
    expect(best(input, 9, { assume: [-1] }).map(({ weight }) => `${weight}`)).toEqual(['7/50', '7/100']);
    expect(best(input, 1, { weights: { [-3]: 5 } })[0].literals).toEqual([-1, 2, -3]);
    expect(best(input, 1, { assume: [1, -3] })).toEqual([]);
    expect(() => best(input, 0)).toThrow('from 1 to');
  }
});

test('a long chain full of ties needs no stack', () => {
  const weights = Object.fromEntries(range(20_000).map((variable) => [variable, 3]));
  const [first, second] = best({ variables: 20_000, clauses: range(19_999).map((v) => [-v, -v - 1]), weights }, 2);
  expect([first.weight.numerator, second.weight.numerator]).toEqual([3n ** 10_000n, 3n ** 10_000n]);
  expect(first.literals).not.toEqual(second.literals);
});

test('among more kinds of weight than a candidate stores, near ties are still told apart', () => {
  const [size, base] = [150, 10n ** 40n];
  const weightOf = (variable: number) => base + BigInt((37 * variable) % 101);
  const weights = Object.fromEntries(range(size).map((variable) => [variable, weightOf(variable)]));
  // The best independent sets of a path, without and with its last vertex.
  let [without, most] = [1n, 1n];
  for (const variable of range(size)) {
    const taken = without * weightOf(variable);
    [without, most] = [most, taken > most ? taken : most];
  }
  const formula = { variables: size, clauses: range(size - 1).map((v) => [-v, -v - 1]), weights };
  for (const engine of ['search', 'bottom-up'] as const)
    expect(best(formula, 3, { engine })[0].weight.numerator).toBe(most);
});

test('the command prints each model with its weight', () => {
  expect(run(['best', file]).stdout).toBe(
    's SATISFIABLE\nv 1 -2 3 0\nc o weight 27/50\nc o decimal 5.40000000000000e-1\n',
  );
  expect(run(['-n', '2', 'best', file]).stdout.match(/^v.*/gm)).toEqual(['v 1 -2 3 0', 'v -1 2 3 0']);
  expect(run(['best', file, '--project', '1']).stdout).toContain('v -1 0\nc o weight 7/10\n');
  expect(run(['best', file, '--assume', '1,-3'])).toMatchObject({ status: 0, stdout: 's UNSATISFIABLE\n' });
  expect(JSON.parse(run(['best', `${ROOT}instances/cooling.xml`, '--json']).stdout).models[0].true).toContain(
    'DieselPump',
  );
  expect(run(['best', '--timeout', '1'], dimacs(HARD))).toMatchObject({ status: 3 });
});

test.each([
  ['c p weight 1 -1 0\nc p weight -1 1 0', 'literal 1 has a negative weight'],
  ['c p weight 1 1+2i 0\nc p weight -1 1 0', 'complex'],
  ['c p gweight -2 0', 'negative'],
])('the weights %j are refused', (lines, cause) => {
  expect(run(['best'], `p cnf 1 0\n${lines}\n`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});

test('a file called best is still counted', () => {
  expect(run([write('best', 'p cnf 2 0\n'), '--quiet']).stdout).toBe('4\n');
});

test('on tables, entries that no double tells apart are told apart', () => {
  const near = (step: number) => `1.${'0'.repeat(40)}${step}`;
  const tables = range(30).map((v) => ({
    scope: [
      [-v, v],
      [-v - 1, v + 1],
    ],
    entries: [1, 3, 4, 2].map((step) => near((step * v) % 7)),
  }));
  const weights = (options: object) =>
    best({ variables: 31, clauses: [], tables }, 20, options).map(({ weight }) => `${weight}`);
  expect(weights({})).toEqual(weights({ denseTables: false }));
});
