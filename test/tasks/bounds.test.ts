import { expect, test } from 'vitest';
import { LimitError, marginals, solve, solveAsync } from '../../src/index.js';
import { boundsHoldAtEveryPause, boundsHoldWhileJobsAreMissing } from '../properties/bounding.js';
import { HARD } from '../support/command.js';
import { check, unreached } from '../support/property.js';

test('the bounds hold wherever a count is stopped, and they close in', async () => {
  expect(unreached(await check(boundsHoldAtEveryPause, 240), ['hasModel', 'nearLower', 'nearUpper', 'jobs'])).toEqual(
    [],
  );
});

test('the bounds of a split hold while jobs are missing', async () => {
  expect(unreached(await check(boundsHoldWhileJobsAreMissing, 100), ['nearLower', 'nearUpper'])).toEqual([]);
});

test('a count that is aborted says what is certain', async () => {
  const controller = new AbortController();
  const onProgress = ({ decisions }: { decisions: number }) => void (decisions > 20_000 && controller.abort());
  const error = await solveAsync(HARD, { signal: controller.signal, onProgress }).catch((own) => own);
  expect(error).toBeInstanceOf(LimitError);
  expect(error.known.hasModel).toBe(true);
  expect(error.known.log10Lower).toBeGreaterThan(1);
  expect(error.known.log10Upper).toBeLessThan(400 * Math.log10(2));
});

test('negative weights have no bounds, and other questions have none at all', () => {
  const knownOf = (ask: () => unknown) => {
    try {
      ask();
    } catch (error) {
      return (error as LimitError).known;
    }
    throw new Error('no limit was reached');
  };
  expect(knownOf(() => solve(HARD, { weights: { 1: -1 }, timeout: 0.3 }))).toMatchObject({
    log10Lower: null,
    log10Upper: null,
  });
  expect(knownOf(() => marginals(HARD, { timeout: 0.1 }))).toBeUndefined();
});
