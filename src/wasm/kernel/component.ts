// The component in hand. Its variables are the vertices 0 to 63, and the caller writes these arrays.

export const MOST_VERTICES = 64;
export const CLAUSE_ROOM = 1 << 15;

/** A stack of clauses: the vertices of their positive literals, and of their negative ones. */
export const positives = changetype<StaticArray<u64>>(memory.data(8 * CLAUSE_ROOM));
export const negatives = changetype<StaticArray<u64>>(memory.data(8 * CLAUSE_ROOM));

/** By vertex: the weight of true, if that of false is 1. */
export const odds = changetype<StaticArray<f64>>(memory.data(8 * MOST_VERTICES));
/** For each vertex that is not hidden: the part of the count in which it is true, and that in which it is false. */
export const flows = changetype<StaticArray<f64>>(memory.data(16 * MOST_VERTICES));

export let all: u64 = 0;
export let hidden: u64 = 0;
/** Of an entry of a table. */
export let entryBytes: usize = 0;
/** Whether its weights are integers, and it is counted modulo several primes. */
export let isByResidues: bool = false;

export function takeUp(size: i32, hiddenVertices: u64): void {
  all = u64.MAX_VALUE >> u64(MOST_VERTICES - size);
  hidden = hiddenVertices;
}

export function useLanes(lanes: i32, byResidues: bool): void {
  entryBytes = 8 * lanes;
  isByResidues = byResidues;
}
