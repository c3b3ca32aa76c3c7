import { expect, test } from 'vitest';
import { atOnce } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { Random, scramble } from '../../src/base/random.js';
import { Cache } from '../../src/engines/cache.js';
import { range } from '../support/brute-force.js';

function cacheOf(bytes: number) {
  const cache = new Cache<number | bigint>(bytes, new Context());
  const store = (key: number, value: number | bigint, work = 100) => {
    cache.store(Int32Array.of(key), 0, 1, scramble(key), value, 40, work);
    atOnce(cache.maintain());
  };
  return { cache, store, find: (key: number) => cache.find(Int32Array.of(key), 0, 1, scramble(key)) };
}

test('doubles and other values come back as they were stored, through purges and evictions', () => {
  const { cache, store, find } = cacheOf(20_000);
  const valueOf = (key: number) => [key, -key, 2 ** 53 - key, 2n ** 70n + BigInt(key)][key % 4];
  const random = new Random(1);
  const purged = range(30, 0).flatMap((round) => {
    cache.mark(0);
    const keys = range(100, 100 * round + 1);
    for (const key of keys) store(key, valueOf(key), 2 ** random.below(40));
    if (round % 3 !== 0) return [];
    cache.purge(0);
    return keys;
  });
  const kept = range(3000).filter((key) => find(key) !== undefined);
  expect(kept.map(find)).toEqual(kept.map(valueOf));
  expect(kept.filter((key) => purged.includes(key))).toEqual([]);
  expect(kept.length).toBeGreaterThan(100);
  expect(cache.bytes).toBe(4 + 40 * kept.length + 52 * kept.filter((key) => key % 4 === 3).length);
});

test('an eviction keeps what was costly and what is still hit, and drops what is cheap and idle', () => {
  const { store, find } = cacheOf(20_000);
  const [costly, hit, idle] = [1, 2, 3];
  store(costly, 1, 1e9);
  store(hit, 2);
  store(idle, 3);
  for (const key of range(5000, 4)) {
    store(key, key);
    find(hit);
  }
  expect([costly, hit, idle].map(find)).toEqual([1, 2, undefined]);
});
