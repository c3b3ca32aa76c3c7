import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { ENGINE_CHOICES } from '../../src/base/techniques.js';
import { best, compile, count, marginals, solve } from '../../src/index.js';
import { countWith, forcedEnginesMatchBruteForce } from '../properties/counting.js';
import { check, unreached } from '../support/property.js';

test('every engine can be forced, and then counts alone', async () => {
  expect(unreached(await check(forcedEnginesMatchBruteForce, 1500), ENGINE_CHOICES.slice(1))).toEqual([]);
});

const formula = families.weighted(families.grid(4));

test.each(['gates', 'tables'] as const)('the engine on %s answers the other questions too', (engine) => {
  expect(marginals(formula, { engine })).toEqual(marginals(formula));
  expect(best(formula, 3, { engine })).toEqual(best(formula, 3));
});

test.each([
  [() => count(families.projected(families.grid(3)), { engine: 'gates' }), '"gates" takes no projection'],
  [() => count(families.queens(13), { engine: 'tables' }), '"tables" takes only'],
  [() => count(families.chain(20_000), { engine: 'domains' }), '"domains" takes components of up to'],
  [() => compile(formula, { engine: 'domains' }), '"domains" only counts'],
  [() => compile(formula, { engine: 'tables' }), '"tables" cannot answer'],
])('a forced engine says what it cannot take: %#', (ask, message) => expect(ask).toThrow(message));

test('a forced bottom-up count whose diagrams never fit ends at the memory limit', () => {
  const wide = families.projected(families.random3Sat(90, 3, 1));
  expect(() => countWith(wide, new Context(new Budget({ memory: 2 }), { engine: 'bottom-up' }))).toThrow(
    'memory limit',
  );
});

test.each(['rounds', 'simplify', 'decomposition', 'diagrams', 'cubeTrials', 'gateDiagrams', 'denseTables'])(
  'without %s, the engine on finite domains still runs',
  (name) => expect(solve(families.queens(11), { [name]: false }).statistics.engines).toEqual(['domains']),
);

test('components that go to several engines name them all', () => {
  const [long, dense] = [families.chain(5000), families.random3Sat(40, 2.4, 1)];
  const shifted = dense.clauses.map((clause) => clause.map((literal) => literal + 5000 * Math.sign(literal)));
  const { statistics } = solve({ variables: 5040, clauses: [...long.clauses, ...shifted] });
  expect(statistics.engines.toSorted()).toEqual(['bottom-up', 'search']);
});
