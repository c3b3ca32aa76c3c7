import { lowestBit } from '../base/bits.js';

/** A set of numbers as pairs, in any order: the index of a word of 32 bits, and those bits. No index stands twice. */
export type BitSet = readonly number[];

export function setOf(member: number): BitSet {
  return [member >> 5, 1 << member];
}

/** The members must come in ascending order. */
export function append(set: number[], member: number): void {
  if (set.at(-2) === member >> 5) set[set.length - 1] |= 1 << member;
  else set.push(...setOf(member));
}

export function membersOf(set: BitSet): number[] {
  const members: number[] = [];
  for (let i = 0; i < set.length; i += 2)
    for (let bits = set[i + 1]; bits !== 0; bits &= bits - 1) members.push(32 * set[i] + lowestBit(bits));
  return members;
}

/** Operations on sets of numbers up to some largest one. Each takes time only for the words that its sets have. */
export class Sets {
  /** All 0 between two operations. */
  private readonly words: Int32Array;

  constructor(largest: number) {
    this.words = new Int32Array((largest >> 5) + 1);
  }

  /** `onShared` hears of a member that is in two of the sets. */
  union(sets: readonly BitSet[], onShared?: (member: number) => void): BitSet {
    const [{ words }, union] = [this, [] as number[]];
    for (const set of sets) {
      for (let i = 0; i < set.length; i += 2) {
        const shared = words[set[i]] & set[i + 1];
        if (shared !== 0) onShared?.(32 * set[i] + lowestBit(shared));
        if (words[set[i]] === 0) union.push(set[i], 0);
        words[set[i]] |= set[i + 1];
      }
    }
    for (let i = 0; i < union.length; i += 2) {
      union[i + 1] = words[union[i]];
      words[union[i]] = 0;
    }
    return union;
  }

  intersection(a: BitSet, b: BitSet): BitSet {
    return this.filter(a, b, 0);
  }

  difference(a: BitSet, b: BitSet): BitSet {
    return this.filter(a, b, ~0);
  }

  private filter(a: BitSet, b: BitSet, flip: number): BitSet {
    const [{ words }, kept] = [this, [] as number[]];
    for (let i = 0; i < b.length; i += 2) words[b[i]] = b[i + 1];
    for (let i = 0; i < a.length; i += 2) {
      const bits = a[i + 1] & (words[a[i]] ^ flip);
      if (bits !== 0) kept.push(a[i], bits);
    }
    for (let i = 0; i < b.length; i += 2) words[b[i]] = 0;
    return kept;
  }
}
