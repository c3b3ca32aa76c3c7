// The values that the inner search has found. It may forget any of them, so a key has only two places, side by side: one for
// the latest entry, and one for the entry that took most work. Keys are compared in full.
import { newArray } from '../arrays';
import { allocate } from '../memory';
import { scrambled } from '../sets';
import { spend } from '../work';
import { keyWords } from './keys';
import { from, Words } from './network';

// An entry is this header, then its key.
const VALUE = 0;
const COST = 1;
const KEY = 2;
const FIRST_BUCKETS = 64;

/** It lies last in the memory, so that it can grow in place. */
let table = changetype<Words>(0);
let entryWords = 0;
let buckets = 0;
let stores = 0;
let mostBytes = 0.0;

export function prepareMemo(): void {
  entryWords = KEY + keyWords;
  buckets = FIRST_BUCKETS;
  stores = 0;
  table = newArray<u64>(2 * entryWords * buckets);
}

export function memoBytes(): f64 {
  return 16.0 * entryWords * buckets;
}

/** It does not shrink. */
export function limitMemo(bytes: f64): void {
  mostBytes = bytes;
}

export function hashOf(key: Words): u32 {
  let hash: u64 = 0;
  for (let i = 0; i < keyWords; i++) hash = scrambled(rotl(hash, 29) ^ key[i]);
  return u32(scrambled(hash ^ (hash >> 32)) >> 32);
}

/** NaN if there is no entry. No key is all zeros, as an empty place is. */
export function recall(key: Words, hash: u32): f64 {
  const first = bucketOf(hash);
  const second = from(first, entryWords);
  spend(40 + keyWords);
  if (hasKey(second, key)) return reinterpret<f64>(second[VALUE]);
  return hasKey(first, key) ? reinterpret<f64>(first[VALUE]) : NaN;
}

export function remember(key: Words, hash: u32, value: f64, cost: i32): void {
  if (++stores > buckets && 2 * memoBytes() <= mostBytes) grow();
  let entry = bucketOf(hash);
  // The entry that stays pays for that, so one that is never asked for again goes in the end.
  if (entry[COST] > u64(cost)) {
    entry[COST] -= cost;
    entry = from(entry, entryWords);
  }
  entry[VALUE] = reinterpret<u64>(value);
  entry[COST] = cost;
  for (let i = 0; i < keyWords; i++) entry[KEY + i] = key[i];
  spend(10 + keyWords);
}

/** Each entry is then in both halves, and so in the one where it belongs. */
function grow(): void {
  const bytes = usize(memoBytes());
  if (allocate(bytes) === 0) return limitMemo(0);
  memory.copy(changetype<usize>(table) + bytes, changetype<usize>(table), bytes);
  buckets *= 2;
}

function bucketOf(hash: u32): Words {
  return from(table, 2 * entryWords * (hash & (buckets - 1)));
}

function hasKey(entry: Words, key: Words): bool {
  for (let i = 0; i < keyWords; i++) if (entry[KEY + i] !== key[i]) return false;
  return true;
}
