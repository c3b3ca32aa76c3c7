import { MOST_VERTICES } from './kernel-module.js';

/** The reach grows by this factor while the widest components need less than this share of the work that one may have. */
const GROWING = 1.05;
const AMPLE_SHARE = 0.05;
/** It shrinks by this factor once the kernel has given up. */
const SHRINKING = 4;
/** Slices take the place of about so many levels of the search, on each of which the cache would have saved its share. */
const SLICED_LEVELS = 4;

/** How wide a component the kernel takes, by what the last ones have cost and by how much the cache finds. */
export class KernelReach {
  /** How many times the entries of a slice a component may have. */
  value = 1;
  /** Of the components that are small enough for the kernel. Each counts with the square of its size, since the least are always found. */
  private found = 0;
  private sought = 0;

  /** Hears of each component that the cache is asked for. */
  onLookUp(size: number, isFound: boolean): void {
    if (size > MOST_VERTICES) return;
    this.sought += size * size;
    if (isFound) this.found += size * size;
  }

  /** A width is in the unit of `value`. */
  onCounted(width: number, shareOfWork: number): void {
    if (SHRINKING * width <= this.value) return;
    const missedShare = 1 - this.found / Math.max(1, this.sought);
    const isAmple = shareOfWork < AMPLE_SHARE * missedShare ** SLICED_LEVELS;
    this.value = Math.max(1, isAmple ? this.value * GROWING : this.value / GROWING);
  }

  onGivenUp(width: number): void {
    this.value = Math.max(1, width / SHRINKING);
  }
}
