import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { KernelReach } from '../../src/engines/search/kernel-reach.js';
import { solve } from '../../src/index.js';
import { slicesMatchTheSearch } from '../properties/slicing.js';
import { range } from '../support/brute-force.js';
import { threeSat } from '../support/generators.js';
import { check, unreached } from '../support/property.js';
import { rounded } from '../support/steps.js';

test('a component that is cut into slices keeps its count and its marginals', async () => {
  expect(unreached(await check(slicesMatchTheSearch, 200), ['slices', 'hidden', 'flows', 'residues'])).toEqual([]);
});

test.each([
  ['all variables', undefined],
  ['some', range(40, 8)],
])('the kernel saves decisions beyond one word of variables, with %s shown', (_, projection) => {
  const formula = { ...threeSat(new Random(3), 55, 2.2), projection };
  const [on, off] = [true, false].map((kernel) => solve(formula, { kernel, engine: 'search' }));
  expect(on.value).toEqual(off.value);
  expect(5 * on.statistics.decisions).toBeLessThan(off.statistics.decisions);
});

test('a count beyond the safe integers is not taken from the tables', () => {
  // A hub that is true satisfies all; else each of 31 pairs has three models.
  const clauses = range(31).map((pair) => [1, 2 * pair, 2 * pair + 1]);
  const { value, statistics } = solve(
    { variables: 63, clauses },
    { simplify: false, decomposition: false, engine: 'search' },
  );
  expect([value.numerator, statistics.kernels > 0]).toEqual([2n ** 62n + 3n ** 31n, true]);
});

test.each([
  ['ordinary weights', (v: number) => `0.${v}7`, true],
  ['weights whose product would underflow', (v: number) => `${v}e-${v % 2 === 0 ? 150 : 20}`, false],
  ['weights of both signs', (v: number) => `${v % 2 === 0 ? '-' : ''}0.0${v}`, false],
])('in floating point the kernel gives certain digits with %s', (_, weightOf, isUsed) => {
  const weights = new Map(range(45).flatMap((v) => [[v, weightOf(v)] as const, [-v, '0.3'] as const]));
  const formula = { ...threeSat(new Random(3), 45, 2.2), weights };
  const [float, exact] = [true, false].map((float) => solve(formula, { float, engine: 'search', residues: false }));
  expect(float.digits).toBeGreaterThan(9);
  expect(rounded(float.value, float.digits!)).toEqual(rounded(exact.value, float.digits!));
  expect(5 * float.statistics.decisions < exact.statistics.decisions).toBe(isUsed);
});

test.each([
  ['short weights', (v: number) => `0.${v}7`],
  ['weights of both signs, which may cancel', (v: number) => (v % 3 === 0 ? '-0.3' : `0.0${v}`)],
  ['weights beyond a prime and beyond a double', (v: number) => `${v}.${'142857'.repeat(v % 4)}1`],
])('exactly, the kernel saves decisions with %s', (_, weightOf) => {
  const weights = new Map(range(45).flatMap((v) => [[v, weightOf(v)] as const, [-v, '0.3'] as const]));
  const formula = { ...threeSat(new Random(3), 45, 2.2), weights };
  const [on, off] = [true, false].map((residues) => solve(formula, { residues, engine: 'search' }));
  expect(on.value).toEqual(off.value);
  expect(5 * on.statistics.decisions).toBeLessThan(off.statistics.decisions);
});

test('the kernel takes wider components while they are cheap, but not where the cache finds half of them', () => {
  const reachWith = (size, isFound) => {
    const reach = new KernelReach();
    for (let i = 0; i < 50; i++) {
      reach.onLookUp(40, false);
      reach.onLookUp(size, isFound);
      reach.onCounted(reach.value, 0.02);
    }
    return reach.value;
  };
  expect(reachWith(40, false)).toBeGreaterThan(10);
  expect(reachWith(2, true)).toBeGreaterThan(10);
  expect(reachWith(40, true)).toBe(1);
});
