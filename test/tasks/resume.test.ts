import { expect, test } from 'vitest';
import { archivePieces, parseArchive } from '../../src/formats/checkpoint/archive.js';
import { resumedCountsAgreeWithOneRun } from '../properties/resuming.js';
import { range } from '../support/brute-force.js';
import { check, unreached } from '../support/property.js';
import { finish } from '../support/steps.js';

test('a count that is stopped and resumed at random points has the same value', async () => {
  const reached = [
    'search',
    'domains',
    'auto',
    'alone',
    'shared',
    'restoredEntries',
    'mc',
    'wmc',
    'pmc',
    'pwmc',
    'float',
  ];
  expect(unreached(await check(resumedCountsAgreeWithOneRun, 150), reached)).toEqual([]);
});

test('an archive keeps what JSON loses', () => {
  const shared = Int32Array.of(7, -1, 5).subarray(1);
  const data = {
    numbers: [0n, -(10n ** 40n), Infinity, -Infinity, 0.1, null],
    long: range(5000).map((index) => ({ value: BigInt(index) })),
    arrays: [shared, shared, Uint8Array.of(10), Float64Array.of(NaN), new Int32Array(0)],
  };
  const read = finish(parseArchive, Buffer.concat([...archivePieces(data)])) as typeof data;
  expect(read).toEqual(data);
  expect(read.arrays[0]).toBe(read.arrays[1]);
});
