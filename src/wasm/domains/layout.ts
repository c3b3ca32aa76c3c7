// The memory, and the sizes of what lies in it.
import { covers, planes, tangledCovers, Words, words } from './network';

const LINE: usize = 64;

/** A state is its planes, and then 16 bits for each cover. Both parts have an even number of words. */
export let planeWords = 0;
export let stateWords = 0;
/** Of a set of tangled covers. */
export let coverWords = 0;

// A component is a record on one stack: this header, the set of its groups, that of its pending groups, which may still
// end in several classes, and that of its live tangled covers. Its value covers the shown variables of the pending groups alone.
export const SIZE = 0;
export const IS_PENDING = 1;
export const GROUPS = 2;
export let recordWords = 0;

/** In about nanoseconds. */
export let ticks = 0;
let top: usize = 0;

/** Forgets the network. */
export function reset(): void {
  top = (__heap_base + LINE) & ~(LINE - 1);
}

/** Filled with zeros. Gives 0 if the memory cannot grow. */
export function allocate(bytes: usize): usize {
  const start = top;
  const end = (start + bytes + LINE) & ~(LINE - 1);
  const size = usize(memory.size()) << 16;
  if (bytes > 1 << 30 || end > 1 << 31 || (end > size && memory.grow(i32((end - size) >> 16) + 1) < 0)) return 0;
  // New pages are zeros already, and cost nothing until they are touched.
  if (start < size) memory.fill(start, 0, min(end, size) - start);
  top = end;
  return start;
}

export function newWords(count: i32): Words {
  const address = allocate(8 * count);
  if (address === 0) unreachable();
  return changetype<Words>(address);
}

export function measureNetwork(): void {
  planeWords = (planes * words + 1) & ~1;
  stateWords = planeWords + 16 * ((covers + 63) >> 6);
  coverWords = (tangledCovers + 63) >> 6;
  recordWords = GROUPS + 2 * words + coverWords;
}

export function spend(amount: i32): void {
  ticks += amount;
}

/** In the budget's units. */
export function takeWork(): i32 {
  const work = ticks >> 3;
  ticks &= 7;
  return work;
}
