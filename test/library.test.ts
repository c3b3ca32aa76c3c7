import { expect, test } from 'vitest';
import { Budget } from '../src/formula/budget.js';
import { Context } from '../src/formula/context.js';
import { scientific, spellExactly } from '../src/formula/decimal.js';
import { drive } from '../src/formula/drive.js';
import { IntList } from '../src/formula/int-list.js';
import { Random } from '../src/formula/random.js';
import { divideByPowers, expand } from '../src/formula/rational.js';
import * as library from '../src/index.js';
import * as nodeLibrary from '../src/node/index.js';
import { countWith } from './properties/counting.js';
import { range } from './support/brute-force.js';
import { HARD } from './support/command.js';
import { families } from '../bench/families.js';

const { count, InputError, LimitError, parseCnf, Rational, solve, solveAsync, weightedCount } = library;
const FORMULA = { variables: 3, clauses: [[1, 2], [-1, 3]] }; // prettier-ignore

test('the exports are these and no more', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'InputError LimitError Rational compile count enumerate formatCircuit marginals parseCircuit parseCnf sample simplify solve solveAsync weightedCount',
  );
  expect(Object.keys(nodeLibrary).sort().join(' ')).toBe('readCircuit readCnf solveAsync writeCircuit');
});

test('a parsed formula is plain data', () => {
  expect(parseCnf('p cnf 3 2\n1 2 0\n-1 3 0\n')).toEqual(FORMULA);
  expect(count({ variables: 3, clauses: Int32Array.of(1, 2, 0, -1, 3, 0) })).toBe(4n);
});

test('a weight is a rational, a bigint, a string, or a number at its shortest spelling', () => {
  const weights = { 1: 0.1, [-1]: '2/3', 2: 5n, [-2]: new Rational(-1n, 7n), 3: 1e-7 };
  expect(weightedCount({ variables: 3, clauses: [[3]], weights }).toString()).toBe('391/1050000000');
  expect(count({ variables: 3, clauses: [[3]], weights })).toBe(4n);
});

test('assumptions are unit clauses: their weights count, and they may be hidden', () => {
  expect(weightedCount(FORMULA, { weights: { 3: 0.5 }, assume: [3] }).toString()).toBe('3/2');
  expect(count({ ...FORMULA, projection: [1, 2] }, { assume: [-3] })).toBe(1n);
});

test('satisfiability is about the formula, whatever the weights', () => {
  const { satisfiable, value, task } = solve({ variables: 1, clauses: [[1]], weights: { 1: 0 } });
  expect([satisfiable, value.toString(), task]).toEqual([true, '0', 'wmc']);
});

test('inputs are never changed', () => {
  const formula = { variables: 4, clauses: [[3, 1, 1], [2, -1]], projection: [3, 1], xors: [[4, 2]], weights: new Map([[1, '0.5']]) }; // prettier-ignore
  const options = { assume: [4, 3] };
  const before = structuredClone([formula, options]);
  for (const call of [solve, library.simplify, library.compile, library.marginals]) call(formula, options);
  expect([...library.enumerate(formula, options)]).not.toEqual([]);
  expect([formula, options]).toEqual(before);
});

test.each([
  [undefined, {}, /a formula is an object/],
  [{ variables: 1.5, clauses: [] }, {}, /variables must be/],
  [{ variables: 1 }, {}, /clauses must be an array/],
  [{ variables: 1, clauses: [[1], [2]] }, {}, /clauses\[1\]: 2 is not a literal/],
  [{ variables: 1, clauses: [[1, 0]] }, {}, /0 is not a literal/],
  [{ variables: 1, clauses: Int32Array.of(1) }, {}, /no closing 0/],
  [{ ...FORMULA, projection: [-1] }, {}, /projection/],
  [{ ...FORMULA, weights: { 1: NaN } }, {}, /the weight of 1: "NaN"/],
  [{ ...FORMULA, weights: { 4: 1 } }, {}, /weights: 4/],
  [FORMULA, { assume: ['Radio'] }, /no variable is named/],
  [FORMULA, { timeout: -1 }, /timeout must be/],
  [FORMULA, { cach: false }, /"cach" is not an option/],
])('refuses %j with %j', (formula, options, message) => {
  expect(() => solve(formula as never, options as never)).toThrow(InputError);
  expect(() => solve(formula as never, options as never)).toThrow(message);
});

