import type { Steps } from '../base/budget.js';
import type { Meters } from '../base/context.js';
import { IntList } from '../base/int-list.js';

// An entry is this header, then its key.
const NEXT = 0;
const HASH = 1;
/** Twice the length of the key, plus one if the entry was hit since the last eviction. */
const LENGTH = 2;
const VALUE = 3;
const KEY = 4;

const FIRST_ENTRY = 1;
/** Positions are 32-bit integers, and the values are one array of the JavaScript heap. */
const MAX_WORDS = 2 ** 29;
const MAX_ENTRIES = 2 ** 25;
/** Pages that are never touched cost nothing, while an outgrown array lingers; so grow in few, large steps. */
const GROWTH = 8;
/** A slot in the value array and one in the hash table, each with its share of spare room. */
const SLOT_BYTES = 32;
/** An eviction keeps this share of the newest entries, and the older ones that were hit. */
const NEWEST_SHARE = 0.35;
const KEPT_SHARE = 0.7;
/** However tight memory is, the capacity stays above this share of its ceiling. */
const FLOOR_SHARE = 1 / 16;
/** The capacity grows only into the memory beyond this share of the limit, and by half of that at a time. */
const SPARE_SHARE = 0.3;
/** A long pass over the entries pauses after this many words. */
const WORDS_PER_STEP = 2 ** 21;

/**
 * The values of satisfiable components. Entries lie in the order of their making and each hash chain runs from new
 * to old, so that a purge only has to cut off the end. The hash finds the chain; keys are compared in full.
 */
export class Cache<T> {
  /** Whether `maintain` must run before the next entry is stored. */
  full = false;
  /** In bytes: where eviction begins. It follows the free memory, between a floor and the ceiling. */
  private capacity: number;
  private maintaining = false;
  private entries: Int32Array = new Int32Array(4096);
  private top = FIRST_ENTRY;
  private heads = new Int32Array(256);
  /** Shifts a hash down to a slot. */
  private shift = 24;
  private readonly values: T[] = [];
  /** By entry: the estimated size of its value and of the values before it. */
  private valueBytes = new Float64Array(256);
  /** By depth: the end of the entries when the branch that is open there began. */
  private readonly marks = new IntList();

  constructor(
    /** In bytes. */
    private ceiling: number,
    private readonly context: Meters,
  ) {
    this.capacity = FLOOR_SHARE * ceiling;
  }

  get bytes(): number {
    return 4 * this.top + SLOT_BYTES * this.values.length + this.heapBytes;
  }

  private get heapBytes(): number {
    return this.values.length === 0 ? 0 : this.valueBytes[this.values.length - 1];
  }

  find(key: Int32Array, from: number, to: number, hash: number): T | undefined {
    const { entries } = this;
    for (let entry = this.heads[hash >>> this.shift]; entry !== 0; entry = entries[entry + NEXT]) {
      if (entries[entry + HASH] !== hash || entries[entry + LENGTH] >> 1 !== to - from) continue;
      let i = from;
      for (let k = entry + KEY; i < to && entries[k] === key[i]; k++) i++;
      if (i < to) continue;
      entries[entry + LENGTH] |= 1;
      return this.values[entries[entry + VALUE]];
    }
    return undefined;
  }

  store(key: Int32Array, from: number, to: number, hash: number, value: T, valueBytes: number): void {
    if (this.top + KEY + to - from > this.entries.length) this.grow(KEY + to - from);
    const { entries, heads, top: entry } = this;
    entries[entry + NEXT] = heads[hash >>> this.shift];
    heads[hash >>> this.shift] = entry;
    entries[entry + HASH] = hash;
    entries[entry + LENGTH] = 2 * (to - from);
    entries[entry + VALUE] = this.values.length;
    for (let i = from; i < to; i++) entries[entry + KEY + i - from] = key[i];
    this.top = entry + KEY + to - from;
    this.valueBytes[this.values.length] = this.heapBytes + valueBytes;
    this.values.push(value);
    this.full = this.values.length === heads.length || this.isOverCapacity();
  }

  /** Notes that a branch opens at this depth. */
  mark(depth: number): void {
    this.marks.size = depth;
    this.marks.push(this.top);
  }

  /**
   * Removes the entries made since the branch at this depth opened. Call it when the branch has no model: beside an
   * unsatisfiable component, learned clauses make the others count too little.
   */
  purge(depth: number): void {
    const { entries, heads } = this;
    const mark = this.marks.items[depth];
    if (mark >= this.top) return;
    for (let entry = mark; entry < this.top; entry = this.after(entry)) {
      const slot = entries[entry + HASH] >>> this.shift;
      while (heads[slot] >= mark) heads[slot] = entries[heads[slot] + NEXT];
    }
    this.context.statistics.purgedEntries += this.values.length - entries[mark + VALUE];
    this.values.length = entries[mark + VALUE];
    this.top = mark;
  }

