// The tuning of the schedule, pinned by work and not by time. A change that moves a row needs a run of the benchmark.
import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { faultTree, featureModel, gridNetwork, votingTree } from '../../bench/models.js';
import { parseFormula, solve, type Formula } from '../../src/index.js';

const { chain, pairs, queens, grid, random3Sat, colouring, multicolouring, projected, weighted } = families;

/** Each has the engines that answer, and a bound on all work in millions, about half as much again as it takes. */
const ROWS: [make: () => Formula, engines: string, most: number][] = [
  [() => chain(200), 'search', 0.26],
  [() => chain(20_000), 'bottom-up', 20],
  [() => weighted(chain(5000)), 'bottom-up', 5.8],
  [() => pairs(5000), 'search', 3.3],
  [() => queens(8), 'search', 2.5],
  [() => queens(10), 'domains', 11],
  [() => queens(11), 'domains', 15],
  [() => grid(10), 'search', 4.5],
  [() => grid(16), 'bottom-up', 110],
  [() => grid(18), 'bottom-up', 210],
  [() => weighted(grid(15)), 'bottom-up', 81],
  [() => projected(grid(18)), 'search', 15],
  [() => random3Sat(50, 2, 1), 'search', 1.2],
  [() => random3Sat(70, 2.4, 1), 'search', 26],
  [() => random3Sat(150, 4.1, 1), 'search', 18],
  [() => weighted(random3Sat(55, 2.4, 2)), 'search', 21],
  [() => projected(random3Sat(80, 3, 1)), 'search', 130],
  [() => weighted(projected(random3Sat(70, 2.5, 3))), 'search', 67],
  [() => projected(random3Sat(400, 2.5, 1), 24), 'search', 330],
  [() => projected(random3Sat(1000, 2.5, 1), 30), 'cubes', 140],
  [() => colouring(20, 60, 4, 1), 'search', 1.1],
  [() => colouring(30, 90, 5, 1), 'layers', 60],
  [() => colouring(70, 140, 3, 1), 'search', 3.7],
  [() => weighted(colouring(34, 110, 4, 2)), 'search', 17],
  [() => projected(colouring(60, 220, 4, 1), 32), 'domains', 42],
  [() => multicolouring(30, 32, 8, 1), 'layers', 280],
  [() => parseFormula(featureModel(300)), 'search', 1.2],
  [() => parseFormula(featureModel(3000)), 'search', 6],
  [() => parseFormula(faultTree(60)), 'gates', 0.86],
  [() => parseFormula(faultTree(95)), 'gates', 15],
  [() => parseFormula(votingTree(6)), 'gates', 2.1],
  [() => parseFormula(gridNetwork(2, 200)), 'tables', 3.3],
  [() => parseFormula(gridNetwork(6, 10)), 'tables', 3.9],
];

test.each(
  ROWS.map(([make, ...rest]) => [`${make}`.slice(6).replace(/\(0,\w+\.(\w+)\)/g, '$1'), ...rest, make] as const),
)('%s is answered by %s within %d million', (_, winners, most, make) => {
  const { engines, work } = solve(make()).statistics;
  expect(engines.join()).toBe(winners);
  expect(Object.values(work).reduce((a, b) => a + b) / 1e6).toBeLessThan(most);
});
