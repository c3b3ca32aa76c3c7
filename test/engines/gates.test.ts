import { expect, test } from 'vitest';
import { recoveredGatesMatchBruteForce } from '../properties/recovering.js';
import { check, unreached } from '../support/property.js';

test('gates that are recovered from clauses give the count of brute force', async () => {
  expect(unreached(await check(recoveredGatesMatchBruteForce, 1500), ['whole', 'projected', 'modules'])).toEqual([]);
});
