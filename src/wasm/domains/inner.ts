// The inner search. It counts a component in doubles if that has no weight, and else only finds out whether it has a model.
// It stops when its work is up. The memo then keeps what it has finished, for the attempts on the component's branches.
import { newArray } from '../arrays';
import { ticks } from '../work';
import { choose, viable } from './choose';
import { keys, keyWords, writeKey } from './keys';
import { GROUPS, IS_PENDING, recordWords, SIZE, stateWords } from './layout';
import { hashOf, recall, remember } from './memo';
import { domainOf, firstClassIn, from, groups, hasMemo, weighted, Words, words } from './network';
import { branch } from './propagate';
import { settled, split } from './split';

/** The value of a component that has a model, where that is all that was asked. */
const HAS_MODEL = -1.0;
/** Components of one size are split while at least this share of them have a model. Else only those that take this many ticks are memoised. */
const FERTILE_SHARE: f32 = 0.25;
const COSTLY_TICKS: f32 = 20000;
/** Where more than this share have a model, asking for one saves nothing, and is only done now and then to keep the share true. */
const SURE_SHARE: f32 = 0.8;
const SKIPS_PER_CHECK: u32 = 16;
/** The share of a mean that the latest component makes up. */
const RECENCY: f32 = 1.0 / 64;

export let branches = 0;
export let hits = 0;
let limit = 0;
let skips: u32 = 0;
/** By size of component, twice: the recent share that had a model, and their recent work. */
let means = changetype<StaticArray<f32>>(0);

export function prepareInnerSearch(): void {
  means = newArray<f32>(2 * (groups + 1));
  for (let size = 0; size <= groups; size++) means[2 * size] = 0.5;
  branches = hits = skips = 0;
}

/** Gives a count, HAS_MODEL, or NaN if the work does not suffice or the count is no safe integer. The records from `top` on are overwritten. */
export function attempt(state: Words, component: Words, top: Words, work: i32): f64 {
  let weights: u64 = 0;
  for (let word = 0; word < words; word++) weights |= component[GROUPS + words + word] & weighted[word];
  if (weights !== 0 && means[2 * i32(component[SIZE])] > SURE_SHARE && ++skips % SKIPS_PER_CHECK !== 0) return NaN;
  limit = ticks + 8 * work;
  const value = solve(state, component, top, keys, weights === 0);
  return component[IS_PENDING] === 0 ? abs(value) : value;
}

function solve(state: Words, component: Words, top: Words, key: Words, wantsCount: bool): f64 {
  const size = i32(component[SIZE]);
  const counts = wantsCount && component[IS_PENDING] !== 0;
  // Where nearly all fails, little falls apart or comes again, and looking for that would take most of the time.
  const isFertile = means[2 * size] >= FERTILE_SHARE;
  const isMemoised = hasMemo && (isFertile || means[2 * size + 1] >= COSTLY_TICKS);
  const start = ticks;
  let hash: u32 = 0;
  if (isMemoised) {
    writeKey(key, state, component, counts);
    const known = recall(key, (hash = hashOf(key)));
    if (counts ? known >= 0 : !isNaN(known)) {
      hits++;
      return counts ? safe(known) : known === 0 ? 0 : HAS_MODEL;
    }
  }
  if (start > limit) return NaN;

  const group = choose(state, component, counts);
  const domain = domainOf(state, group);
  const next = from(state, stateWords);
  let sum = 0.0;
  for (let rest = viable; rest !== 0 && (counts || sum === 0);) {
    const tried = counts ? firstClassIn(group, rest) : rest & -rest;
    rest ^= tried;
    branches++;
    if (!branch(state, from(component, GROUPS), group, domain ^ tried)) continue;
    const end = split(next, component, top, isFertile);
    let product = counts ? settledCount() : 1;
    for (
      let child = top;
      changetype<usize>(child) < changetype<usize>(end) && product > 0;
      child = from(child, recordWords)
    )
      product *= abs(solve(next, child, end, from(key, keyWords), counts));
    if (isNaN(product)) return NaN;
    sum += product;
  }

  const value = counts || sum === 0 ? sum : HAS_MODEL;
  means[2 * size] += RECENCY * (f32(sum > 0) - means[2 * size]);
  means[2 * size + 1] += RECENCY * (f32(ticks - start) - means[2 * size + 1]);
  if (isMemoised) remember(key, hash, value, ticks - start);
  return safe(value);
}

function safe(count: f64): f64 {
  return count <= f64.MAX_SAFE_INTEGER ? count : NaN;
}

function settledCount(): f64 {
  let product = 1.0;
  for (let i = 1; i < 2 * settled[0]; i += 2) {
    let count = 0;
    for (let rest = settled[i + 1]; rest !== 0; rest ^= firstClassIn(settled[i], rest)) count++;
    product *= count;
  }
  return product;
}
