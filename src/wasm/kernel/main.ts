// Counts a component of up to 64 variables. Where its tables would be too large, decisions cut it into slices.
import { has, lowest, only, sizeOf } from '../sets';
import { spend, ticks } from '../work';
import { addFlows, countOnTables } from './buckets';
import { choose } from './choose';
import { all, CLAUSE_ROOM, flows, hidden, isByResidues, MOST_VERTICES, odds, takeUp, useLanes } from './component';
import { bags, eliminate, joinClauses } from './order';
import { CONFLICT, falsehoods, reduce, truths } from './reduce';
import { MOST_LANES, residues } from './residues';
import { LANES, usedEntries } from './tables';

export { takeWork } from '../work';
export { CLAUSE_ROOM, flows, negatives, odds, positives } from './component';
export { bags } from './order';
export { inverses, moduli, MOST_LANES, residues, weights } from './residues';

let sliceEntries = 0.0;
let wantsFlows: bool = false;
let tickLimit = 0;
/** Of the last count. */
export let slices = 0;
/** No sum on the way back through one of them has more terms than this. */
export let longestSum = 0;

/** `bags` must hold the edges of the binary clauses. Gives the entries that the tables would have without slicing, up to `most`. */
export function measure(size: i32, clauses: i32, hiddenLow: u32, hiddenHigh: u32, most: f64): f64 {
  takeUp(size, (u64(hiddenHigh) << 32) | hiddenLow);
  for (let vertex = 0; vertex < size; vertex++) bags[vertex] |= only(vertex);
  joinClauses(0, clauses);
  return eliminate(all, most);
}

/** Of the component that was measured last. NaN if it takes more work or room than there is. It is counted by residues if they have any lanes. */
export function count(
  clauses: i32,
  entries: f64,
  mostEntries: f64,
  mostWork: i32,
  withFlows: bool,
  residueLanes: i32,
): f64 {
  useLanes(max(LANES, residueLanes), residueLanes > 0);
  if (isByResidues) memory.fill(residues, 0, 8 * MOST_LANES);
  sliceEntries = mostEntries;
  tickLimit = 8 * mostWork;
  wantsFlows = withFlows;
  slices = longestSum = 0;
  if (withFlows) memory.fill(changetype<usize>(flows), 0, 16 * MOST_VERTICES);
  return countOrdered(0, clauses, 0, 0, entries);
}

/** Of the clauses `[from, to)` that an assignment has left. The order of their vertices has just been found. */
function countOrdered(from: i32, to: i32, ones: u64, zeros: u64, entries: f64): f64 {
  if (entries <= sliceEntries || from === to) return countSlice(from, to, ones, zeros);
  if (ticks > tickLimit || 2 * to - from >= CLAUSE_ROOM) return NaN;
  const vertex = choose(from, to);
  const first = countBranch(from, to, ones, zeros | only(vertex));
  // With only hidden vertices left in the clauses, one model of them is enough.
  if (isNaN(first) || (first > 0 && has(hidden, vertex))) return first;
  return first + countBranch(from, to, ones | only(vertex), zeros);
}

function countBranch(from: i32, to: i32, ones: u64, zeros: u64): f64 {
  const end = reduce(from, to, ones, zeros);
  if (end === CONFLICT) return 0;
  const open = all & ~(truths | falsehoods);
  for (let rest = open; rest !== 0; rest &= rest - 1) bags[lowest(rest)] = only(lowest(rest));
  joinClauses(to, end);
  return countOrdered(to, end, truths, falsehoods, eliminate(open, Infinity));
}

function countSlice(from: i32, to: i32, ones: u64, zeros: u64): f64 {
  const open = all & ~(ones | zeros);
  let weight = 1.0;
  for (let rest = ones; rest !== 0; rest &= rest - 1) weight *= odds[lowest(rest)];
  const total = weight * countOnTables(from, to, ones, zeros);
  spend(40 * (to - from) + 80 * sizeOf(open) + (isByResidues ? 6 : 3) * usedEntries());
  slices++;
  if (!wantsFlows || !(total > 0)) return total;
  addFlows(weight);
  for (let rest = (ones | zeros) & ~hidden; rest !== 0; rest &= rest - 1)
    flows[2 * lowest(rest) + i32(has(zeros, lowest(rest)))] += total;
  spend(20 * usedEntries());
  longestSum = max(longestSum, 8 * usedEntries());
  return total;
}
