import { IntList } from '../../base/int-list.js';
import { BODY, CLAUSE_COUNT, VARIABLE_COUNT } from './components.js';

/**
 * A stack of cache keys. A key is a component's variables and its live clauses that have lost a literal: the clauses
 * that lie wholly among the variables follow from those, and blocking any of them leaves the value as it is.
 *
 * Layout: the length of the first set in words, the first set, the second set.
 */
export class Keys extends IntList {
  private readonly shortened = new IntList();

  pushKeyOf(stack: Int32Array, component: number): void {
    const from = component + BODY;
    const middle = from + stack[component + VARIABLE_COUNT];
    const to = middle + stack[component + CLAUSE_COUNT];
    const start = this.size++;
    this.reserve(2 * (to - from) + 4);
    this.pushSet(stack, from, middle);
    this.items[start] = this.size - start;

    const shortened = this.shortened.reserve(to - middle + 1);
    let count = 0;
    for (let i = middle; i < to; i++) {
      shortened[count] = stack[i] >> 1;
      count += stack[i] & 1;
    }
    if (count > 0) this.pushSet(shortened, 0, count);
  }

  /** Ascending integers, as a bit set or as gaps of seven bits a byte, whichever is likely shorter. */
  private pushSet(members: Int32Array, from: number, to: number): void {
    const { items } = this;
    const first = members[from];
    const words = ((members[to - 1] - first) >> 5) + 1;
    const dense = 3 * words <= to - from + 2;
    let at = this.size;
    items[at++] = 2 * first + (dense ? 1 : 0);
    if (dense) {
      for (let i = 0; i < words; i++) items[at + i] = 0;
      for (let i = from; i < to; i++) items[at + ((members[i] - first) >> 5)] |= 1 << (members[i] - first);
      this.size = at + words;
      return;
    }
    let word = 0;
    let shift = 0;
    for (let i = from + 1; i < to; i++) {
      for (let gap = members[i] - members[i - 1]; gap !== 0; gap >>= 7) {
        word |= (gap > 127 ? (gap & 127) | 128 : gap) << shift;
        if ((shift += 8) < 32) continue;
        items[at++] = word;
        word = shift = 0;
      }
    }
    if (shift > 0) items[at++] = word;
    this.size = at;
  }
}
