// Splits what a propagation has left of a component.
import { Integers, newArray } from '../arrays';
import { lowest, only, sizeOf } from '../sets';
import { spend } from '../work';
import { coverWords, GROUPS, IS_PENDING, recordWords, SIZE } from './layout';
import {
  domainOf,
  firstClassIn,
  from,
  groups,
  holds,
  include,
  members,
  memberStarts,
  mixed,
  planes,
  tangledCovers,
  weighted,
  Words,
  words,
} from './network';
import { neighboursOf, survey } from './neighbours';
import { coversUpTo, MOST_MEMBERS, open } from './propagate';

/** After a split: the number of groups that were pending and are now free of all others, or weighted and in one class; then each with its domain. */
export let settled = changetype<Integers>(0);
/** By open group: those with which a live cover joins it. */
let links = changetype<Words>(0);
let pending = changetype<Words>(0);
let unreached = changetype<Words>(0);
let unvisited = changetype<Words>(0);
let live = changetype<Words>(0);
/** By live cover: one of its groups. */
let anchors = changetype<Integers>(0);

export function prepareSplitting(): void {
  settled = newArray<i32>(2 * (groups + 1));
  links = newArray<u64>(groups * words);
  pending = newArray<u64>(words);
  unreached = newArray<u64>(words);
  unvisited = newArray<u64>(words);
  live = newArray<u64>(coverWords);
  anchors = newArray<i32>(tangledCovers);
}

/** Pushes the parts at `top`, and gives the new top. Unless they are `separate`, all that is open is one part. */
export function split(state: Words, component: Words, top: Words, separate: bool): Words {
  settled[0] = 0;
  for (let word = 0; word < words; word++) unreached[word] = open[word] &= component[GROUPS + word];
  findPending(state, from(component, GROUPS + words));
  for (let word = 0; word < coverWords; word++)
    live[word] = component[GROUPS + 2 * words + word] & coversUpTo(state, word, MOST_MEMBERS);
  if (!separate) return pushWhole(top);
  survey(state);
  if (coverWords > 0) followCovers(state);
  for (let word = 0; word < words; word++)
    while (unreached[word] !== 0) top = pushPart(state, 64 * word + lowest(unreached[word]), top);
  return top;
}

function findPending(state: Words, before: Words): void {
  for (let word = 0; word < words; word++) {
    let own = before[word] & open[word];
    for (let rest = own & mixed[word]; rest !== 0; rest &= rest - 1) {
      const domain = domainOf(state, 64 * word + lowest(rest));
      if (firstClassIn(64 * word + lowest(rest), domain) === domain) own ^= rest & -rest;
      spend(2 + planes);
    }
    pending[word] = own;
    for (let rest = before[word] & ~own & weighted[word]; rest !== 0; rest &= rest - 1)
      settle(state, 64 * word + lowest(rest));
  }
}

function settle(state: Words, group: i32): void {
  const count = ++settled[0];
  settled[2 * count - 1] = group;
  settled[2 * count] = domainOf(state, group);
}

function followCovers(state: Words): void {
  memory.fill(changetype<usize>(links), 0, 8 * groups * words);
  for (let word = 0; word < coverWords; word++) {
    for (let rest = live[word]; rest !== 0; rest &= rest - 1) {
      const cover = 64 * word + lowest(rest);
      let anchor = -1;
      for (let k = memberStarts[cover], end = memberStarts[cover + 1]; k < end; k += 3) {
        if (!holds(state, members[k])) continue;
        const group = members[k + 1];
        if (anchor < 0) anchor = anchors[cover] = group;
        include(from(links, group * words), anchor);
        include(from(links, anchor * words), group);
      }
      spend(5 + memberStarts[cover + 1] - memberStarts[cover]);
    }
  }
}

function pushWhole(record: Words): Words {
  for (let word = 0; word < words; word++) record[GROUPS + word] = open[word];
  for (let word = 0; word < coverWords; word++) record[GROUPS + 2 * words + word] = live[word];
  complete(record);
  return record[SIZE] === 0 ? record : from(record, recordWords);
}

function pushPart(state: Words, root: i32, record: Words): Words {
  const stride = words;
  const part = from(record, GROUPS);
  for (let word = 0; word < stride; word++) part[word] = unreached[word];
  unreached[root >> 6] ^= only(root);
  let visits = 0;
  for (let word = 0; word < stride; word++) unvisited[word] = 0;
  for (let group = root; group >= 0; visits++) {
    let next = -1;
    let left: u64 = 0;
    for (let word = 0; word < stride; word++) {
      const found = (inline.always(neighboursOf(state, group, word)) | links[group * stride + word]) & unreached[word];
      const waiting = (unvisited[word] |= found);
      left |= unreached[word] ^= found;
      next = select(64 * word + lowest(waiting), next, waiting !== 0);
    }
    if (next >= 0) unvisited[next >> 6] ^= only(next);
    group = left === 0 ? -1 : next;
  }
  for (let word = 0; word < stride; word++) part[word] ^= unreached[word];
  complete(record);
  spend(15 + (4 + planes) * stride * visits);
  if (record[SIZE] === 1) {
    if (record[IS_PENDING] !== 0) settle(state, root);
    return record;
  }
  for (let word = 0; word < coverWords; word++) {
    let own: u64 = 0;
    for (let rest = live[word]; rest !== 0; rest &= rest - 1)
      if (holds(part, anchors[64 * word + lowest(rest)])) own |= rest & -rest;
    live[word] ^= part[2 * stride + word] = own;
  }
  return from(record, recordWords);
}

/** Of a record that has its groups. */
function complete(record: Words): void {
  let size = 0;
  let anyPending: u64 = 0;
  for (let word = 0; word < words; word++) {
    size += sizeOf(record[GROUPS + word]);
    anyPending |= record[GROUPS + words + word] = record[GROUPS + word] & pending[word];
  }
  record[SIZE] = size;
  record[IS_PENDING] = u64(anyPending !== 0);
}
