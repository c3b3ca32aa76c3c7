import { reserveMemory } from '../base/budget.js';
import { Random } from '../base/random.js';

// A slot of the table. It is empty while it has no holder.
const LOW = 0;
const HIGH = 1;
const ID = 2;
const HOLDERS = 3;
const SLOT = 4;

/**
 * The number that a clause has in the proof, by its literals in any order. So the propagator stores no numbers. Clauses are told
 * apart by 64 bits of hash: were two ever to collide, the proof would be rejected, and the count would still be right.
 */
export class ClauseIds {
  /** By literal: two random words. */
  private readonly words: Int32Array;
  private slots = new Int32Array(SLOT * 2 ** 4);
  private count = 0;
  /** The hash of the clause in hand. */
  private low = 0;
  private high = 0;

  constructor(variables: number) {
    const random = new Random(1);
    this.words = new Int32Array(4 * variables + 4).map(() => random.word());
  }

  /** Gives 0 if it has none. */
  find(literals: ArrayLike<number>, from = 0, to = literals.length): number {
    return this.slots[this.locate(literals, from, to) + ID];
  }

  /** One more holder has the clause. If it had none, `write` gives its number. */
  hold(literals: ArrayLike<number>, write: () => number): number {
    const id = this.find(literals) || write();
    if (2 * SLOT * this.count >= this.slots.length) this.grow();
    const [slot, { slots }] = [this.locate(literals, 0, literals.length), this];
    if (slots[slot + HOLDERS]++ === 0) this.count++;
    [slots[slot + LOW], slots[slot + HIGH], slots[slot + ID]] = [this.low, this.high, id];
    return id;
  }

  /** One holder has dropped the clause. Gives its number if that was the last, and else 0. */
  release(literals: ArrayLike<number>, from: number, to: number): number {
    const { slots } = this;
    const slot = this.locate(literals, from, to);
    const id = slots[slot + ID];
    if (--slots[slot + HOLDERS] > 0) return 0;
    this.count--;
    slots.fill(0, slot, slot + SLOT);
    // The slots that follow may have been reached by way of this one.
    for (let next = this.after(slot); slots[next + HOLDERS] !== 0; next = this.after(next)) this.reinsert(slots, next);
    return id;
  }

  private locate(literals: ArrayLike<number>, from: number, to: number): number {
    const { words } = this;
    let [low, high] = [0, 0];
    for (let i = from; i < to; i++) {
      low ^= words[2 * literals[i]];
      high ^= words[2 * literals[i] + 1];
    }
    return this.slotOf((this.low = low), (this.high = high));
  }

  private slotOf(low: number, high: number): number {
    const { slots } = this;
    let slot = (low * SLOT) & (slots.length - 1);
    while (slots[slot + HOLDERS] !== 0 && (slots[slot + LOW] !== low || slots[slot + HIGH] !== high))
      slot = this.after(slot);
    return slot;
  }

  private after(slot: number): number {
    return (slot + SLOT) & (this.slots.length - 1);
  }

  private reinsert(from: Int32Array, slot: number): void {
    const target = this.slotOf(from[slot + LOW], from[slot + HIGH]);
    if (from === this.slots && target === slot) return;
    for (let i = 0; i < SLOT; i++) [this.slots[target + i], from[slot + i]] = [from[slot + i], 0];
  }

  private grow(): void {
    const old = this.slots;
    reserveMemory(2 * old.byteLength);
    this.slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += SLOT) if (old[slot + HOLDERS] !== 0) this.reinsert(old, slot);
  }
}
