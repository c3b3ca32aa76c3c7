// A min-degree order on bit sets.
import { has, lowest, only, sizeOf } from '../sets';
import { spend } from '../work';
import { hidden, MOST_VERTICES, negatives, positives } from './component';

/** By vertex: its neighbours, and itself. Once it is eliminated, that is its bag. */
export const bags = changetype<StaticArray<u64>>(memory.data(8 * MOST_VERTICES));
/** The vertices as they were eliminated. */
export const order = changetype<StaticArray<i32>>(memory.data(4 * MOST_VERTICES));
/** By vertex: the size of its bag, or one of the marks below. */
const sizes = changetype<StaticArray<u8>>(memory.data(MOST_VERTICES));
const WAITING: u8 = 254;
const GONE: u8 = 255;
/** By vertex: the entries of the bags that hold it, but for the small ones. */
const loads = changetype<StaticArray<u64>>(memory.data(8 * MOST_VERTICES));
const SMALL_BAG = 6;

/** Adds the clauses `[from, to)` to the graph. */
export function joinClauses(from: i32, to: i32): void {
  for (let clause = from; clause < to; clause++) {
    const clique = positives[clause] | negatives[clause];
    for (let rest = clique; rest !== 0; rest &= rest - 1) bags[lowest(rest)] |= clique;
  }
  spend(8 * (to - from));
}

/** Gives the entries of the tables on all bags, and stops early once they are more than `most`. */
export function eliminate(open: u64, most: f64): f64 {
  memory.fill(changetype<usize>(sizes), GONE, MOST_VERTICES);
  for (let rest = open; rest !== 0; rest &= rest - 1) measure(lowest(rest));
  let entries = 0.0;
  for (let position = 0, count = sizeOf(open); position < count && entries <= most; position++) {
    const vertex = lowest(smallest());
    const others = bags[vertex] ^ only(vertex);
    order[position] = vertex;
    sizes[vertex] = GONE;
    spend(20 + 3 * sizeOf(others));
    entries += 2 * f64(only(sizeOf(others)));
    for (let rest = others; rest !== 0; rest &= rest - 1) {
      const other = lowest(rest);
      bags[other] = (bags[other] | others) ^ only(vertex);
      measure(other);
    }
  }
  return entries;
}

/** After a whole elimination: up to so many vertices that are not hidden, and that are in the largest bags. */
export function mostLoaded(open: u64, wanted: i32): u64 {
  let candidates = open & ~hidden;
  for (let rest = candidates; rest !== 0; rest &= rest - 1) loads[lowest(rest)] = 0;
  for (let vertices = open; vertices !== 0; vertices &= vertices - 1) {
    const bag = bags[lowest(vertices)];
    if (sizeOf(bag) < SMALL_BAG) continue;
    for (let rest = bag & candidates; rest !== 0; rest &= rest - 1) loads[lowest(rest)] += only(sizeOf(bag));
  }
  for (; wanted > 0 && candidates !== 0; wanted--) {
    let most: u64 = 0;
    for (let rest = candidates; rest !== 0; rest &= rest - 1)
      most = max(most, loads[lowest(rest)] * MOST_VERTICES + lowest(rest));
    candidates ^= only(i32(most % MOST_VERTICES));
  }
  return open & ~hidden & ~candidates;
}

/** A sum cannot change places with a disjunction, so a vertex that is not hidden waits for its hidden neighbours. */
function measure(vertex: i32): void {
  const waits = (bags[vertex] & hidden) !== 0 && !has(hidden, vertex);
  sizes[vertex] = waits ? WAITING : u8(sizeOf(bags[vertex]));
}

function sizesFrom(vertex: i32): v128 {
  return v128.load(changetype<usize>(sizes) + vertex);
}

/** The vertices with the smallest bag. */
function smallest(): u64 {
  let least = i8x16.min_u(i8x16.min_u(sizesFrom(0), sizesFrom(16)), i8x16.min_u(sizesFrom(32), sizesFrom(48)));
  least = i8x16.min_u(least, i64x2.shuffle(least, least, 1, 0));
  least = i8x16.min_u(least, i64x2.shr_u(least, 32));
  least = i8x16.min_u(least, i64x2.shr_u(least, 16));
  least = i8x16.min_u(least, i64x2.shr_u(least, 8));
  least = i8x16.splat(i8x16.extract_lane_s(least, 0));
  let set: u64 = 0;
  for (let first = 0; first < MOST_VERTICES; first += 16)
    set |= u64(i8x16.bitmask(i8x16.eq(sizesFrom(first), least))) << u64(first);
  return set;
}
