// Bucket elimination (Dechter, 1999) on the tables. The later a vertex is eliminated, the lower its rank.
import { has, highest, lowest, only, sizeOf } from '../sets';
import { all, CLAUSE_ROOM, flows, hidden, isByResidues, MOST_VERTICES, negatives, odds, positives } from './component';
import { mostLoaded, order } from './order';
import { addResidues, multiplyResidues, sumOutResidues, tableOfAssignment, tableOfWeights } from './residues';
import {
  clearTables,
  isFull,
  laneOf,
  LANES,
  MOST_TABLES,
  multiply,
  ones,
  passBack,
  saturate,
  scopes,
  seedFlows,
  setLane,
  sumOut,
  tableCount,
  UNIT,
  zero,
} from './tables';

const NONE = -1;
const LANE_VERTICES = 3;
const ALL_LANES = (1 << LANES) - 1;
/** The bucket of what has no scope. Every other bucket is its rank plus one. */
const ROOT = 0;

/** By vertex: its rank as a set, and the lanes in which it is true. Just one of the two is empty. */
const rankOf = changetype<StaticArray<u64>>(memory.data(8 * MOST_VERTICES));
const lanesOf = changetype<StaticArray<i32>>(memory.data(4 * MOST_VERTICES));
const vertexOf = changetype<StaticArray<i32>>(memory.data(4 * MOST_VERTICES));

/** A clause as what falsifies it. */
@unmanaged
class Nogood {
  scope!: u64;
  truths!: u64;
  lanes!: i32;
  next!: i32;
}

/** How a table was made, and the next one in its bucket. */
@unmanaged
class Origin {
  first!: i32;
  second!: i32;
  /** That of the bucket. A table of clauses and one of a hidden vertex have NONE for `first`, since no flow is wanted below them. */
  rank!: i32;
  next!: i32;
}

const NOGOODS = memory.data(24 * CLAUSE_ROOM);
const ORIGINS = memory.data(16 * MOST_TABLES);
/** By bucket: linked lists of what waits there. */
const firstNogood = changetype<StaticArray<i32>>(memory.data(4 * (MOST_VERTICES + 1)));
const firstTable = changetype<StaticArray<i32>>(memory.data(4 * (MOST_VERTICES + 1)));
/** The tables of the bucket in hand. */
const factors = changetype<StaticArray<i32>>(memory.data(4 * (MOST_VERTICES + 4)));
let factorCount = 0;
let laneVertices: u64 = 0;

/**
 * The weight of the models of the clauses `[from, to)` on the vertices that an assignment leaves open. Those must just have been
 * ordered. NaN if the tables do not fit. Where all odds are 1 it is exact if it is a safe integer, since nothing that adds to it
 * can be larger. By residues it is only the number of models, and their weight under the assignment is added to the sum.
 */
export function countOnTables(from: i32, to: i32, truths: u64, falsehoods: u64): f64 {
  const open = all & ~(truths | falsehoods);
  clearTables();
  const ranks = layOut(open);
  memory.fill(changetype<usize>(firstNogood), u8(NONE), 4 * (ranks + 1));
  memory.fill(changetype<usize>(firstTable), u8(NONE), 4 * (ranks + 1));
  for (let clause = from; clause < to; clause++) addNogood(clause - from, positives[clause], negatives[clause]);
  enqueue(
    noted(isByResidues ? tableOfAssignment(truths & ~hidden, falsehoods & ~hidden) : laneWeights(), NONE, NONE, NONE),
  );
  for (let rank = ranks - 1; rank >= 0; rank--) {
    const vertex = vertexOf[rank];
    if (isByResidues && !has(hidden, vertex)) enqueue(noted(tableOfWeights(vertex, rank), NONE, NONE, NONE));
    gather(rank + 1, 2, has(hidden, vertex));
    const sum = isByResidues
      ? sumOutResidues(factors[0], factors[1], rank)
      : sumOut(factors[0], factors[1], rank, odds[vertex]);
    if (has(hidden, vertex)) saturate(sum);
    enqueue(noted(sum, has(hidden, vertex) ? NONE : factors[0], factors[1], rank));
  }
  gather(ROOT, 1, false);
  return isFull ? NaN : isByResidues ? addResidues(factors[0]) : sumOfLanes(factors[0], ALL_LANES);
}

/** Adds the flows of the last count, times a weight. */
export function addFlows(weight: f64): void {
  const root = factors[0];
  for (let rest = laneVertices; rest !== 0; rest &= rest - 1) {
    flows[2 * lowest(rest)] += weight * sumOfLanes(root, lanesOf[lowest(rest)]);
    flows[2 * lowest(rest) + 1] += weight * sumOfLanes(root, ~lanesOf[lowest(rest)]);
  }
  seedFlows(root, weight);
  for (let table = tableCount - 1; table > UNIT; table--) {
    const origin = originOf(table);
    if (origin.first === NONE) continue;
    const whenFalse = passBack(table, origin.first, origin.second, origin.rank, false, 1);
    if (origin.rank === NONE) continue;
    const vertex = vertexOf[origin.rank];
    flows[2 * vertex] += passBack(table, origin.first, origin.second, origin.rank, true, odds[vertex]);
    flows[2 * vertex + 1] += whenFalse;
  }
}

