import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { BlockWorkers } from '../jobs.js';
import { DONE, fillBatch, rangeOf, type BlockTask, type Operands } from './blocks.js';

/** A smaller table is filled before another thread has heard of it. */
const LEAST_ENTRIES = 2 ** 16;
const WAIT_MILLISECONDS = 2;

/**
 * The large tables of one elimination, which all threads fill together. They lie in one buffer whose places are used again,
 * because shared memory is freed only after every thread has collected its garbage, and an idle worker never does.
 */
export class SharedTables {
  private readonly store: Float64Array;
  /** The tables that are in use, by their place. */
  private tables: Float64Array[] = [];

  constructor(
    bytes: number,
    private readonly workers: BlockWorkers,
    private readonly context: Context,
  ) {
    this.store = sharedDoubles(Math.ceil(bytes / 8));
  }

  /** The entries of a contraction, with their range. Gives nothing if they are too few, or find no place. */
  *contract(operands: Operands): Steps<{ entries: Float64Array; range: [number, number] } | undefined> {
    const { workers, context } = this;
    const blocks = operands.inA.outer.length;
    const result = this.allocate(blocks * operands.inA.inner.length);
    if (result === undefined) return undefined;
    const progress = new Int32Array(new SharedArrayBuffer(8));
    const task: BlockTask = { ...operands, result, ranges: sharedDoubles(2 * blocks), progress };
    // An operand outside the store would be copied for each worker.
    const isCheap = ({ buffer, length }: Float64Array): boolean => buffer === result.buffer || length < LEAST_ENTRIES;
    if (isCheap(operands.a) && isCheap(operands.b)) workers.offer(task);
    let own = 0;
    for (let terms; (terms = fillBatch(task)) > 0; own += terms) if (context.budget.spend(terms)) yield;
    for (let done; (done = Atomics.load(progress, DONE)) < blocks;) {
      if (Atomics.wait(progress, DONE, done, WAIT_MILLISECONDS) !== 'timed-out') continue;
      workers.receive();
      yield;
    }
    if (own < result.length * operands.inA.terms.length) context.statistics.jobs++;
    // A block of zeros has Infinity for its least entry, which is no greatest one.
    return { entries: result, range: rangeOf(task.ranges.filter((end) => end < Infinity)) };
  }

  /** Its place may be given to another. */
  release(entries: Float64Array): void {
    if (entries.buffer === this.store.buffer) this.tables = this.tables.filter((table) => table !== entries);
  }

  /** In the first gap that is wide enough. */
  private allocate(length: number): Float64Array | undefined {
    const { store, tables } = this;
    if (length < this.context.scaled(LEAST_ENTRIES)) return undefined;
    let [start, next] = [0, 0];
    for (; next < tables.length && tables[next].byteOffset / 8 - start < length; next++)
      start = tables[next].byteOffset / 8 + tables[next].length;
    if (start + length > store.length) return undefined;
    tables.splice(next, 0, store.subarray(start, start + length));
    return tables[next];
  }
}

function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * length));
}
