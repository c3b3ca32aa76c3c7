// Forward checking (Haralick and Elliott, 1980) on planes. A group with one value left is assigned. Each cover has a count of
// the groups that can still satisfy it.
import { Integers, newArray } from '../arrays';
import { lowest, only } from '../sets';
import { spend } from '../work';
import { planeWords, stateWords } from './layout';
import {
  conflictRanges,
  conflicts,
  copy,
  covers,
  domainOf,
  from,
  groups,
  holds,
  include,
  initial,
  members,
  memberStarts,
  occurrences,
  occurrenceStarts,
  planes,
  wide,
  Words,
  words,
} from './network';

/** The count of a cover that is satisfied. It stays above `MOST_MEMBERS` however many groups leave. */
const SATISFIED: i16 = 0x4000;
export const MOST_MEMBERS: i16 = 0x2000;

/** The groups that are not assigned, among those that the last propagation began with. */
export let open = changetype<Words>(0);
/** The covers that the last propagation has cut down to two groups, whether or not it satisfied them later. */
export let newPairs = 0;
/** The planes that the counts are of. */
let counted = changetype<Words>(0);
/** The covers whose count has come down to 1. */
let units = changetype<Integers>(0);
let unitCount = 0;

export function preparePropagation(): void {
  open = newArray<u64>(words);
  counted = newArray<u64>(planeWords);
  units = newArray<i32>(2 * covers);
}

export function countsOf(state: Words): StaticArray<i16> {
  return changetype<StaticArray<i16>>(from(state, planeWords));
}

/** Of a state that has only its planes. Says whether each group keeps a value. */
export function propagateAll(state: Words): bool {
  const counts = countsOf(state);
  unitCount = 0;
  for (let cover = 0; cover < covers; cover++) {
    let count: i16 = 0;
    for (let k = memberStarts[cover]; k < memberStarts[cover + 1]; k += 3)
      if (k === memberStarts[cover] || members[k + 1] !== members[k - 2]) count++;
    counts[cover] = count;
    if (count <= 1) units[unitCount++] = cover;
  }
  for (let word = 0; word < words; word++) open[word] = 0;
  for (let group = 0; group < groups; group++) include(open, group);
  copy(counted, initial, planeWords);
  spend(memberStarts[covers] + 5 * groups);
  return propagate(state);
}

/** Makes the next state: this one, with a group of a component taken out of some planes. Says whether each group keeps a value. */
export function branch(state: Words, component: Words, group: i32, excluded: i32): bool {
  const next = from(state, stateWords);
  copy(next, state, stateWords);
  if (covers > 0) copy(counted, state, planeWords);
  for (let word = 0; word < words; word++) open[word] = component[word];
  exclude(next, group, excluded);
  unitCount = newPairs = 0;
  spend(15 + (stateWords >> 2));
  return propagate(next);
}

function exclude(state: Words, group: i32, excluded: i32): void {
  for (let rest = excluded; rest !== 0; rest &= rest - 1) state[ctz(rest) * words + (group >> 6)] &= ~only(group);
}

function propagate(state: Words): bool {
  while (assignSingles(state)) {
    if (covers === 0) return true;
    countRemovals(state);
    if (unitCount === 0) return true;
    while (unitCount > 0) if (!enforce(state, units[--unitCount])) return false;
  }
  return false;
}

function assignSingles(state: Words): bool {
  const stride = words;
  const end = planes * stride;
  let work = 10;
  let singles: u64 = 0;
  // It goes round the words until all have been seen without a change. A single that is left over has no value.
  for (let word = 0, quiet = 0; quiet < stride && singles === 0; word = word + 1 === stride ? 0 : word + 1) {
    quiet++;
    let some: u64 = 0;
    let several: u64 = 0;
    for (let at = word; at < end; at += stride) {
      several |= some & state[at];
      some |= state[at];
    }
    work += 2 + (planes >> 1);
    singles = open[word] & ~several;
    if (singles === 0 || (singles & ~some) !== 0) continue;
    quiet = 0;
    open[word] ^= singles;
    for (let at = word; at < end && singles !== 0; at += stride) {
      for (let bits = state[at] & singles; bits !== 0; bits = state[at] & singles) {
        singles ^= bits & -bits;
        work += assign(state, 64 * at + lowest(bits));
      }
    }
  }
  spend(work);
  return singles === 0;
}

/** Gives its work. */
function assign(state: Words, value: i32): i32 {
  const row = changetype<usize>(conflicts) + conflictRanges[3 * value];
  const target = changetype<usize>(state) + conflictRanges[3 * value + 1];
  const bytes = conflictRanges[3 * value + 2];
  for (let at = 0; at < bytes; at += 16)
    v128.store(target + at, v128.andnot(v128.load(target + at), v128.load(row + at)));
  if (covers === 0) return 10 + (bytes >> 5);
  const counts = countsOf(state);
  const first = occurrenceStarts[value];
  const end = occurrenceStarts[value + 1];
  for (let k = first, list = occurrences; k < end; k += 2) counts[list[k]] = SATISFIED;
  return 15 + (bytes >> 5) + ((end - first) >> 2);
}

/** Brings the counts up to the planes of the state. A group leaves a cover with the last of its values there. */
function countRemovals(state: Words): void {
  const counts = countsOf(state);
  const list = occurrences;
  const queue = units;
  let queued = unitCount;
  let pairs = 0;
  let work = planeWords;
  for (let at = 0, word = 0, end = planes * words; at < end; at++, word = word + 1 === words ? 0 : word + 1) {
    for (let gone = counted[at] & ~state[at]; gone !== 0; gone &= gone - 1) {
      const value = 64 * at + lowest(gone);
      counted[at] ^= gone & -gone;
      const left = (wide[word] & gone & -gone) === 0 ? 0 : domainOf(counted, 64 * word + lowest(gone));
      const last = occurrenceStarts[value + 1];
      work += 8 + ((last - occurrenceStarts[value]) >> 1);
      for (let k = occurrenceStarts[value]; k < last; k += 2) {
        if ((list[k + 1] & left) !== 0) continue;
        const count = counts[list[k]] - 1;
        counts[list[k]] = count;
        // No branch: the slot is written either way, and kept if the count is 1.
        queue[queued] = list[k];
        queued += i32(count === 1);
        pairs += i32(count === 2);
      }
    }
  }
  unitCount = queued;
  newPairs += pairs;
  spend(work);
}

/** Confines the one group that can still satisfy a cover. Says whether there is one. */
function enforce(state: Words, cover: i32): bool {
  const counts = countsOf(state);
  if (counts[cover] > MOST_MEMBERS) return true;
  counts[cover] = SATISFIED;
  spend(20);
  for (let k = memberStarts[cover], end = memberStarts[cover + 1]; k < end; k += 3) {
    if (!holds(state, members[k])) continue;
    exclude(state, members[k + 1], members[k + 2]);
    return true;
  }
  return false;
}

/** Of 64 covers: those whose count is at most this. */
export function coversUpTo(state: Words, word: i32, most: i16): u64 {
  const counts = changetype<usize>(countsOf(state)) + 128 * word;
  const bound = i16x8.splat(most);
  let set: u64 = 0;
  for (let i = 0; i < 4; i++) {
    const low = i16x8.le_s(v128.load(counts + 32 * i), bound);
    const high = i16x8.le_s(v128.load(counts + 32 * i, 16), bound);
    set |= u64(i8x16.bitmask(i8x16.narrow_i16x8_s(low, high))) << u64(16 * i);
  }
  return set;
}
