import { hashOf } from '../../base/bits.js';
import type { Budget, Steps } from '../../base/budget.js';
import { scramble } from '../../base/random.js';
import { DEAD, place, type Bits, type Move } from './fields.js';

/** The distinct states in which a subtree is entered. Each is a key of some words, which holds a code for each field. */
export interface States {
  readonly count: number;
  readonly words: number;
  readonly keys: Int32Array;
}

/** By twice a state plus a value, from `at` on: the state in which that enters a subtree, or DEAD. */
export interface Edges {
  readonly items: Int32Array;
  readonly at: number;
}

/** The one state of a subtree that depends on nothing above it. */
export const START: States = { count: 1, words: 1, keys: new Int32Array(1) };

/** Small tables share a block, since a typed array of their own would be most of their size. */
const BLOCK_WORDS = 2 ** 14;
/** Where the keys have at most this many times as many values as there may be states, a key is its own slot. */
const DENSE = 8;
const STATES_PER_PAUSE = 2 ** 12;

/** Takes states down a level, and merges those whose keys become equal. */
export class Stepper {
  /** The words that edges have taken so far. */
  edgeWords = 0;
  private block = new Int32Array(0);
  private blockTop = 0;
  private readonly spareKeys: Int32Array[] = [];
  /** By slot: a state plus one, or 0. */
  private slots = new Int32Array(64);

  // The step in hand.
  private keys: Int32Array = START.keys;
  private count = 0;
  private slotMask = 0;
  private dense = false;

  constructor(private readonly budget: Budget) {}

  /** All 0, or a copy of the given ones. */
  edgesFor({ count }: States, copied?: Edges): Edges {
    if (this.blockTop + 2 * count > this.block.length) {
      this.block = new Int32Array(Math.max(2 * count, Math.min(BLOCK_WORDS, 16 + this.edgeWords)));
      this.blockTop = 0;
    }
    const edges = { items: this.block, at: this.blockTop };
    this.blockTop += 2 * count;
    this.edgeWords += 2 * count;
    if (copied !== undefined)
      for (let i = 0; i < 2 * count; i++) edges.items[edges.at + i] = copied.items[copied.at + i];
    return edges;
  }

  /** Marks the edges on which this field becomes false. */
  kill({ count, words, keys }: States, { word, shift, mask, codes }: Move, { items, at }: Edges): void {
    if (!codes.includes(DEAD)) return;
    for (let state = 0; state < count; state++) {
      const code = 2 * ((keys[state * words + word] >>> shift) & mask);
      items[at + 2 * state] |= codes[code] >> 31;
      items[at + 2 * state + 1] |= codes[code + 1] >> 31;
    }
    this.budget.work += count;
  }

  /** The states of a subtree that has these staying and moved fields. Each edge that is not dead is pointed at its own. */
  *step(from: States, staying: readonly Bits[], moves: readonly Move[], edges: Edges): Steps<States> {
    const kept = [0];
    for (const { word, shift, mask } of staying) {
      while (kept.length <= word) kept.push(0);
      kept[word] |= mask << shift;
    }
    const used = place(moves, kept);
    const words = used.length;
    while (kept.length < words) kept.push(0);
    let most = 0;
    for (let i = edges.at; i < edges.at + 2 * from.count; i++) most += 1 + (edges.items[i] >> 31);
    this.begin(used, most);
    for (let state = 0; state < from.count; state += STATES_PER_PAUSE) {
      const end = Math.min(from.count, state + STATES_PER_PAUSE);
      this.follow(from, state, end, kept, moves, edges);
      if (this.budget.spend(2 * (end - state) * ((this.dense ? 3 : 8) + words + moves.length))) yield;
    }
    return { count: this.count, words, keys: this.keys };
  }

  /** The keys will not be read again. */
  release({ keys }: States): void {
    if (keys !== START.keys) this.spareKeys.push(keys);
  }

  private begin(used: readonly number[], most: number): void {
    this.dense = used.length === 1 && used[0] >= 0 && used[0] < DENSE * most;
    const slots = this.dense ? used[0] + 1 : 2 ** (33 - Math.clz32(most));
    if (slots > this.slots.length) this.slots = new Int32Array(2 * slots);
    else this.slots.fill(0, 0, slots);
    this.slotMask = slots - 1;
    this.count = 0;
    const length = (most + 1) * used.length;
    const spare = this.spareKeys.pop();
    this.keys = spare !== undefined && spare.length >= length ? spare : new Int32Array(2 * length);
  }

  /** Each key is built in the place of the next new state, and stays there unless an earlier one is the same. */
  private follow(
    from: States,
    first: number,
    end: number,
    kept: readonly number[],
    moves: readonly Move[],
    { items, at }: Edges,
  ): void {
    const { keys, slots, slotMask, dense } = this;
    const oldKeys = from.keys;
    const words = kept.length;
    const copied = Math.min(words, from.words);
    let { count } = this;
    for (let edge = 2 * first; edge < 2 * end; edge++) {
      if (items[at + edge] === DEAD) continue;
      const old = (edge >> 1) * from.words;
      const key = count * words;
      for (let w = 0; w < words; w++) keys[key + w] = w < copied ? oldKeys[old + w] & kept[w] : 0;
      for (let i = 0; i < moves.length; i++) {
        const { field, word, shift, mask, codes } = moves[i];
        keys[key + field.word] |= codes[2 * ((oldKeys[old + word] >>> shift) & mask) + (edge & 1)] << field.shift;
      }
      let slot = dense ? keys[key] : scramble(hashOf(keys, key, key + words)) & slotMask;
      for (; !dense && slots[slot] !== 0; slot = (slot + 1) & slotMask) {
        const other = (slots[slot] - 1) * words;
        let w = 0;
        while (w < words && keys[other + w] === keys[key + w]) w++;
        if (w === words) break;
      }
      if (slots[slot] === 0) slots[slot] = ++count;
      items[at + edge] = slots[slot] - 1;
    }
    this.count = count;
  }
}
