import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { count, solve } from '../../src/index.js';
import { layersMatchBruteForce, layersMatchTheSearch } from '../properties/layers.js';
import { range } from '../support/brute-force.js';
import { latinSquare } from '../support/networks.js';
import { check, unreached } from '../support/property.js';

test('counts by layers are those of brute force, and of the search', async () => {
  const reached = ['layerStates', 'satisfiable', 'unsatisfiable', 'declined'];
  expect(unreached(await check(layersMatchBruteForce, 400), reached)).toEqual([]);
  expect(unreached(await check(layersMatchTheSearch, 100), ['layerStates'])).toEqual([]);
});

test('the Latin squares of order 6', () => {
  expect(count(latinSquare(6), { engine: 'layers' })).toBe(812_851_200n);
});

test('a cycle of 40 whose vertices take at least one of 8 colours has the trace of its transfer matrix', () => {
  const own = (vertex: number) => range(8).map((colour) => 8 * (vertex % 40) + colour);
  const edges = range(40).flatMap((vertex) => own(vertex).map((a, colour) => [-a, -own(vertex + 1)[colour]]));
  const { value, statistics } = solve({ variables: 320, clauses: [...range(40).map(own), ...edges] });
  const binomial = (n: number, k: number): bigint => (k === 0 ? 1n : (binomial(n - 1, k - 1) * BigInt(n)) / BigInt(k));
  // Among the subsets of 8, the matrix of disjointness falls into blocks by size. Block j occurs C(8, j) - C(8, j - 1) times.
  const traces = [0, 1, 2, 3, 4].map((j) => {
    const sizes = range(8).filter((size) => size >= j && size <= 8 - j);
    const step = (row: bigint[]) =>
      sizes.map((to) => sizes.reduce((sum, from, i) => sum + row[i] * binomial(8 - from - j, to - j), 0n));
    const returns = sizes.map(
      (start, i) =>
        range(40).reduce(
          step,
          sizes.map((size) => BigInt(size === start)),
        )[i],
    );
    return (binomial(8, j) - (j === 0 ? 0n : binomial(8, j - 1))) * returns.reduce((a, b) => a + b);
  });
  expect([`${value}`, statistics.engines]).toEqual([`${traces.reduce((a, b) => a + b)}`, ['layers']]);
});

test('forced, it says when the states are too many', () => {
  expect(() => count(families.colouring(200, 1000, 5, 1), { engine: 'layers' })).toThrow('too many states');
});