  limitTo(ceiling: number): void {
    this.ceiling = Math.min(this.ceiling, ceiling);
    this.capacity = Math.min(this.capacity, ceiling);
  }

  /** Fits the capacity to the free memory, and the entries and the hash table to the capacity. */
  *maintain(): Steps {
    const { budget } = this.context;
    if (!this.full && !budget.tight) return;
    if (budget.tight) this.capacity = Math.max(FLOOR_SHARE * this.ceiling, Math.min(this.capacity, 0.8 * this.bytes));
    else if (this.bytes > this.capacity) {
      const spare = (budget.room() - SPARE_SHARE * budget.memoryBytes) / 2;
      if (spare > FLOOR_SHARE * this.capacity) this.capacity = Math.min(this.ceiling, this.bytes + spare);
    }
    budget.tight = this.full = false;
    const mustEvict = this.isOverCapacity();
    const mustWiden = !mustEvict && this.values.length === this.heads.length;
    if (mustWiden) budget.reserve(16 * this.heads.length);
    this.maintaining = true;
    if (mustEvict) yield* this.evict();
    if (mustEvict || mustWiden) yield* this.rehash((mustWiden ? 2 : 1) * this.heads.length);
    this.maintaining = false;
  }

  /** Hands all its memory back, unless its entries are just being moved. */
  clear(): void {
    if (this.maintaining) return;
    this.context.statistics.evictedEntries += this.values.length;
    this.entries = new Int32Array(4096);
    this.heads = new Int32Array(256);
    this.valueBytes = new Float64Array(256);
    this.shift = 24;
    this.values.length = 0;
    this.marks.view().fill((this.top = FIRST_ENTRY));
    this.capacity = FLOOR_SHARE * this.ceiling;
  }

  private isOverCapacity(): boolean {
    return this.bytes > this.capacity || this.top > 0.9 * MAX_WORDS || this.values.length === MAX_ENTRIES;
  }

  private after(entry: number): number {
    return entry + KEY + (this.entries[entry + LENGTH] >> 1);
  }

  private grow(extra: number): void {
    this.context.budget.reserve(4 * this.top);
    const most = Math.min(this.ceiling / 4, MAX_WORDS);
    const wanted = GROWTH * this.entries.length;
    const larger = new Int32Array(Math.max(this.top, Math.ceil(4 * wanted > most ? most : wanted)) + 2 * extra);
    larger.set(this.entries.subarray(0, this.top));
    this.entries = larger;
  }

  private *rehash(slots: number): Steps {
    if (slots === this.heads.length) this.heads.fill(0);
    else {
      this.heads = new Int32Array(slots);
      this.shift = Math.clz32(slots) + 1;
      const valueBytes = new Float64Array(slots);
      valueBytes.set(this.valueBytes);
      this.valueBytes = valueBytes;
    }
    const { entries, heads, shift } = this;
    for (let entry = FIRST_ENTRY; entry < this.top;) {
      if (entry > FIRST_ENTRY) yield;
      for (const end = Math.min(this.top, entry + WORDS_PER_STEP); entry < end; entry = this.after(entry)) {
        entries[entry + NEXT] = heads[entries[entry + HASH] >>> shift];
        heads[entries[entry + HASH] >>> shift] = entry;
      }
    }
  }

  /** A second pass finds no hits left, so the loop ends. */
  private *evict(): Steps {
    const goal = KEPT_SHARE * Math.min(this.capacity, this.bytes);
    do yield* this.compact();
    while (this.bytes > goal && this.values.length > 0);
  }

  private *compact(): Steps {
    const { entries, values, valueBytes, marks } = this;
    const firstNew = values.length * (1 - NEWEST_SHARE);
    let top = FIRST_ENTRY;
    let kept = 0;
    let depth = 0;
    let bytesBefore = 0;
    for (let entry = FIRST_ENTRY, index = 0, next; entry < this.top; entry = next, index++) {
      next = this.after(entry);
      if ((entry ^ next) >= WORDS_PER_STEP) yield;
      for (; depth < marks.size && marks.items[depth] <= entry; depth++) marks.items[depth] = top;
      const bytes = valueBytes[index] - bytesBefore;
      bytesBefore = valueBytes[index];
      if (index < firstNew && (entries[entry + LENGTH] & 1) === 0) continue;
      for (let i = 0; i < next - entry; i++) entries[top + i] = entries[entry + i];
      entries[top + LENGTH] &= ~1;
      entries[top + VALUE] = kept;
      valueBytes[kept] = (kept === 0 ? 0 : valueBytes[kept - 1]) + bytes;
      values[kept++] = values[index];
      top += next - entry;
    }
    for (; depth < marks.size; depth++) marks.items[depth] = top;
    this.context.statistics.evictedEntries += values.length - kept;
    values.length = kept;
    this.top = top;
  }
}
