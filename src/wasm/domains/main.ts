// What the search on finite domains calls. States, records and keys are given by their addresses.
import { newArray } from '../arrays';
import { prepareChoosing, viable } from './choose';
import { prepareInnerSearch } from './inner';
import { keys, prepareKeys, writeKey } from './keys';
import { GROUPS, measureNetwork, recordWords, stateWords } from './layout';
import { prepareMemo } from './memo';
import { prepareNeighbours } from './neighbours';
import { from, groups, Words } from './network';
import { branch, preparePropagation, propagateAll } from './propagate';
import { prepareSplitting, split } from './split';

export { newIntegers } from '../arrays';
export { peakBytes, reset } from '../memory';
export { takeWork } from '../work';
export { choose } from './choose';
export { attempt, branches, hits } from './inner';
export { keys, keyWords } from './keys';
export { planeWords, recordWords, stateWords } from './layout';
export { limitMemo, memoBytes } from './memo';
export {
  classes,
  conflictRanges,
  conflicts,
  covers,
  domainOf,
  groups,
  hasMemo,
  initial,
  irregular,
  isSymmetric,
  members,
  memberStarts,
  mixed,
  neighbours,
  occurrences,
  occurrenceStarts,
  planes,
  tangledCovers,
  weighted,
  wide,
  words,
} from './network';
export { settled } from './split';

/** Stacks. */
export let states = changetype<Words>(0);
export let records = changetype<Words>(0);

/** Call once the network is set. It traps if the memory cannot grow. */
export function prepare(): void {
  // A group is decided once for its class, and once for its value. Waiting components have at least two groups each.
  const depths = 2 * groups + 4;
  measureNetwork();
  states = newArray<u64>(depths * stateWords);
  records = newArray<u64>((depths + groups) * recordWords);
  preparePropagation();
  prepareNeighbours();
  prepareSplitting();
  prepareChoosing();
  prepareKeys(depths);
  prepareInnerSearch();
  prepareMemo();
}

/** Propagates the planes of the first state, and splits the first record. Gives the top of the records, or 0 if there is no model. */
export function openRoot(): usize {
  return propagateAll(states) ? changetype<usize>(split(states, records, from(records, recordWords), true)) : 0;
}

/** The same for a branch, whose state is the next one. */
export function openBranch(state: Words, component: Words, group: i32, excluded: i32, top: Words): usize {
  if (!branch(state, from(component, GROUPS), group, excluded)) return 0;
  return changetype<usize>(split(from(state, stateWords), component, top, true));
}

/** It goes to the first place in `keys`. */
export function makeKey(state: Words, component: Words): void {
  writeKey(keys, state, component, true);
}

export function viablePlanes(): i32 {
  return viable;
}