/** The lanes go to the vertices that are in the largest bags. Gives the number of ranks. */
function layOut(open: u64): i32 {
  laneVertices = isByResidues ? 0 : mostLoaded(open, LANE_VERTICES);
  for (let rest = laneVertices, i = 0; rest !== 0; rest &= rest - 1, i++) {
    rankOf[lowest(rest)] = 0;
    lanesOf[lowest(rest)] = i === 0 ? 0xaa : i === 1 ? 0xcc : 0xf0;
  }
  let ranks = 0;
  for (let position = sizeOf(open) - 1; position >= 0; position--) {
    const vertex = order[position];
    if (has(laneVertices, vertex)) continue;
    rankOf[vertex] = only(ranks);
    lanesOf[vertex] = 0;
    vertexOf[ranks++] = vertex;
  }
  return ranks;
}

/** With fewer than three lane vertices, the spare lanes weigh 0. */
function laneWeights(): i32 {
  const table = ones(0);
  for (let lane = 0; lane < LANES; lane++) {
    let weight = lane >> sizeOf(laneVertices) === 0 ? 1.0 : 0.0;
    for (let rest = laneVertices; rest !== 0; rest &= rest - 1)
      if (has(lanesOf[lowest(rest)], lane)) weight *= odds[lowest(rest)];
    setLane(table, lane, weight);
  }
  return table;
}

function sumOfLanes(table: i32, lanes: i32): f64 {
  let sum = 0.0;
  for (let lane = 0; lane < LANES; lane++) if (has(lanes, lane)) sum += laneOf(table, lane);
  return sum;
}

function addNogood(index: i32, positive: u64, negative: u64): void {
  let truths: u64 = 0;
  let falsehoods: u64 = 0;
  let lanes = ALL_LANES;
  for (let rest = positive; rest !== 0; rest &= rest - 1) {
    falsehoods |= rankOf[lowest(rest)];
    lanes &= ~lanesOf[lowest(rest)];
  }
  for (let rest = negative; rest !== 0; rest &= rest - 1) truths |= rankOf[lowest(rest)];
  for (let rest = negative & laneVertices; rest !== 0; rest &= rest - 1) lanes &= lanesOf[lowest(rest)];
  const nogood = nogoodAt(index);
  const bucket = highest(truths | falsehoods) + 1;
  nogood.scope = truths | falsehoods;
  nogood.truths = truths;
  nogood.lanes = lanes;
  nogood.next = firstNogood[bucket];
  firstNogood[bucket] = index;
}

/** Leaves just so many factors, whose product is all that waits in a bucket. */
function gather(bucket: i32, wanted: i32, isHidden: bool): void {
  factorCount = 0;
  for (let table = firstTable[bucket]; table !== NONE; table = originOf(table).next) factors[factorCount++] = table;
  let uncovered: u64 = 0;
  for (let index = firstNogood[bucket]; index !== NONE; index = nogoodAt(index).next)
    if (smallestWith(nogoodAt(index).scope) === NONE) uncovered |= nogoodAt(index).scope;
  if (uncovered !== 0) factors[factorCount++] = noted(ones(uncovered), NONE, NONE, NONE);
  for (let index = firstNogood[bucket]; index !== NONE; index = nogoodAt(index).next) {
    const nogood = nogoodAt(index);
    zero(smallestWith(nogood.scope), nogood.scope, nogood.truths, nogood.lanes);
  }
  while (factorCount > wanted) multiplyClosest(isHidden);
  while (factorCount < wanted) factors[factorCount++] = UNIT;
}

function smallestWith(scope: u64): i32 {
  let best = NONE;
  for (let i = 0, least = MOST_VERTICES; i < factorCount; i++) {
    const own = scopes[factors[i]];
    if ((scope & ~own) !== 0 || sizeOf(own) >= least) continue;
    best = factors[i];
    least = sizeOf(own);
  }
  return best;
}

/** Replaces the two factors whose product is smallest by that. */
function multiplyClosest(isHidden: bool): void {
  let first = 0;
  let second = 1;
  for (let k = 1, least = MOST_VERTICES; k < factorCount && least > 0; k++) {
    for (let i = 0; i < k; i++) {
      const size = sizeOf(scopes[factors[i]] | scopes[factors[k]]);
      if (size >= least) continue;
      least = size;
      first = i;
      second = k;
    }
  }
  const a = factors[first];
  const b = factors[second];
  factors[first] = noted(isByResidues ? multiplyResidues(a, b) : multiply(a, b), isHidden ? NONE : a, b, NONE);
  factors[second] = factors[--factorCount];
}

function noted(table: i32, first: i32, second: i32, rank: i32): i32 {
  const origin = originOf(table);
  origin.first = first;
  origin.second = second;
  origin.rank = rank;
  return table;
}

function enqueue(table: i32): void {
  const bucket = highest(scopes[table]) + 1;
  originOf(table).next = firstTable[bucket];
  firstTable[bucket] = table;
}

function nogoodAt(index: i32): Nogood {
  return changetype<Nogood>(NOGOODS + offsetof<Nogood>() * index);
}

function originOf(table: i32): Origin {
  return changetype<Origin>(ORIGINS + offsetof<Origin>() * table);
}
