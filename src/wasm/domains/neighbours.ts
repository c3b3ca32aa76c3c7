// Which open groups can still clash.
import { newArray } from '../arrays';
import { has } from '../sets';
import { spend } from '../work';
import { irregular, neighbours, planes, Words, words } from './network';

/** The groups with at most two values, and those with at least four. */
export let tight = changetype<Words>(0);
export let roomy = changetype<Words>(0);
/** The regular groups that lack at least two planes. Any other regular one shares a plane with each open group. */
let sparse = changetype<Words>(0);

export function prepareNeighbours(): void {
  tight = newArray<u64>(words);
  roomy = newArray<u64>(words);
  sparse = newArray<u64>(words);
}

/** Call before `neighboursOf` is asked about a state. */
export function survey(state: Words): void {
  const stride = words;
  const end = planes * stride;
  for (let word = 0; word < stride; word++) {
    let one: u64 = 0;
    let two: u64 = 0;
    let three: u64 = 0;
    let four: u64 = 0;
    let lacksOne: u64 = 0;
    let lacksTwo: u64 = 0;
    for (let at = word; at < end; at += stride) {
      four |= three & state[at];
      three |= two & state[at];
      two |= one & state[at];
      one |= state[at];
      lacksTwo |= lacksOne & ~state[at];
      lacksOne |= ~state[at];
    }
    tight[word] = ~three;
    roomy[word] = four;
    sparse[word] = planes < 4 ? 0 : lacksTwo & ~irregular[word];
  }
  spend(5 + end);
}

/** One word of them, assigned ones included. In a colouring, neighbours without a value in common cannot clash. */
export function neighboursOf(state: Words, group: i32, word: i32): u64 {
  const stride = words;
  const others = neighbours[group * stride + word];
  if (sparse[group >> 6] === 0) return others;
  let sharing = irregular[word] | (u64(has(sparse[group >> 6], group)) - 1);
  for (let at = 0, end = planes * stride; at < end; at += stride)
    sharing |= state[at + word] & -u64(has(state[at + (group >> 6)], group));
  return others & sharing;
}
