// The parts of a nested dissection. Each is a stretch of `members`, and those that wait are taken in the order of their depth.
import { Integers, newArray } from '../arrays';
import { block, prepareCuts, separator, separatorSize, takePart } from './flow-cutter';
import { explore, size } from './graph';

/** A part of up to this size is not cut. */
let leafSize = 0.0;
let members = changetype<Integers>(0);
let scratch = changetype<Integers>(0);
/** By vertex: anything but 0 if it is in a separator, or has been given its new place. */
let marks = changetype<Integers>(0);
/** By the first position of a waiting part: its end, its depth, and the first position of the next part. */
let ends = changetype<Integers>(0);
let partDepths = changetype<Integers>(0);
let successors = changetype<Integers>(0);
/** The part in hand, and the last one that waits. At first both are position 0, which holds no vertex. */
let current = 0;
let last = 0;

/** By vertex: the depth of its separator, from 1, or else 0. */
export let depths = changetype<Integers>(0);

export function beginDissection(largest: i32, balance: f64, ownLeafSize: f64): void {
  leafSize = ownLeafSize;
  members = newArray<i32>(size + 1);
  scratch = newArray<i32>(size + 1);
  marks = newArray<i32>(size + 1);
  ends = newArray<i32>(size + 1);
  partDepths = newArray<i32>(size + 1);
  successors = newArray<i32>(size + 1);
  depths = newArray<i32>(size + 1);
  prepareCuts(members, largest, balance);
  for (let vertex = 1; vertex <= size; vertex++) members[vertex] = vertex;
  current = last = 0;
  split(1, size + 1, 1);
}

/** Says whether a part was waiting. */
export function nextPart(): bool {
  if (current === last) return false;
  current = successors[current];
  takePart(current, ends[current]);
  return true;
}

/** Cuts the part in hand at the best separator, if one was found. */
export function cutPart(): void {
  if (separatorSize === 0) return;
  for (let i = 0; i < separatorSize; i++) {
    depths[separator[i]] = partDepths[current];
    block(separator[i]);
  }
  const first = current;
  // The first new part may begin where this one did, so the place of this one in the queue goes to position 0.
  successors[0] = successors[first];
  if (last === first) last = 0;
  current = 0;
  split(first, ends[first], partDepths[first] + 1);
}

/** Sorts `members[first..end)` into connected parts, and leaves the separators out. */
function split(first: i32, end: i32, depth: i32): void {
  for (let i = first; i < end; i++) marks[(scratch[i] = members[i])] = depths[members[i]];
  for (let i = first, at = first; i < end; i++) {
    if (marks[scratch[i]] !== 0) continue;
    const start = at;
    at = explore(scratch[i], marks, members, start);
    if (at - start <= leafSize) continue;
    ends[start] = at;
    partDepths[start] = depth;
    successors[last] = start;
    last = start;
  }
}
