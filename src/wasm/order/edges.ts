// Says in constant time whether two vertices are joined, however many neighbours they have.
import { has, only, scrambled } from '../sets';
import { spend } from '../work';
import { Integers, newArray } from '../arrays';

/** Up to this many vertices the edges are a bit matrix, and beyond that a hash table. */
const MATRIX_VERTICES = 8192;
const MOST_LOAD = 0.7;

/** 0 for a hash table. */
let rowWords = 0;
/** The rows, or the slots. A slot holds the smaller vertex of an edge above the larger one. */
let words = changetype<StaticArray<u64>>(0);
let slots = 0;
let count = 0;

export function clearEdges(vertices: i32, expected: i32): void {
  rowWords = vertices <= MATRIX_VERTICES ? (vertices >> 6) + 1 : 0;
  slots = 2 * expected + 2;
  words = newArray<u64>(rowWords > 0 ? (vertices + 1) * rowWords : slots);
  count = 0;
  spend(vertices * rowWords);
}

/** Copies those of `others[0..count)` that are joined to the vertex, or else those that are not. Gives their number. */
export function sift(vertex: i32, others: Integers, count: i32, joined: bool, found: Integers): i32 {
  const row = changetype<StaticArray<u64>>(changetype<usize>(words) + 8 * vertex * rowWords);
  const isMatrix = rowWords > 0;
  let kept = 0;
  for (let i = 0; i < count; i++) {
    // No branch: the slot is written either way, and kept or not.
    const other = (found[kept] = others[i]);
    kept += i32((isMatrix ? has(row[other >> 6], other) : words[slotOf(keyOf(vertex, other))] !== 0) === joined);
  }
  spend(5 + 2 * count);
  return kept;
}

/** The edge must be new. */
export function addEdge(a: i32, b: i32): void {
  if (rowWords > 0) {
    words[a * rowWords + (b >> 6)] |= only(b);
    words[b * rowWords + (a >> 6)] |= only(a);
    return;
  }
  if (++count > MOST_LOAD * slots) grow();
  words[slotOf(keyOf(a, b))] = keyOf(a, b);
}

function keyOf(a: i32, b: i32): u64 {
  return (u64(min(a, b)) << 32) | u64(max(a, b));
}

/** It is charged here, since a slot is seldom in the processor's cache. */
function slotOf(key: u64): i32 {
  let slot = i32(((scrambled(key) >> 32) * u64(slots)) >> 32);
  while (words[slot] !== 0 && words[slot] !== key) slot = slot + 1 === slots ? 0 : slot + 1;
  spend(6);
  return slot;
}

/** The slots are in the order of their hashes, so both tables are passed from end to end, and millions take little time. */
function grow(): void {
  const old = words;
  words = newArray<u64>(2.0 * slots);
  slots *= 2;
  for (let i = 0; i < slots / 2; i++) if (old[i] !== 0) words[slotOf(old[i])] = old[i];
}
