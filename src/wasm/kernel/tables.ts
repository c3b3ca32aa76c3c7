// Flat tables of counts. A scope is a set of ranks, and a lower rank is a lower bit of an entry's number. Each entry is
// eight doubles, its lanes: one for each assignment to three more variables, which are in no scope. In a count by
// residues an entry has more lanes, and `residues.ts` says what they are.
import { has, highest, lowest, only, sizeOf } from '../sets';
import { entryBytes, MOST_VERTICES } from './component';

export const LANES = 8;
const ENTRY: usize = 8 * LANES;
const VECTOR: usize = 16;
/** For each vertex: a table of weights and one of clauses, two products and a sum. A few more are for the root. */
export const MOST_TABLES = 5 * MOST_VERTICES + 4;
/** For the tables of one slice. As much again lies behind it, for what flows back into each entry. The first memory holds both. */
const ROOM: usize = 1 << 22;
const FIRST: usize = (__heap_base + ENTRY) & ~(ENTRY - 1);

/** The table without a scope whose lanes are all 1. */
export const UNIT = 0;
export const scopes = changetype<StaticArray<u64>>(memory.data(8 * MOST_TABLES));
export const starts = changetype<StaticArray<usize>>(memory.data(4 * MOST_TABLES));
/** For each of two operands, by the bit that an increment of the entry's number sets: how far that moves its address. */
export const steps = changetype<StaticArray<usize>>(memory.data(8 * (MOST_VERTICES + 1)));
export let tableCount = 0;
export let top: usize = 0;
/** Whether a table has not fitted. Then nothing has been written, and the result means nothing. */
export let isFull = false;

export function clearTables(): void {
  isFull = false;
  tableCount = 0;
  top = FIRST;
  ones(0);
}

/** The entries of eight lanes that have been made since the tables were cleared. */
export function usedEntries(): i32 {
  return i32((top - FIRST) / ENTRY);
}

export function laneOf(table: i32, lane: i32): f64 {
  return load<f64>(starts[table] + 8 * lane);
}

export function setLane(table: i32, lane: i32, value: f64): void {
  store<f64>(starts[table] + 8 * lane, value);
}

export function ones(scope: u64): i32 {
  const table = allocate(scope);
  for (let at = starts[table], end = top; at < end; at += VECTOR) v128.store(at, f64x2.splat(1));
  return table;
}

/** Sets some lanes to 0, in the entries in which the ranks of `fixed` are true just if they are in `truths`. */
export function zero(table: i32, fixed: u64, truths: u64, lanes: i32): void {
  if (isFull) return;
  const scope = scopes[table];
  let first = 0;
  let free = (1 << sizeOf(scope)) - 1;
  for (let rest = fixed; rest !== 0; rest &= rest - 1) {
    const bit = 1 << sizeOf(scope & (only(lowest(rest)) - 1));
    free ^= bit;
    if (has(truths, lowest(rest))) first += bit;
  }
  const bits = i64x2.splat(lanes);
  const a = i64x2.eq(v128.and(bits, i64x2(1, 2)), i64x2.splat(0));
  const b = i64x2.eq(v128.and(bits, i64x2(4, 8)), i64x2.splat(0));
  const c = i64x2.eq(v128.and(bits, i64x2(16, 32)), i64x2.splat(0));
  const d = i64x2.eq(v128.and(bits, i64x2(64, 128)), i64x2.splat(0));
  // `(subset - set) & set` is the next subset of a set of bits, and 0 after the last.
  let offset = 0;
  const bytes = entryBytes;
  do {
    for (let at = starts[table] + (first + offset) * bytes, end = at + bytes; at < end; at += ENTRY) {
      v128.store(at, v128.and(v128.load(at), a));
      v128.store(at, v128.and(v128.load(at, 16), b), 16);
      v128.store(at, v128.and(v128.load(at, 32), c), 32);
      v128.store(at, v128.and(v128.load(at, 48), d), 48);
    }
  } while ((offset = (offset - free) & free) !== 0);
}

export function multiply(first: i32, second: i32): i32 {
  const table = allocate(scopes[first] | scopes[second]);
  planSteps(table, first, second);
  let a = starts[first];
  let b = starts[second];
  for (let at = starts[table], end = top, next = 1; at < end; at += ENTRY, next++) {
    v128.store(at, f64x2.mul(v128.load(a), v128.load(b)));
    v128.store(at, f64x2.mul(v128.load(a, 16), v128.load(b, 16)), 16);
    v128.store(at, f64x2.mul(v128.load(a, 32), v128.load(b, 32)), 32);
    v128.store(at, f64x2.mul(v128.load(a, 48), v128.load(b, 48)), 48);
    a += steps[2 * ctz(next)];
    b += steps[2 * ctz(next) + 1];
  }
  return table;
}

