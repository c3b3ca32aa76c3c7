import type { Steps } from '../base/budget.js';
import type { Meters } from '../base/context.js';
import { IntList } from '../base/int-list.js';

// An entry is this header, then its key.
const NEXT = 0;
const HASH = 1;
/** Twice the length of the key, plus one if the value is not a double. */
const LENGTH = 2;
/** When the entry was last stored or hit, and below that the logarithm of the work that it took. */
const USE = 3;
/** Two words: a double, or else the value's index in `boxed` and its size. */
const VALUE = 4;
const KEY = 6;

const COST_BITS = 6;
const COST_MASK = (1 << COST_BITS) - 1;
/** The clock's step for each entry stored. The bits that make way for the cost are lost, so 16 entries share a time. */
const TICK = 4;

const DOUBLE = new Float64Array(1);
const HALVES = new Int32Array(DOUBLE.buffer);

const FIRST_ENTRY = 1;
/** Positions are 32-bit integers, and the values that are not doubles are one array of the JavaScript heap. */
const MAX_WORDS = 2 ** 31 - 2 ** 27;
const MAX_BOXED = 2 ** 26;
/** Pages that are never touched cost nothing, while an outgrown array lingers; so grow in few, large steps. */
const GROWTH = 8;
/** A slot in the hash table, and one in `boxed`, each with its share of spare room. */
const SLOT_BYTES = 12;
/** Of the bytes: what an eviction keeps. */
const KEPT_SHARE = 0.7;
/** Entries are sorted into classes by the logarithm of their merit, which lies within this range of 0. */
const MERIT_RANGE = 64;
const CLASSES_PER_BIT = 16;
/** However tight memory is, the capacity stays above this share of its ceiling. */
const FLOOR_SHARE = 1 / 16;
/** The capacity grows only into the memory beyond this share of the limit, and by half of that at a time. */
const SPARE_SHARE = 0.3;
/** A long pass over the entries pauses after this many words. */
const WORDS_PER_STEP = 2 ** 21;

/** Raise it whenever an entry or the key of any engine changes its meaning. A saved cache of another layout is left out. */
const LAYOUT = 1;

/** Entries as they lie in the cache, and in their order the values that are not doubles. */
export interface SavedCache {
  readonly layout: number;
  readonly entries: Int32Array;
  readonly boxed: readonly unknown[];
}

/**
 * The values of satisfiable components. Entries lie in the order of their making and each hash chain runs from new
 * to old, so that a purge only has to cut off the end. The hash finds the chain; keys are compared in full.
 */
