// The network in hand. The caller sets these variables, and `engines/domains/network.ts` says what they mean.
// Here a word has 64 bits, and the number of a value is that of its bit in a state.
import { Integers } from '../arrays';
import { has, only } from '../sets';

/** A set of groups or of covers, a state, or a record. */
export type Words = StaticArray<u64>;

/* eslint-disable prefer-const */
export let groups = 0;
export let words = 0;
export let planes = 0;
export let covers = 0;
export let tangledCovers = 0;
export let isSymmetric = false;
export let hasMemo = false;

export let initial = changetype<Words>(0);
export let conflictRanges = changetype<Integers>(0);
export let conflicts = changetype<Words>(0);
export let neighbours = changetype<Words>(0);
export let irregular = changetype<Words>(0);
export let memberStarts = changetype<Integers>(0);
export let members = changetype<Integers>(0);
export let occurrenceStarts = changetype<Integers>(0);
export let occurrences = changetype<Integers>(0);
export let wide = changetype<Words>(0);

export let classes = changetype<Integers>(0);
export let weighted = changetype<Words>(0);
export let mixed = changetype<Words>(0);
/* eslint-enable prefer-const */

export function from(array: Words, word: i32): Words {
  return changetype<Words>(changetype<usize>(array) + 8 * word);
}

export function holds(set: Words, member: i32): bool {
  return has(set[member >> 6], member);
}

export function include(set: Words, member: i32): void {
  set[member >> 6] |= only(member);
}

/** `count` must be even. */
export function copy(target: Words, source: Words, count: i32): void {
  for (let at = 0; at < 8 * count; at += 16)
    v128.store(changetype<usize>(target) + at, v128.load(changetype<usize>(source) + at));
}

/** The planes in which a group is. */
export function domainOf(state: Words, group: i32): i32 {
  let domain = 0;
  for (let plane = 0, at = group >> 6, count = planes, stride = words; plane < count; plane++, at += stride)
    domain |= i32(has(state[at], group)) << plane;
  return domain;
}

/** The part of a domain that is in the class of its first value. */
export function firstClassIn(group: i32, domain: i32): i32 {
  return classes[group * planes + ctz(domain)] & domain;
}
