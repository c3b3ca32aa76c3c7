import { allocate, grown } from './int-list.js';

/**
 * Many growable lists in one array. List `i` is `items[start[i] .. end[i])`. A list that outgrows its room moves to
 * the top, and `items` may be replaced then, so loops that push must read it again.
 */
export class IntLists {
  items: Int32Array;
  readonly start: Int32Array;
  readonly end: Int32Array;
  private readonly limit: Int32Array;
  private top = 0;

  /** Empty lists, each with the given room. */
  constructor(rooms: Int32Array) {
    this.start = new Int32Array(rooms.length);
    this.end = new Int32Array(rooms.length);
    this.limit = new Int32Array(rooms.length);
    let top = 0;
    for (let list = 0; list < rooms.length; list++) {
      this.start[list] = this.end[list] = top;
      this.limit[list] = top += rooms[list];
    }
    this.top = top;
    this.items = allocate(Math.ceil(1.5 * top) + 16);
  }

  size(list: number): number {
    return this.end[list] - this.start[list];
  }

  view(list: number): Int32Array {
    return this.items.subarray(this.start[list], this.end[list]);
  }

  push(list: number, item: number): void {
    if (this.end[list] === this.limit[list]) this.move(list);
    this.items[this.end[list]++] = item;
  }

  pushPair(list: number, first: number, second: number): void {
    if (this.end[list] + 2 > this.limit[list]) this.move(list);
    const at = this.end[list];
    this.items[at] = first;
    this.items[at + 1] = second;
    this.end[list] = at + 2;
  }

  /** Removes the first record of `width` items that ends in `item`; the last record takes its place. */
  remove(list: number, item: number, width = 1): void {
    const { items } = this;
    const end = this.end[list];
    for (let i = this.start[list] + width - 1; i < end; i += width) {
      if (items[i] !== item) continue;
      for (let k = 0; k < width; k++) items[i - k] = items[end - 1 - k];
      this.end[list] = end - width;
      return;
    }
  }

  private move(list: number): void {
    const from = this.start[list];
    const size = this.end[list] - from;
    const top = this.top;
    this.top = top + 2 * size + 4;
    if (this.top > this.items.length) this.items = grown(this.items, this.top);
    const { items } = this;
    for (let i = 0; i < size; i++) items[top + i] = items[from + i];
    this.start[list] = top;
    this.end[list] = top + size;
    this.limit[list] = this.top;
  }
}
