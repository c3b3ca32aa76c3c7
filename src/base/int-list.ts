import { reserveMemory } from './budget.js';
import { LimitError } from './errors.js';

/** Positions in these arrays are themselves stored as 32-bit integers. */
const MOST_ITEMS = 2 ** 31 - 1;

export function allocate(length: number): Int32Array {
  if (length > MOST_ITEMS) throw new LimitError('memory', 'the formula is too large for 32-bit positions');
  return new Int32Array(length);
}

/** A copy with room for at least `length` items. Doubling keeps repeated growth linear. */
export function grown(items: Int32Array, length: number): Int32Array {
  reserveMemory(items.byteLength);
  const larger = allocate(Math.max(length, Math.min(2 * items.length, MOST_ITEMS)));
  larger.set(items);
  return larger;
}

/** A growable list of integers outside the JavaScript heap. `items` is replaced when it grows. */
export class IntList {
  items: Int32Array;
  size = 0;

  constructor(capacity = 16) {
    this.items = allocate(capacity);
  }

  push(item: number): void {
    if (this.size === this.items.length) this.items = grown(this.items, this.size + 1);
    this.items[this.size++] = item;
  }

  pop(): number {
    return this.items[--this.size];
  }

  /** Makes room for `extra` more items and returns the array to write them to. */
  reserve(extra: number): Int32Array {
    if (this.size + extra > this.items.length) this.items = grown(this.items, this.size + extra);
    return this.items;
  }

  append(source: ArrayLike<number>, from = 0, to = source.length): void {
    const items = this.reserve(to - from);
    let size = this.size;
    for (let i = from; i < to; i++) items[size++] = source[i];
    this.size = size;
  }

  /** The items as they are now, not copied. */
  view(): Int32Array {
    return this.items.subarray(0, this.size);
  }
}

/** An array of the JavaScript heap, whose slots take eight bytes. */
export function filled<T>(length: number, item: T): T[] {
  reserveMemory(8 * length);
  return new Array<T>(length).fill(item);
}

/** Ascending. Most ranges are a few items, for which a view to sort would cost more than the sorting. */
export function sortRange(items: Int32Array, from: number, to: number): void {
  if (to - from > 24) return void items.subarray(from, to).sort();
  for (let i = from + 1; i < to; i++) {
    const item = items[i];
    let k = i;
    for (; k > from && items[k - 1] > item; k--) items[k] = items[k - 1];
    items[k] = item;
  }
}