/** The product, summed over a rank that is above all others in both scopes. Its true half weighs `odds`. */
export function sumOut(first: i32, second: i32, rank: i32, odds: f64): i32 {
  const table = allocate((scopes[first] | scopes[second]) & ~only(rank));
  planSteps(table, first, second);
  const aHalf = halfOf(first, rank);
  const bHalf = halfOf(second, rank);
  const weight = f64x2.splat(odds);
  let a = starts[first];
  let b = starts[second];
  for (let at = starts[table], end = top, next = 1; at < end; at += ENTRY, next++) {
    const c = a + aHalf;
    const d = b + bHalf;
    v128.store(at, weighedSum(v128.load(a), v128.load(b), v128.load(c), v128.load(d), weight));
    v128.store(at, weighedSum(v128.load(a, 16), v128.load(b, 16), v128.load(c, 16), v128.load(d, 16), weight), 16);
    v128.store(at, weighedSum(v128.load(a, 32), v128.load(b, 32), v128.load(c, 32), v128.load(d, 32), weight), 32);
    v128.store(at, weighedSum(v128.load(a, 48), v128.load(b, 48), v128.load(c, 48), v128.load(d, 48), weight), 48);
    a += steps[2 * ctz(next)];
    b += steps[2 * ctz(next) + 1];
  }
  return table;
}

/** Makes a sum of zeros and ones a disjunction. The table must be the latest. */
export function saturate(table: i32): void {
  for (let at = starts[table], end = top; at < end; at += VECTOR)
    v128.store(at, f64x2.pmin(v128.load(at), f64x2.splat(1)));
}

/** Begins a pass back from the latest table, which has no scope. */
export function seedFlows(table: i32, weight: f64): void {
  memory.fill(FIRST + ROOM, 0, top - FIRST);
  for (let lane = 0; lane < LANES; lane++) store<f64>(starts[table] + ROOM + 8 * lane, weight);
}

/**
 * Passes what has flowed into a table on to the two that it was made of, and gives the weight of all models on that way.
 * For a sum it goes through one half, and for a product `rank` is -1. Nothing flows through an entry that a clause has set to 0.
 */
export function passBack(table: i32, first: i32, second: i32, rank: i32, value: bool, odds: f64): f64 {
  planSteps(table, first, second);
  let a = starts[first] + (value ? halfOf(first, rank) : 0);
  let b = starts[second] + (value ? halfOf(second, rank) : 0);
  let total = f64x2.splat(0);
  for (let at = starts[table], end = at + bytesOf(scopes[table]), next = 1; at < end; at += ENTRY, next++) {
    for (let i: usize = 0; i < ENTRY; i += VECTOR) {
      const inflow = v128.and(v128.load(at + i, ROOM), f64x2.ne(v128.load(at + i), f64x2.splat(0)));
      const flow = f64x2.mul(inflow, f64x2.splat(odds));
      const intoA = f64x2.mul(flow, v128.load(b + i));
      v128.store(a + i, f64x2.add(v128.load(a + i, ROOM), intoA), ROOM);
      v128.store(b + i, f64x2.add(v128.load(b + i, ROOM), f64x2.mul(flow, v128.load(a + i))), ROOM);
      total = f64x2.add(total, f64x2.mul(intoA, v128.load(a + i)));
    }
    a += steps[2 * ctz(next)];
    b += steps[2 * ctz(next) + 1];
  }
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}

function weighedSum(a: v128, b: v128, c: v128, d: v128, weight: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(f64x2.mul(c, d), weight));
}

function bytesOf(scope: u64): usize {
  return entryBytes << sizeOf(scope);
}

/** How far the entries in which the rank is true lie behind those in which it is false. */
export function halfOf(table: i32, rank: i32): usize {
  return highest(scopes[table]) === rank ? bytesOf(scopes[table]) >> 1 : 0;
}

export function allocate(scope: u64): i32 {
  if (sizeOf(scope) > 16 || top + bytesOf(scope) > FIRST + ROOM) isFull = true;
  scopes[tableCount] = scope;
  starts[tableCount] = top;
  if (!isFull) top += bytesOf(scope);
  return tableCount++;
}

export function planSteps(table: i32, first: i32, second: i32): void {
  let aStride = entryBytes;
  let bStride = entryBytes;
  for (let rest = scopes[table], bit = 0; rest !== 0; rest &= rest - 1, bit++) {
    // The bits below this one go from 1 to 0, which takes back all their strides.
    const aOwn = has(scopes[first], lowest(rest)) ? aStride : 0;
    const bOwn = has(scopes[second], lowest(rest)) ? bStride : 0;
    steps[2 * bit] = aOwn - (aStride - entryBytes);
    steps[2 * bit + 1] = bOwn - (bStride - entryBytes);
    aStride += aOwn;
    bStride += bOwn;
  }
}
