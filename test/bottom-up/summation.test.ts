import { expect, test } from 'vitest';
import { summationMatchesBruteForce } from '../properties/summing.js';
import { check } from '../support/property.js';

test('sums on algebraic diagrams agree with brute force', async () => {
  const { summed, diagramLeaves } = await check(summationMatchesBruteForce, 1500);
  expect(summed).toBeGreaterThan(2000);
  expect(diagramLeaves).toBeGreaterThan(0);
});
