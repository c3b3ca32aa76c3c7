import { hashOf } from '../../base/bits.js';
import { reserveMemory } from '../../base/budget.js';
import { IntList, sortRange } from '../../base/int-list.js';

/** Multisets of one size, each stored once, ascending, and numbered in the order of their arrival. */
export class Multisets {
  readonly members = new IntList();
  count = 0;
  /** A number plus 1, or 0. */
  private slots = new Int32Array(16);
  private shift = 28;

  constructor(private readonly size: number) {}

  get bytes(): number {
    return this.members.items.byteLength + this.slots.byteLength;
  }

  /** The number of a multiset in any order. It is `count` less 1 if that has just grown. */
  numberOf(multiset: Int32Array): number {
    const { size, members } = this;
    const items = members.reserve(size);
    const at = members.size;
    for (let i = 0; i < size; i++) items[at + i] = multiset[i];
    sortRange(items, at, at + size);
    const slot = this.slotOf(at);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.slots[slot] = ++this.count;
    members.size += size;
    if (2 * this.count > this.slots.length) this.grow();
    return this.count - 1;
  }

  private slotOf(at: number): number {
    const { size, slots } = this;
    const { items } = this.members;
    let slot = hashOf(items, at, at + size) >>> this.shift;
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const other = (slots[slot] - 1) * size;
      let i = 0;
      while (i < size && items[other + i] === items[at + i]) i++;
      if (i === size) break;
    }
    return slot;
  }

  private grow(): void {
    reserveMemory(2 * this.slots.byteLength);
    this.slots = new Int32Array(2 * this.slots.length);
    this.shift--;
    for (let i = 0; i < this.count; i++) this.slots[this.slotOf(i * this.size)] = i + 1;
  }
}
