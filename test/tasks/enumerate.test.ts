import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { Context } from '../../src/base/context.js';
import { COUNTING_ENGINES } from '../../src/base/techniques.js';
import { compile, count, enumerate, marginals, solve, type EnumerateOptions, type Formula } from '../../src/index.js';
import { ENTAILMENTS } from '../../src/tasks/enumerate/entailment.js';
import { countingEnginesMatchBruteForce, countWith } from '../properties/counting.js';
import { entailedCubesCannotGrow } from '../properties/enumerating.js';
import { range } from '../support/brute-force.js';
import { scratch } from '../support/command.js';
import { check, unreached } from '../support/property.js';

const { run } = scratch();

test('the engines that only count agree with brute force', async () => {
  expect(unreached(await check(countingEnginesMatchBruteForce, 2500), [...COUNTING_ENGINES, 'cubes'])).toEqual([]);
});

test('the dual example of Biere, Hölldobler and Möhle takes two credits and no decision', () => {
  const { value, statistics } = solve({ variables: 3, gates: [['and', 1, 2]], clauses: [[4, 3]] }, { engine: 'dual' });
  expect([`${value}`, statistics.cubes, statistics.decisions]).toEqual(['5', 2, 0]);
});

test('the negation counts a wide disjunction by propagation', () => {
  const { value, statistics } = solve({ variables: 3000, clauses: [range(3000)] }, { engine: 'dual' });
  expect([value.numerator, statistics.decisions]).toEqual([2n ** 3000n - 1n, 0]);
});

// prettier-ignore
test.each(COUNTING_ENGINES)('the examples of Aziz and others, by the engine %s', (engine) => {
  const first = [[-2, 4, -1], [-3, -5, 6], [3, -6, -1], [6, 5, -1, 3], [3, 6, -5, -1], [1, 2]];
  const third = [[-3, 1], [2, -3, 4], [-1, -4, -5, 2], [3, 2], [-2, 1]];
  expect(count({ variables: 6, clauses: first, projection: [1, 2, 3] }, { engine, simplify: false })).toBe(4n);
  expect(count({ variables: 5, clauses: third, projection: [1, 2] }, { engine, simplify: false })).toBe(2n);
  expect(() => compile({ variables: 5, clauses: third }, { engine })).toThrow(`the engine "${engine}" only counts`);
  expect(() => marginals({ variables: 5, clauses: third }, { engine })).toThrow('only counts');
});

test('blocking clauses that the solver drops do not change a count', () => {
  const formula = families.projected(families.random3Sat(44, 2.8, 1));
  const { value, statistics } = solve(formula, { engine: 'cubes', simplify: false });
  expect(statistics.cubes).toBeGreaterThan(1000);
  expect(value.numerator).toBe(count(formula));
});

test('the default finds the few cubes of a large formula with few shown variables', () => {
  const formula = { ...families.random3Sat(400, 2.3, 1), projection: range(24) };
  const context = new Context(undefined, {}, 0.05);
  const { value, statistics } = countWith(formula, context);
  expect(statistics.cubes).toBeGreaterThan(0);
  expect(value.numerator).toBe(
    [...enumerate(formula, { via: 'blocking' })].reduce((sum, cube) => sum + 2n ** BigInt(24 - cube.length), 0n),
  );
});

// prettier-ignore
test.each<EnumerateOptions>([{ via: 'blocking' }, { via: 'bdd' }, { via: 'bdd', cutsets: false }])('the examples of Toda and Soh, with %j', (options) => {
  const models = (formula: Formula) => [...enumerate(formula, { ...options, total: true })].length;
  expect(models({ variables: 3, clauses: [[1, -2], [2, -3], [3, -1]] })).toBe(2);
  expect(models({ variables: 6, clauses: [[1, -3], [2, 3, 5], [-1, -3, 4], [4, -5, 6], [5, -6]] })).toBe(22);
});

// Table 1 of Möhle, Sebastiani and Biere. Each needs the next stronger test to see that its trail entails it.
// prettier-ignore
test.each<[string, Omit<Formula, 'variables'>, number[], number]>([
  ['x | y | h', { clauses: [[1, 2, 3]] }, [1], 0],
  ['x & h | y & !h', { gates: [['and', 1, 3], ['and', 2, -3]], clauses: [[4, 5]] }, [1, 2], 1],
  ['x and any minterm of y and h', { gates: [['and', -2, -3], ['and', -2, 3], ['and', 2, -3], ['and', 2, 3]], clauses: [[1], [4, 5, 6, 7]] }, [1], 2],
  ['x & (y <-> h)', { clauses: [[1], [2, -3], [-2, 3]] }, [1], 3],
])('the weakest test for %s', (_, formula, assume, weakest) => {
  const stopsAtOnce = ENTAILMENTS.map((entailment) => {
    const rules: string[] = [];
    const cubes = [
      ...enumerate({ ...formula, variables: 3, projection: [1, 2] }, { entailment, assume, onStep: ({ rule }) => rules.push(rule) }),
    ];
    return cubes.length === 1 && !rules.includes('Decide');
  });
  expect(stopsAtOnce).toEqual(ENTAILMENTS.map((_, index) => index >= weakest));
});

test('the fourth test stops as early as any could', async () => {
  expect(unreached(await check(entailedCubesCannotGrow, 400), ['refinements'])).toEqual([]);
});

test('the command takes each method, and refuses what cannot go together', () => {
  const [text, words] = ['x & (y <-> h)', ['enumerate', '--project', 'x,y']];
  expect(run([...words, '--entailment', 'qbf'], text).stdout).toBe('v x 0\nc o cubes 1\nc o models 2\ns SATISFIABLE\n');
  for (const via of ['blocking', 'bdd']) expect(run([...words, '--via', via], text).stdout).toContain('c o models 2\n');
  expect(run(['--engine', 'dual', '--graph-backtracking', '--quiet'], text).stdout).toBe('2\n');
  expect(run([...words, '--entailment', 'sat', '--via', 'bdd'], text)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is for the calculus'),
  });
});
