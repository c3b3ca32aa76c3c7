import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { Random } from '../../src/base/random.js';
import { count, solve } from '../../src/index.js';
import { countWith } from '../properties/counting.js';
import { domainsMatchBruteForce, domainsMatchTheSearch, squaresMatchTheSearch } from '../properties/domains.js';
import { range } from '../support/brute-force.js';
import { shuffled } from '../support/generators.js';
import { latinSquare } from '../support/networks.js';
import { check, unreached } from '../support/property.js';

const REACHED = ['byClass', 'byUnion', 'domainBranches', 'innerBranches', 'cacheHits', 'evictedEntries'];

test('the engine on finite domains agrees with brute force', async () => {
  expect(unreached(await check(domainsMatchBruteForce, 1500), [...REACHED, 'provedGroups'])).toEqual([]);
});

test('and with the other engines on larger networks', async () => {
  expect(unreached(await check(domainsMatchTheSearch, 60), REACHED)).toEqual([]);
});

test('and on Latin squares, whose lines are no obstacle to a renaming', async () => {
  expect(unreached(await check(squaresMatchTheSearch, 150), REACHED.slice(0, -1))).toEqual([]);
  const [on, off] = [true, false].map((symmetry) => solve(latinSquare(5), { symmetry, engine: 'domains' }));
  expect([on.value.numerator, off.value.numerator]).toEqual([161_280n, 161_280n]);
  expect(20 * on.statistics.innerBranches).toBeLessThan(off.statistics.innerBranches);
});

/** The colourings of a random graph in which each vertex has one variable for each colour. */
function colouring(vertices: number, edges: number, colours: number) {
  const random = new Random(1);
  const own = (vertex: number) => range(colours, vertex * colours + 1);
  const choices = range(vertices, 0).flatMap((vertex) => [
    own(vertex),
    ...own(vertex).flatMap((a) => own(vertex).flatMap((b) => (a < b ? [[-a, -b]] : []))),
  ]);
  const differences = range(edges).flatMap(() => {
    const [a, b] = shuffled(random, range(vertices, 0));
    return own(a).map((variable, colour) => [-variable, -own(b)[colour]]);
  });
  return { variables: vertices * colours, clauses: [...choices, ...differences] };
}

test('a colouring goes to it before the search, and its keys see through a renaming of the colours', () => {
  const [on, off] = [true, false].map((symmetry) =>
    solve(colouring(30, 130, 5), { symmetry, diagrams: false, layers: false }),
  );
  expect(on.value).toEqual(off.value);
  expect(on.value.numerator).toBeGreaterThan(0n);
  expect(on.statistics.engines).toEqual(['domains']);
  expect(5 * on.statistics.innerBranches).toBeLessThan(off.statistics.innerBranches);
});

test('components that a trial has settled are not counted twice when it wins', () => {
  const wide = colouring(26, 135, 5);
  const first = wide.variables + 1;
  const chain = range(29, first).map((v) => [v, v + 1]);
  const context = new Context(new Budget(), { simplify: false }, 1e-2);
  const { value, statistics } = countWith({ variables: first + 29, clauses: [...wide.clauses, ...chain] }, context);
  expect(value.numerator).toBe(count(wide) * count(families.chain(30)));
  expect([statistics.settledParts > 0, statistics.domainBranches > 0]).toEqual([true, true]);
});
