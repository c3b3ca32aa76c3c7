import { afterEach, describe, expect, test, vi } from 'vitest';
import { families } from '../../bench/families.js';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { Cache } from '../../src/engines/cache.js';
import { count, solve, weightedCount } from '../../src/index.js';
import {
  countsMatchBruteForce,
  floatDigitsAreCertain,
  identitiesHold,
  searchAlone,
  searchMatchesBruteForce,
} from '../properties/counting.js';
import { range } from '../support/brute-force.js';
import { check, unreached } from '../support/property.js';

afterEach(() => vi.restoreAllMocks());

describe('properties', () => {
  test('the pipeline agrees with brute force, and every technique takes part', async () => {
    const tally = await check(countsMatchBruteForce, 5000);
    // Threads, gates, tables, matrices, the enumerators and the estimators have properties of their own.
    const elsewhere = [
      'jobs',
      'importedClauses',
      'gateNodes',
      'modules',
      'eliminatedDomains',
      'matrices',
      'refinements',
      'cones',
      'parityLiterals',
      'cells',
      'trials',
      'tours',
      'annealings',
      'restoredEntries',
      'restoredRuns',
      'proofLines',
      'refusedEntries',
      'provedRewrites',
    ];
    const counters = Object.keys(new Context().statistics).filter(
      (name) => !['engines', 'work'].includes(name) && !elsewhere.includes(name),
    );
    expect(unreached(tally, [...counters, 'mc', 'wmc', 'pmc', 'pwmc', 'satisfiableZero'])).toEqual([]);
  });

  test('the search agrees with brute force under every combination of its switches', async () => {
    const tally = await check(searchMatchesBruteForce, 600);
    const rare = [
      'purgedEntries',
      'outOfOrderLiterals',
      'lowerConflicts',
      'blockedClauses',
      'evictedEntries',
      'cacheHits',
      'kernels',
      'residueKernels',
      'parityLiterals',
    ];
    expect(unreached(tally, rare)).toEqual([]);
  });

  test('that property fails when the purge is taken out', async () => {
    vi.spyOn(Cache.prototype, 'purge').mockImplementation(() => {});
    await expect(check(searchMatchesBruteForce, 600)).rejects.toThrow(/fails for seed/);
  });

  test('identities hold beyond the reach of brute force', async () => {
    expect(unreached(await check(identitiesHold, 100), ['conflicts', 'cacheHits', 'evictedEntries'])).toEqual([]);
  });

  test('a floating-point count has only certain digits', async () => {
    expect(unreached(await check(floatDigitsAreCertain, 800), ['rounded', 'exact', 'kernels'])).toEqual([]);
  });
});

test('a clause learned beside an unsatisfiable sibling does not poison the cache', () => {
  // z is tried false first, which refutes p and q; with it, the implied clause takes two of the models of a, b, c.
  const [a, b, c, p, q, z, tie] = range(7);
  const clauses = [[a, b, c], [z, p, q], [z, p, -q], [z, -p, q], [z, -p, -q], [z, tie], [z, tie, a]]; // prettier-ignore
  const run = () =>
    searchAlone(
      { variables: 7, clauses },
      [[z, -a, b]],
      (v) => (v === z ? 1000 : 0),
      new Context(new Budget(), { lookahead: false, kernel: false, thinning: false }),
    );
  expect(run().value).toBe('56');
  vi.spyOn(Cache.prototype, 'purge').mockImplementation(() => {});
  expect(run().value).toBe('40');
});

