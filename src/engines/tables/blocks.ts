// The inner loop of a contraction in doubles. Blocks are independent, so several threads can fill one table.
import type { Offsets } from './dense.js';

export interface Operands {
  readonly a: Float64Array;
  readonly inA: Offsets;
  readonly b: Float64Array;
  readonly inB: Offsets;
}

/** A contraction as plain data. All but its operands lie in shared memory. */
export interface BlockTask extends Operands {
  readonly result: Float64Array;
  /** By block: its least entry above 0, and its greatest. */
  readonly ranges: Float64Array;
  /** How many blocks have been taken, and how many are done. */
  readonly progress: Int32Array;
}

export const [TAKEN, DONE] = [0, 1];
/** Long enough to hide an atomic operation, and short enough for the threads to end together. */
const BATCH_TERMS = 2 ** 17;

/** Adds the block's terms to its entries. It takes two in each pass, since finding a term costs more than adding it. */
export function fillBlock(result: Float64Array, block: number, { a, inA, b, inB }: Operands): void {
  const [innerA, innerB] = [inA.inner, inB.inner];
  const from = block * innerA.length;
  for (let k = 0; k < inA.terms.length; k += 2) {
    const atA = inA.outer[block] + inA.terms[k];
    const atB = inB.outer[block] + inB.terms[k];
    if (k + 1 === inA.terms.length) {
      for (let i = 0; i < innerA.length; i++) result[from + i] += a[atA + innerA[i]] * b[atB + innerB[i]];
      return;
    }
    const stepA = inA.terms[k + 1] - inA.terms[k];
    const stepB = inB.terms[k + 1] - inB.terms[k];
    for (let i = 0; i < innerA.length; i++) {
      const inFirst = atA + innerA[i];
      const inSecond = atB + innerB[i];
      result[from + i] += a[inFirst] * b[inSecond] + a[inFirst + stepA] * b[inSecond + stepB];
    }
  }
}

/** Raises each of the block's entries to the largest of its terms. */
export function raiseBlock(result: Float64Array, block: number, { a, inA, b, inB }: Operands): void {
  const [innerA, innerB] = [inA.inner, inB.inner];
  const from = block * innerA.length;
  for (let k = 0; k < inA.terms.length; k++) {
    const atA = inA.outer[block] + inA.terms[k];
    const atB = inB.outer[block] + inB.terms[k];
    for (let i = 0; i < innerA.length; i++)
      result[from + i] = Math.max(result[from + i], a[atA + innerA[i]] * b[atB + innerB[i]]);
  }
}

/** The least entry above 0, which is Infinity if there is none, and the greatest. */
export function rangeOf(entries: Float64Array, from = 0, to = entries.length): [least: number, most: number] {
  let least = Infinity;
  let most = 0;
  for (let i = from; i < to; i++) {
    const entry = entries[i];
    if (entry > most) most = entry;
    if (entry < least && entry > 0) least = entry;
  }
  return [least, most];
}

/** Takes some of the blocks that are left, and fills them. Gives the number of their terms, which is 0 if none was left. */
export function fillBatch(task: BlockTask): number {
  const { result, ranges, progress, inA } = task;
  const [size, terms] = [inA.inner.length, inA.inner.length * inA.terms.length];
  const wanted = Math.ceil(BATCH_TERMS / terms);
  const first = Atomics.add(progress, TAKEN, wanted);
  const count = Math.max(0, Math.min(wanted, inA.outer.length - first));
  for (let block = first; block < first + count; block++) {
    fillBlock(result.fill(0, block * size, (block + 1) * size), block, task);
    ranges.set(rangeOf(result, block * size, (block + 1) * size), 2 * block);
  }
  if (count > 0 && Atomics.add(progress, DONE, count) + count === inA.outer.length) Atomics.notify(progress, DONE);
  return count * terms;
}
