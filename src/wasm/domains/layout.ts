// The sizes of what lies in the memory.
import { covers, planes, tangledCovers, words } from './network';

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

export function measureNetwork(): void {
  planeWords = (planes * words + 1) & ~1;
  stateWords = planeWords + 16 * ((covers + 63) >> 6);
  coverWords = (tangledCovers + 63) >> 6;
  recordWords = GROUPS + 2 * words + coverWords;
}
