// Look-ahead branching on sets of vertices. `engines/search/look-ahead-branching.ts` has the reasons for its score.
import { has, lowest, sizeOf } from '../sets';
import { spend } from '../work';
import { CLAUSE_ROOM, hidden, MOST_VERTICES, negatives, positives } from './component';

const HIDDEN_WEIGHT: f32 = 2;
const IMPLIED_SHARE: f32 = 0.7;

/** By literal: its gain alone, with one step of implications, and with two. */
const own = changetype<StaticArray<f32>>(memory.data(8 * MOST_VERTICES));
const near = changetype<StaticArray<f32>>(memory.data(8 * MOST_VERTICES));
const far = changetype<StaticArray<f32>>(memory.data(8 * MOST_VERTICES));
/** The literals of the clauses that have two. */
const pairs = changetype<StaticArray<u8>>(memory.data(2 * CLAUSE_ROOM));

/** Among the vertices of some clauses. It is hidden only if they all are. */
export function choose(from: i32, to: i32): i32 {
  memory.fill(changetype<usize>(own), 0, 8 * MOST_VERTICES);
  let pairCount = 0;
  let occurring: u64 = 0;
  for (let clause = from; clause < to; clause++) {
    const positive = positives[clause];
    const members = positive | negatives[clause];
    const part: f32 = (members & hidden) === 0 ? 1 : HIDDEN_WEIGHT;
    const whole = part * f32(sizeOf(members) - 1);
    occurring |= members;
    for (let rest = members; rest !== 0; rest &= rest - 1) {
      const literal = 2 * lowest(rest) + i32(!has(positive, lowest(rest)));
      own[literal] += whole;
      own[literal ^ 1] += part;
      pairs[pairCount] = u8(literal);
      pairCount += i32(sizeOf(members) === 2);
    }
  }
  followPairs(own, near, pairCount);
  followPairs(near, far, pairCount);
  const candidates = (occurring & ~hidden) === 0 ? occurring : occurring & ~hidden;
  let best = lowest(candidates);
  for (let rest = candidates; rest !== 0; rest &= rest - 1)
    if (scoreOf(lowest(rest)) > scoreOf(best)) best = lowest(rest);
  spend(12 * (to - from));
  return best;
}

function scoreOf(vertex: i32): f32 {
  return far[2 * vertex] * far[2 * vertex + 1];
}

function followPairs(before: StaticArray<f32>, after: StaticArray<f32>, pairCount: i32): void {
  memory.copy(changetype<usize>(after), changetype<usize>(own), 8 * MOST_VERTICES);
  for (let k = 0; k < pairCount; k++) after[pairs[k] ^ 1] += IMPLIED_SHARE * before[pairs[k ^ 1]];
}