// prettier-ignore
describe.each([
  ['Möhle and Biere 2019', 3, [[-1, 2], [1, 2]], undefined, 4n],
  ['Möhle 2023, two components', 4, [[1, 2], [3, 4]], undefined, 9n],
  ['Möhle 2023', 8, [[1], [-1, -2, 3, 4], [-1, -2, 5, 6], [2, -3, 5], [2, 4, 6], [7, 8]], undefined, 54n],
  ['Spallitta 2024', 3, [[1, -2], [1, -3], [-1, -2]], undefined, 3n],
  ['Lagniez and Marquis 2017', 4, [[1, 2], [1, -3], [1, -4], [2, -3], [2, -4]], undefined, 6n],
  ['implied literals stay out of the cache', 4, [[1, 2], [-1, -2], [1, 3, 4], [2, 3, 4]], undefined, 6n],
  ['Oztok and Darwiche 2018', 4, [[2, -3], [-1, 3], [1, -2], [1, 4]], undefined, 3n],
  ['Toda and Soh 2016', 6, [[1, -3], [2, 3, 5], [-1, -3, 4], [4, -5, 6], [5, -6]], undefined, 22n],
  ['Aziz 2015, first', 6, [[-2, 4, -1], [-3, -5, 6], [3, -6, -1], [6, 5, -1, 3], [3, 6, -5, -1], [1, 2]], [1, 2, 3], 4n],
  ['Aziz 2015, second', 5, [[-3, 1], [2, -3, 4], [-1, -4, -5, 2], [3, 2], [-2, 1]], [1, 2], 2n],
  ['Lagniez, Marquis and Biere 2024', 6, [[1, 2], [-2, 3], [-1, -2, -4], [1, -3, 4], [2, -3, 5], [1, -3, -5], [6, 2], [-6, -2, -3], [-6, 1], [-6, -5, 3], [6, 5, 2]], [1, 2, 3], 4n],
  ['blocking must spare defined variables', 2, [[-1, 2], [1, -2]], [1], 2n],
])('worked example: %s', (_, variables, clauses, projection, expected) => {
  test.each([{}, { simplify: false }, { simplify: false, cache: false, components: false, bce: false }])('%o', (options) => {
    expect(count({ variables, clauses, projection }, options)).toBe(expected);
  });
});

describe('closed forms', () => {
  test('a chain has a Fibonacci number of models', () => {
    let [a, b] = [1n, 2n];
    for (let i = 0; i < 20_000; i++) [a, b] = [b, a + b];
    expect(count(families.chain(20_000))).toBe(a);
  });

  test('disjoint binary clauses multiply', () => {
    expect(count(families.pairs(30_000))).toBe(3n ** 30_000n);
  });

  test('one long clause excludes one assignment', () => {
    const formula = { variables: 20_000, clauses: [range(20_000)] };
    expect(count(formula)).toBe(2n ** 20_000n - 1n);
    expect(count({ ...formula, projection: range(1500) })).toBe(2n ** 1500n);
  });

  test('a long XOR halves the count, and its auxiliary variables do not show', () => {
    expect(count({ variables: 3000, clauses: [], xors: [range(3000)] })).toBe(2n ** 2999n);
  });

  test('queens and the independent sets of a grid', () => {
    expect(count(families.queens(8))).toBe(92n);
    expect(count(families.grid(8))).toBe(660647962955n);
  });

  test('weights far below the range of a double', () => {
    const weights = new Map(range(2000).flatMap((v) => [[v, '1e-5'] as const, [-v, '2e-5'] as const]));
    const formula = { ...families.pairs(1000), weights };
    expect(weightedCount(formula).toString()).toBe(`1/${10n ** 10_000n / 5n ** 1000n}`);
    const { value, digits } = solve(formula, { float: true });
    expect(digits).toBeGreaterThan(9);
    expect(`${(value.numerator * 10n ** 9310n) / value.denominator}`.slice(0, 9)).toBe(`${5n ** 1000n}`.slice(0, 9));
  });
});

test('a floating-point count falls back to exact where weights cancel', () => {
  const tiny = `1.${'0'.repeat(30)}1`;
  const formula = { variables: 2, clauses: [[1, 2]], weights: { 1: tiny, [-1]: -2, 2: 1, [-2]: 1 } };
  const result = solve(formula, { float: true, simplify: false });
  expect([result.digits, result.value.toString()]).toEqual([undefined, `1/${5n * 10n ** 30n}`]);
});
