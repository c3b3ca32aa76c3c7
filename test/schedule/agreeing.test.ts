import { expect, test } from 'vitest';
import { runsAgreeOnStructuredFormulas } from '../properties/agreeing.js';
import { check, unreached } from '../support/property.js';

test('on structured formulas of hundreds of variables, every way to the count agrees', async () => {
  const tally = await check(runsAgreeOnStructuredFormulas, 100);
  expect(unreached(tally, ['mc', 'wmc', 'pmc', 'pwmc', 'jobs', 'cacheHits', 'states', 'gaussEliminations'])).toEqual(
    [],
  );
  expect(tally.tooHard ?? 0).toBeLessThan(4);
});
