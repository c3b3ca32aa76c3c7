import { describe, expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import { Random } from '../../src/base/random.js';
import { compile, count, formatCircuit, InputError, parseCircuit, parseFormula, solve } from '../../src/index.js';
import { countCnf } from '../../src/tasks/count.js';
import { longValuesMatchBruteForce } from '../properties/counting.js';
import { range } from '../support/brute-force.js';
import { renamed, threeSat } from '../support/generators.js';
import { check } from '../support/property.js';
import { checked } from '../support/steps.js';

/** The independent sets of a strip, counted column by column. */
function strip(width: number, length: number) {
  const variables = width * length;
  const clauses = range(variables).flatMap((v) => [
    ...(v % width > 0 ? [[-v, -v - 1]] : []),
    ...(v + width <= variables ? [[-v, -v - width]] : []),
  ]);
  const columns = range(2 ** width, 0).filter((bits) => (bits & (bits >> 1)) === 0);
  let ways = columns.map((bits) => BigInt(bits === 0));
  for (let i = 0; i <= length; i++)
    ways = columns.map((bits) => ways.reduce((sum, own, k) => ((bits & columns[k]) === 0 ? sum + own : sum), 0n));
  return { formula: { variables, clauses }, models: ways[0] };
}

/** No window of bits is all false. */
function windows(size: number, variables: number) {
  let runs = range(size, 0).map((run) => BigInt(run === 0));
  const total = () => runs.reduce((a, b) => a + b);
  for (let i = 0; i < variables; i++) runs = [total(), ...runs.slice(0, -1)];
  return { formula: { variables, clauses: range(variables - size + 1).map((v) => range(size, v)) }, models: total() };
}

/** At most `most` of the inputs, by a sequential counter whose variables are hidden. */
function counter(most: number, inputs: number) {
  const sum = (i: number, j: number) => inputs + (i - 1) * most + j;
  const carries = (i: number, j: number) => [
    [-sum(i - 1, j), sum(i, j)],
    [-i, -sum(i - 1, j), ...(j < most ? [sum(i, j + 1)] : [])],
  ];
  const clauses = range(inputs).flatMap((i) => [
    [-i, sum(i, 1)],
    ...range(i > 1 ? most : 0).flatMap((j) => carries(i, j)),
  ]);
  let [models, ways] = [1n, 1n];
  for (const k of range(most)) models += ways = (ways * BigInt(inputs - k + 1)) / BigInt(k);
  return { formula: { variables: sum(inputs, most), clauses, projection: range(inputs) }, models };
}

describe.each([
  ['a strip', strip(6, 400)],
  ['a sliding window', windows(40, 2500)],
  ['a ladder', counter(1, 1500)],
  ['a sequential counter', counter(8, 300)],
  ['one long clause', windows(3000, 3000)],
])('%s', (_, { formula, models }) => {
  test('is counted without a decision, however it is numbered', () => {
    const { value, statistics } = solve(renamed(new Random(1), formula));
    expect([value.numerator, statistics.decisions]).toEqual([models, 0]);
  });

  test('compiles to a circuit with the same count', () => {
    expect(count(compile(formula))).toBe(models);
  });
});

test('long values are multiplied as matrices, with weights of either sign', () => {
  const formula = families.chain(6000);
  const weights = new Map(range(6000).map((v) => [v, BigInt((v % 7) - 2) * 10n ** 12n + 1n]));
  let [off, on] = [0n, 1n];
  for (const weight of weights.values()) [off, on] = [on, (off + on) * weight];
  const { value, statistics } = solve({ ...formula, weights });
  expect([value.numerator, statistics.matrices > 0]).toEqual([off + on, true]);
});

test('matrices agree with brute force', async () => {
  expect((await check(longValuesMatchBruteForce, 150)).matrices).toBeGreaterThan(10);
});

test('each component gets its own engine', () => {
  const { formula, models } = strip(6, 400);
  const wide = threeSat(new Random(2), 90, 3.8);
  const shifted = wide.clauses.map((clause) => clause.map((literal) => literal + Math.sign(literal) * 2400));
  const { value, statistics } = solve({ variables: 2490, clauses: [...formula.clauses, ...shifted] });
  expect(value.numerator).toBe(models * count(wide));
  expect([statistics.settledParts > 0, statistics.decisions > 0]).toEqual([true, true]);
});

test('a circuit never branches on the auxiliary variables of a long XOR', () => {
  const { text, sidecar } = formatCircuit(compile({ variables: 2500, clauses: [], xors: [range(2500)] }), 'd4');
  expect(count(parseCircuit(text, { sidecar, strict: true }))).toBe(2n ** 2499n);
});

test('an engine can be forced', () => {
  const [search, bottomUp] = (['search', 'bottom-up'] as const).map((engine) => solve(families.grid(8), { engine }));
  expect([search.value.numerator, search.statistics.states]).toEqual([660647962955n, 0]);
  expect([bottomUp.value.numerator, bottomUp.statistics.decisions]).toEqual([660647962955n, 0]);
  expect(() => solve(families.grid(2), { engine: 'other' as never })).toThrow(InputError);
});

test('a variable in every clause of a long formula adds only linear work', () => {
  const workFor = (size: number) => {
    const members = range(size).map((index) => `          F${index}`);
    const model = parseFormula(
      ['features', '  R', '    optional', '      P', '        alternative', ...members].join('\n'),
    );
    const context = new Context();
    const { value } = drive(countCnf(checked(model), {}, context), context.budget);
    expect(`${value}`).toBe(`${size + 1}`);
    return context.budget.work;
  };
  expect(workFor(6000) / workFor(3000)).toBeLessThan(2.3);
});

test('the literals that only one long clause has are counted at once', () => {
  const size = 50_000;
  const { value, statistics } = solve({ variables: size, clauses: [range(size), [-1, -2]] });
  expect(value.numerator).toBe(3n * 2n ** BigInt(size - 2) - 1n);
  expect(statistics.states + statistics.decisions).toBeLessThan(10);
});
