// Chooses the group to branch on. Candidates have the most constraints for each value (Bessière and Régin, 1996), and a
// look ahead into their branches decides among them.
import { Integers, newArray } from '../arrays';
import { has, lowest, sizeOf } from '../sets';
import { spend } from '../work';
import { coverWords, GROUPS, planeWords, SIZE, stateWords } from './layout';
import {
  domainOf,
  firstClassIn,
  from,
  groups,
  holds,
  members,
  memberStarts,
  neighbours,
  weighted,
  Words,
  words,
} from './network';
import { neighboursOf, roomy, survey, tight } from './neighbours';
import { branch, countsOf, coversUpTo, MOST_MEMBERS, newPairs } from './propagate';

/** A component gets one candidate, and one more for each few groups beyond the first ones, since a poor choice costs more there. */
const FIRST_GROUPS = 16;
const GROUPS_PER_CANDIDATE = 12;
const MOST_CANDIDATES = 16;
/** The work in a branch is taken to fall by this share for each value that propagation removes, and each cover that it cuts down to two. */
const SAVING_PER_VALUE = 0.12;
/** What one of the shortest covers adds to a group's degree. One with a member more adds 1. */
const SHORTEST_COVER: f32 = 5;
/** A neighbour with two values left adds this much more than another to a group's degree. */
const TIGHT_NEIGHBOUR = 2;
/** In a larger component the look ahead makes up for a degree that counts neighbours without a value in common. */
const SMALL_COMPONENT: u64 = 32;
const MOST_REMOVED = 1023;
/** Once the groups with weights are gone, values are short and keys symmetric. */
const WEIGHTED_BONUS: f32 = 2;

/** The planes of the chosen group, less those that are known to fail. */
export let viable = 0;
/** The best first. */
const candidates = changetype<Integers>(memory.data(4 * MOST_CANDIDATES));
const ratings = changetype<StaticArray<f32>>(memory.data(4 * MOST_CANDIDATES));
/** By the number of values that a branch removes: the share of the work that is left in it. */
const costs = changetype<StaticArray<f64>>(memory.data(8 * (MOST_REMOVED + 1)));
/** By group, twice: the weight of the short covers that its first plane would satisfy, and of its other ones. */
let credits = changetype<StaticArray<f32>>(0);

export function prepareChoosing(): void {
  credits = newArray<f32>(2 * groups);
  costs[0] = 1;
  for (let removed = 1; removed <= MOST_REMOVED; removed++)
    costs[removed] = (1 - SAVING_PER_VALUE) * costs[removed - 1];
}

/** A branch by class is on a pending group. The next state is overwritten. */
export function choose(state: Words, component: Words, byClass: bool): i32 {
  const count = findCandidates(state, component, byClass);
  let best = candidates[0];
  viable = domainOf(state, best);
  for (let i = 0, least = Infinity; i < count && count > 1; i++) {
    const group = candidates[i];
    const domain = domainOf(state, group);
    let cost = 0.0;
    let surviving = 0;
    let branches = 0;
    let rest = domain;
    while (rest !== 0 && cost < least) {
      const tried = byClass ? firstClassIn(group, rest) : rest & -rest;
      rest ^= tried;
      if (!branch(state, from(component, GROUPS), group, domain ^ tried)) continue;
      cost += costOfBranch(state);
      surviving |= tried;
      branches++;
    }
    const isForced = rest === 0 && branches <= 1;
    if (cost >= least && !isForced) continue;
    least = cost;
    best = group;
    viable = surviving;
    if (isForced) break;
  }
  return best;
}

function costOfBranch(state: Words): f64 {
  let removed = coverWords === 0 ? 0 : newPairs;
  for (let at = 0; at < planeWords; at++) removed += sizeOf(state[at] ^ state[at + stateWords]);
  return costs[min(removed, MOST_REMOVED)];
}

function findCandidates(state: Words, component: Words, byClass: bool): i32 {
  const set = from(component, byClass ? GROUPS + words : GROUPS);
  const most = min(MOST_CANDIDATES, 1 + max(0, i32(component[SIZE]) - FIRST_GROUPS) / GROUPS_PER_CANDIDATE);
  if (coverWords > 0) creditCovers(state, component);
  survey(state);
  let tightCount = 0;
  for (let word = 0; word < words; word++) tightCount += sizeOf(set[word] & tight[word]);
  let count = 0;
  let rated = 0;
  const isSmall = component[SIZE] <= SMALL_COMPONENT;
  const stride = words;
  const rows = neighbours;
  const pairs = tight;
  for (let word = 0; word < words; word++) {
    // Where enough groups have two values, none with four is worth rating.
    for (let rest = set[word] & (tightCount < most ? set[word] : ~roomy[word]); rest !== 0; rest &= rest - 1, rated++) {
      const group = 64 * word + lowest(rest);
      let neighbourCount = 0;
      for (let other = 0; other < stride; other++) {
        const all = isSmall ? inline.always(neighboursOf(state, group, other)) : rows[group * stride + other];
        const own = all & component[GROUPS + other];
        neighbourCount += sizeOf(own) + TIGHT_NEIGHBOUR * sizeOf(own & pairs[other]);
      }
      let degree = f32(neighbourCount);
      if (coverWords > 0) degree += sqrt((credits[2 * group] + 0.1) * (credits[2 * group + 1] + 0.1));
      if (has(weighted[word], group)) degree *= WEIGHTED_BONUS;
      const size = has(roomy[word], group) ? popcnt(domainOf(state, group)) : 3 - i32(has(tight[word], group));
      const rating = degree / f32(size);
      if (count === most && rating <= ratings[count - 1]) continue;
      let place = count < most ? count++ : count - 1;
      for (; place > 0 && ratings[place - 1] < rating; place--) {
        ratings[place] = ratings[place - 1];
        candidates[place] = candidates[place - 1];
      }
      ratings[place] = rating;
      candidates[place] = group;
    }
  }
  spend(20 + planeWords + (8 + 3 * words + (most >> 1)) * rated);
  return count;
}

/** Only the shortest covers count. */
function creditCovers(state: Words, component: Words): void {
  const counts = countsOf(state);
  memory.fill(changetype<usize>(credits), 0, 8 * groups);
  for (let most: i16 = 3, found = 0; found === 0 && most < MOST_MEMBERS; most = most < 8 ? most + 2 : 16 * most) {
    for (let word = 0; word < coverWords; word++) {
      const own = component[GROUPS + 2 * words + word];
      for (let rest = own === 0 ? own : own & coversUpTo(state, word, most); rest !== 0; rest &= rest - 1, found++) {
        const cover = 64 * word + lowest(rest);
        const weight: f32 = counts[cover] < most ? SHORTEST_COVER : 1;
        for (let k = memberStarts[cover], end = memberStarts[cover + 1]; k < end; k += 3)
          credits[2 * members[k + 1] + (members[k + 2] & 1)] += weight * f32(holds(state, members[k]));
      }
    }
    spend(8 * coverWords + 12 * found);
  }
}
