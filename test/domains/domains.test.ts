import { expect, test } from 'vitest';
import { domainsMatchBruteForce, domainsMatchTheSearch } from '../properties/domains.js';
import { check, unreached } from '../support/property.js';

const REACHED = ['byClass', 'byUnion', 'domainBranches', 'cacheHits', 'evictedEntries'];

test('the engine on finite domains agrees with brute force', async () => {
  expect(unreached(await check(domainsMatchBruteForce, 1500), [...REACHED, 'provedGroups'])).toEqual([]);
});

test('and with the other engines on larger networks', async () => {
  expect(unreached(await check(domainsMatchTheSearch, 60), REACHED)).toEqual([]);
});
