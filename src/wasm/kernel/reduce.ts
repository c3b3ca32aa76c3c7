// What is left of the clauses in a slice.
import { sizeOf } from '../sets';
import { spend } from '../work';
import { CLAUSE_ROOM, hidden, negatives, positives } from './component';

export const CONFLICT = -1;
/** A hidden vertex is resolved away if that adds no more clauses than this. */
const EXTRA_CLAUSES = 3;

/** The assignment that the last reduction has reached. A vertex that has been resolved away counts as false. */
export let truths: u64 = 0;
export let falsehoods: u64 = 0;
/** The clauses that hold the vertex in hand, by its sign. */
const withPositive = changetype<StaticArray<i32>>(memory.data(4 * CLAUSE_ROOM));
const withNegative = changetype<StaticArray<i32>>(memory.data(4 * CLAUSE_ROOM));

/** Writes what an assignment leaves of the clauses `[from, to)` behind them, and gives the end of that. */
export function reduce(from: i32, to: i32, ones: u64, zeros: u64): i32 {
  truths = ones;
  falsehoods = zeros;
  const end = propagate(from, to, to);
  if (end === CONFLICT || (hidden & ~(truths | falsehoods)) === 0) return end;
  const before = falsehoods;
  const resolved = resolveRare(to, end);
  return before === falsehoods ? end : propagate(to, resolved, to);
}

/** Extends the assignment by units, and by hidden literals whose negation is in no clause. The rest is written from `start` on. */
function propagate(from: i32, to: i32, start: i32): i32 {
  let ones = truths;
  let zeros = falsehoods;
  for (let before: u64 = 0; before !== (ones | zeros); from = start) {
    before = ones | zeros;
    let end = start;
    let anyPositive: u64 = 0;
    let anyNegative: u64 = 0;
    for (let clause = from; clause < to; clause++) {
      const positive = positives[clause] & ~zeros;
      const negative = negatives[clause] & ~ones;
      const live = i32(((positive & ones) | (negative & zeros)) === 0);
      if (sizeOf(positive | negative) < 2 * live) {
        if ((positive | negative) === 0) return CONFLICT;
        ones |= positive;
        zeros |= negative;
        continue;
      }
      // No branch: the clause is written either way, and kept if it is live.
      positives[end] = positive;
      negatives[end] = negative;
      end += live;
      anyPositive |= positive & -u64(live);
      anyNegative |= negative & -u64(live);
    }
    spend(2 * (to - from));
    to = end;
    ones |= hidden & ~(ones | zeros | anyNegative);
    zeros |= hidden & ~(ones | zeros | anyPositive);
  }
  truths = ones;
  falsehoods = zeros;
  return to;
}

/** A table would join all neighbours of a hidden vertex. Its resolvents join only those of opposite signs, and drop what is blocked. */
function resolveRare(from: i32, to: i32): i32 {
  // By sign: the vertices that are in at least one, two and four clauses.
  let one = i64x2.splat(0);
  let two = one;
  let three = one;
  let four = one;
  for (let clause = from; clause < to; clause++) {
    const own = i64x2(positives[clause], negatives[clause]);
    four = v128.or(four, v128.and(three, own));
    three = v128.or(three, v128.and(two, own));
    two = v128.or(two, v128.and(one, own));
    one = v128.or(one, own);
  }
  const rare = hidden & inEither(one) & ~(inBoth(two) & inEither(four));
  for (let rest = rare; rest !== 0; rest &= rest - 1) to = resolve(rest & -rest, from, to);
  return to;
}

function inEither(sets: v128): u64 {
  return i64x2.extract_lane(sets, 0) | i64x2.extract_lane(sets, 1);
}

function inBoth(sets: v128): u64 {
  return i64x2.extract_lane(sets, 0) & i64x2.extract_lane(sets, 1);
}

/** In place. Gives the new end of the clauses. */
function resolve(pivot: u64, from: i32, to: i32): i32 {
  let positiveCount = 0;
  let negativeCount = 0;
  for (let clause = from; clause < to; clause++) {
    withPositive[positiveCount] = withNegative[negativeCount] = clause;
    positiveCount += i32((positives[clause] & pivot) !== 0);
    negativeCount += i32((negatives[clause] & pivot) !== 0);
  }
  spend(3 * (to - from));
  const pairs = positiveCount * negativeCount;
  if (pairs > positiveCount + negativeCount + EXTRA_CLAUSES || to + pairs >= CLAUSE_ROOM) return to;
  let end = to;
  for (let i = 0; i < positiveCount; i++) {
    for (let k = 0; k < negativeCount; k++) {
      positives[end] = (positives[withPositive[i]] | positives[withNegative[k]]) & ~pivot;
      negatives[end] = (negatives[withPositive[i]] | negatives[withNegative[k]]) & ~pivot;
      end += i32((positives[end] & negatives[end]) === 0);
    }
  }
  let kept = from;
  for (let clause = from; clause < end; clause++) {
    positives[kept] = positives[clause];
    negatives[kept] = negatives[clause];
    kept += i32(((positives[kept] | negatives[kept]) & pivot) === 0);
  }
  falsehoods |= pivot;
  return kept;
}
