/** A copy with room for at least `length` items. Doubling keeps repeated growth linear. */
export function grown(items: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(Math.max(length, 2 * items.length));
  larger.set(items);
  return larger;
}

/** A growable list of integers outside the JavaScript heap. `items` is replaced when it grows. */
export class IntList {
  items: Int32Array;
  size = 0;

  constructor(capacity = 16) {
    this.items = new Int32Array(capacity);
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