export class Cache<T> {
  /** Whether `maintain` must run before the next entry is stored. */
  full = false;
  /** In bytes: where eviction begins. It follows the free memory and the ledger, between a floor and the ceiling. */
  private capacity: number;
  /** Set while the entries or their chains are being moved. */
  private maintenance: Steps | undefined = undefined;
  private entries: Int32Array = new Int32Array(4096);
  private top = FIRST_ENTRY;
  private heads = new Int32Array(256);
  /** Shifts a hash down to a slot. */
  private shift = 24;
  private count = 0;
  /** It wraps round, which only misjudges the age of an entry that has long been idle. */
  private clock = 0;
  private readonly boxed: T[] = [];
  private boxedBytes = 0;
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
    return 4 * this.top + SLOT_BYTES * this.count + this.boxedBytes;
  }

  find(key: Int32Array, from: number, to: number, hash: number): T | undefined {
    const { entries } = this;
    for (let entry = this.heads[hash >>> this.shift]; entry !== 0; entry = entries[entry + NEXT]) {
      if (entries[entry + HASH] !== hash || entries[entry + LENGTH] >> 1 !== to - from) continue;
      let i = from;
      for (let k = entry + KEY; i < to && entries[k] === key[i]; k++) i++;
      if (i < to) continue;
      entries[entry + USE] = (this.clock & ~COST_MASK) | (entries[entry + USE] & COST_MASK);
      return (entries[entry + LENGTH] & 1) !== 0 ? this.boxed[entries[entry + VALUE]] : (doubleOf(entries, entry) as T);
    }
    return undefined;
  }

  /** `valueBytes` is the size of the value on the heap, and `work` what it took to compute. */
  store(key: Int32Array, from: number, to: number, hash: number, value: T, valueBytes: number, work: number): void {
    if (this.top + KEY + to - from > this.entries.length) this.grow(KEY + to - from);
    const { entries, heads, top: entry } = this;
    entries[entry + NEXT] = heads[hash >>> this.shift];
    heads[hash >>> this.shift] = entry;
    entries[entry + HASH] = hash;
    entries[entry + LENGTH] = 2 * (to - from) + (typeof value === 'number' ? 0 : 1);
    entries[entry + USE] = (this.clock & ~COST_MASK) | (32 - Math.clz32(Math.min(work, 2 ** 31)));
    if (typeof value === 'number') {
      DOUBLE[0] = value;
      entries[entry + VALUE] = HALVES[0];
      entries[entry + VALUE + 1] = HALVES[1];
    } else {
      entries[entry + VALUE] = this.boxed.push(value) - 1;
      this.boxedBytes += entries[entry + VALUE + 1] = (SLOT_BYTES + valueBytes) | 0;
    }
    for (let i = from; i < to; i++) entries[entry + KEY + i - from] = key[i];
    this.top = entry + KEY + to - from;
    this.clock = (this.clock + TICK) | 0;
    this.full = ++this.count === heads.length || this.isOverCapacity();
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
    let purged = 0;
    let boxed = this.boxed.length;
    for (let entry = mark; entry < this.top; entry = this.after(entry), purged++) {
      const slot = entries[entry + HASH] >>> this.shift;
      while (heads[slot] >= mark) heads[slot] = entries[heads[slot] + NEXT];
      boxed -= entries[entry + LENGTH] & 1;
      this.boxedBytes -= this.boxedBytesOf(entry);
    }
    this.context.statistics.purgedEntries += purged;
    this.count -= purged;
    if (boxed < this.boxed.length) this.boxed.length = boxed;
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
    const ceiling = Math.max(FLOOR_SHARE * this.ceiling, Math.min(this.ceiling, budget.ledger.allowance));
    if (budget.tight) this.capacity = Math.max(FLOOR_SHARE * this.ceiling, Math.min(this.capacity, 0.8 * this.bytes));
    else if (this.bytes > this.capacity) {
      const spare = (budget.room() - SPARE_SHARE * budget.memoryBytes) / 2;
      if (spare > FLOOR_SHARE * this.capacity) this.capacity = this.bytes + spare;
    }
    this.capacity = Math.min(this.capacity, ceiling);
    budget.tight = this.full = false;
    const mustEvict = this.isOverCapacity();
    const mustWiden = !mustEvict && this.count >= this.heads.length;
    if (mustWiden) budget.reserve(8 * this.heads.length);
    if (!mustEvict && !mustWiden) return;
    yield* (this.maintenance = this.rebuild(mustEvict));
    this.maintenance = undefined;
  }

  /** The best of the entries that were made before the branch at this depth opened, or of all if none is open there. */
  *save(depth: number, bytes: number): Steps<SavedCache> {
    if (this.maintenance !== undefined) yield* this.maintenance;
    const end = depth < this.marks.size ? this.marks.items[depth] : this.top;
    const least = this.bytes > bytes ? yield* this.leastClassWithin(bytes, end) : 0;
    const [kept, boxed] = [new IntList(Math.ceil(Math.min(end, bytes / 4))), [] as T[]];
    for (let entry = FIRST_ENTRY; entry < end; entry = this.after(entry)) {
      if (least > 0 && this.classOf(entry) < least) continue;
      kept.append(this.entries, entry, this.after(entry));
      if ((this.entries[entry + LENGTH] & 1) !== 0) boxed.push(this.boxed[this.entries[entry + VALUE]]);
    }
    return { layout: LAYOUT, entries: kept.view(), boxed };
  }

  /** No purge removes these entries. */
  *load({ layout, entries, boxed }: SavedCache, revive: (value: unknown) => T): Steps {
    for (let entry = 0, next, unboxed = 0; layout === LAYOUT && entry < entries.length; entry = next) {
      next = entry + KEY + (entries[entry + LENGTH] >> 1);
      const value = (entries[entry + LENGTH] & 1) === 0 ? (doubleOf(entries, entry) as T) : revive(boxed[unboxed++]);
      const work = 2 ** ((entries[entry + USE] & COST_MASK) - 1);
      this.store(
        entries,
        entry + KEY,
        next,
        entries[entry + HASH],
        value,
        entries[entry + VALUE + 1] - SLOT_BYTES,
        work,
      );
      this.context.statistics.restoredEntries++;
      if (this.full) yield* this.maintain();
      if (this.context.budget.spend(10)) yield;
    }
    this.marks.view().fill(this.top);
  }

  /** Hands all its memory back, unless its entries are just being moved. */
  clear(): void {
    if (this.maintenance !== undefined) return;
    this.context.statistics.evictedEntries += this.count;
    this.entries = new Int32Array(4096);
    this.heads = new Int32Array(256);
    this.shift = 24;
    this.count = this.boxed.length = this.boxedBytes = 0;
    this.marks.view().fill((this.top = FIRST_ENTRY));
    this.capacity = FLOOR_SHARE * this.ceiling;
  }

  private isOverCapacity(): boolean {
    return this.bytes > this.capacity || this.top > 0.9 * MAX_WORDS || this.boxed.length >= MAX_BOXED;
  }

  private boxedBytesOf(entry: number): number {
    return (this.entries[entry + LENGTH] & 1) === 0 ? 0 : this.entries[entry + VALUE + 1];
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

  private *rebuild(evicts: boolean): Steps {
    const room = KEPT_SHARE * Math.min(this.capacity, this.bytes);
    if (evicts) yield* this.compact(yield* this.leastClassWithin(room, this.top));
    yield* this.rehash((evicts ? 1 : 2) * this.heads.length);
  }

  /** The lowest class that fits into this room together with all higher ones, among the entries before `end`. */
  private *leastClassWithin(room: number, end: number): Steps<number> {
    const bytesByClass = new Float64Array(2 * MERIT_RANGE * CLASSES_PER_BIT);
    for (let entry = FIRST_ENTRY, next; entry < end; entry = next) {
      next = this.after(entry);
      if ((entry ^ next) >= WORDS_PER_STEP) yield;
      bytesByClass[this.classOf(entry)] += this.bytesOf(entry);
    }
    let least = bytesByClass.length;
    while (least > 0 && (room -= bytesByClass[least - 1]) >= 0) least--;
    return least;
  }

  /**
   * An entry's merit is the work that it saves for each of its bytes, over the time for which it has been idle: the longer
   * that is, the less likely is a hit.
   */
  private classOf(entry: number): number {
    const use = this.entries[entry + USE];
    const idle = 1 + (((this.clock | COST_MASK) - use) >>> COST_BITS);
    return ((MERIT_RANGE + (use & COST_MASK) - Math.log2(this.bytesOf(entry) * idle)) * CLASSES_PER_BIT) | 0;
  }

  private bytesOf(entry: number): number {
    return 4 * (this.after(entry) - entry) + SLOT_BYTES + this.boxedBytesOf(entry);
  }

  /** Keeps the entries of this class or a higher one. */
  private *compact(least: number): Steps {
    const { entries, boxed, marks, count } = this;
    let top = FIRST_ENTRY;
    let keptBoxed = 0;
    let depth = 0;
    for (let entry = FIRST_ENTRY, next; entry < this.top; entry = next) {
      next = this.after(entry);
      if ((entry ^ next) >= WORDS_PER_STEP) yield;
      for (; depth < marks.size && marks.items[depth] <= entry; depth++) marks.items[depth] = top;
      if (this.classOf(entry) < least) {
        this.count--;
        this.boxedBytes -= this.boxedBytesOf(entry);
        continue;
      }
      for (let i = 0; i < next - entry; i++) entries[top + i] = entries[entry + i];
      if ((entries[top + LENGTH] & 1) !== 0) {
        boxed[keptBoxed] = boxed[entries[top + VALUE]];
        entries[top + VALUE] = keptBoxed++;
      }
      top += next - entry;
    }
    for (; depth < marks.size; depth++) marks.items[depth] = top;
    this.context.statistics.evictedEntries += count - this.count;
    boxed.length = keptBoxed;
    this.top = top;
  }
}

function doubleOf(entries: Int32Array, entry: number): number {
  HALVES[0] = entries[entry + VALUE];
  HALVES[1] = entries[entry + VALUE + 1];
  return DOUBLE[0];
}
