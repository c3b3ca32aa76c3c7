// A key is the planes of a component, and its live tangled covers. In a colouring the planes are sorted where nothing
// tells them apart, so that a key sees through a renaming of the colours.
import { newArray } from '../arrays';
import { scrambled } from '../sets';
import { spend } from '../work';
import { coverWords, GROUPS } from './layout';
import { from, irregular, isSymmetric, mixed, planes, weighted, Words, words } from './network';

const MOST_PLANES = 32;

export let keyWords = 0;
/** By plane: what it is sorted by. */
const ranks = changetype<Words>(memory.data(8 * MOST_PLANES));
/** A key for each depth of the recursion. */
export let keys = changetype<Words>(0);

export function prepareKeys(depths: i32): void {
  keyWords = planes * words + coverWords;
  keys = newArray<u64>(depths * keyWords);
}

/** Whether a component has a model does not depend on its weights or its classes, so a key for that alone sees through more. */
export function writeKey(key: Words, state: Words, component: Words, isForValue: bool): void {
  const stride = words;
  const count = planes;
  const set = from(component, GROUPS);
  let distinct = u64(!isSymmetric);
  for (let word = 0; word < stride; word++)
    distinct |= set[word] & (irregular[word] | (isForValue ? weighted[word] | mixed[word] : 0));
  for (let word = 0; word < coverWords; word++) distinct |= key[count * stride + word] = set[2 * stride + word];
  if (distinct === 0) rankPlanes(state, set);
  for (let plane = 0; plane < count; plane++) {
    let place = distinct === 0 ? 0 : plane;
    for (let other = 0; other < count && distinct === 0; other++) place += i32(ranks[other] < ranks[plane]);
    for (let word = 0; word < stride; word++) key[place * stride + word] = state[plane * stride + word] & set[word];
  }
  spend(10 + keyWords + (distinct === 0 ? count * count : 0));
}

/** By a hash, since any order is sound. No two ranks are equal. */
function rankPlanes(state: Words, set: Words): void {
  for (let plane = 0, at = 0; plane < planes; plane++) {
    let rank: u64 = 0;
    for (let word = 0; word < words; word++) rank = scrambled(rank ^ (state[at++] & set[word]));
    ranks[plane] = (rank & ~u64(MOST_PLANES - 1)) | plane;
  }
}