test('a time limit is a typed error', () => {
  expect(() => count(HARD, { timeout: 0.05 })).toThrow(LimitError);
  expect(() => count(HARD, { timeout: 0.05 })).toThrow(expect.objectContaining({ limit: 'time' }));
});

test('a formula that does not fit is refused before it is loaded', () => {
  expect(() => count(families.pairs(200_000), { memory: 2 })).toThrow(expect.objectContaining({ limit: 'memory' }));
});

test('an array whose positions would overflow is a limit, never a wrong count', () => {
  expect(() => new IntList().reserve(2 ** 31)).toThrow(LimitError);
});

test('when memory gets tight the cache shrinks and the count goes on', () => {
  // The process seems to fill up as the cache grows, long before the cache's own budget is used.
  const budget: Budget = new Budget(
    { memory: 100 },
    { usedMemory: () => (budget.cacheBytes > 100_000 ? 95 : 1) * 2 ** 20 },
  );
  const formula = families.random3Sat(55, 2.5, 1);
  const { value, statistics } = countWith(formula, new Context(budget, { diagrams: false }));
  expect(value.numerator).toBe(count(formula));
  expect(statistics.evictedEntries).toBeGreaterThan(0);
});

test('memory that stays tight, but does not grow, shrinks the cache only once', async () => {
  const budget = new Budget({ memory: 100 }, { usedMemory: () => 95 * 2 ** 20 });
  const signals = [];
  for (let i = 0; i < 3; i++) {
    budget.renew();
    signals.push(budget.tight);
    budget.tight = false;
    await new Promise((resolve) => setTimeout(resolve, 40));
  }
  expect(signals).toEqual([true, false, false]);
});

test('the async form reports progress, lets timers run, and can be aborted', async () => {
  const controller = new AbortController();
  const phases = new Set<string>();
  const onProgress = ({ phase, decisions }: library.Progress) => {
    phases.add(phase);
    if (decisions > 1000) setTimeout(() => controller.abort());
  };
  await expect(solveAsync(HARD, { signal: controller.signal, onProgress })).rejects.toMatchObject({ limit: 'aborted' });
  expect(phases).toContain('searching');
  await expect(solveAsync(FORMULA, { signal: controller.signal })).rejects.toThrow(LimitError);
  expect((await solveAsync(FORMULA)).value.toString()).toBe('4');
});

test('rationals reduce, round and print', () => {
  expect(new Rational(6n, -4n).toString()).toBe('-3/2');
  expect(
    [new Rational(1n, 3n), new Rational(1n, 10n ** 400n), new Rational(10n ** 400n + 1n, 10n ** 399n)].map((r) =>
      r.toNumber(),
    ),
  ).toEqual([1 / 3, 0, 10]);
  expect([new Rational(-1n, 8000n), new Rational(9999n), new Rational(2n, 3n)].map((r) => scientific(r, 3))).toEqual([
    '-1.25e-4',
    '1.00e+4',
    '6.67e-1',
  ]);
});

test("reducing by the denominator's factors agrees with Euclid", () => {
  const random = new Random(1);
  const powers = () => new Map(range(4).map(() => [BigInt(2 + random.below(120)), random.below(9)]));
  for (let i = 0; i < 1000; i++) {
    const [top, bottom] = [-expand(powers()), powers()];
    expect(divideByPowers(top, bottom)).toEqual(new Rational(top, expand(bottom)));
  }
});

test('a count of millions of digits is written in pieces', () => {
  const budget = new Budget();
  const value = 10n ** 1_200_000n + 3n ** 700_000n;
  expect(drive(spellExactly(new Rational(value), budget), budget) === `${value}`).toBe(true);
});
