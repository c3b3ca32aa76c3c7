import { lowestBit } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
import type { Network } from './network.js';

// What a look at a cover finds.
const SATISFIED = 0;
const BROKEN = 1;
const ONE_MEMBER = 2;
const UNDECIDED = 3;

/** Forward checking (Haralick and Elliott, 1980) on planes, 32 groups at a time. A group with one value left is assigned. */
export class ForwardChecker {
  /** A stack of states, from the initial one on. */
  readonly states: Int32Array;
  /** The groups that are not assigned, among those that the last propagation began with. */
  readonly open: Int32Array;
  /** The covers that are not satisfied, among those that it began with. */
  readonly live: Int32Array;
  /** After a look at a cover: the open groups that can satisfy it. */
  readonly members: Int32Array;

  constructor(
    private readonly network: Network,

    private readonly budget: Budget,
  ) {
    // A group is decided once for its class, and once for its value. Two more states are for making a job.
    this.states = new Int32Array((2 * network.groups + 4) * network.initial.length);
    this.states.set(network.initial);
    this.open = new Int32Array(network.words);
    this.members = new Int32Array(network.words);
    this.live = new Int32Array((network.coverCount + 31) >> 5);
  }

  /** Makes the next state: this one, with a group taken out of some planes. */
  branch(state: number, group: number, excluded: number): number {
    const { states } = this;
    const size = this.network.initial.length;
    for (let at = state; at < state + size; at++) states[at + size] = states[at];
    this.exclude(state + size, group, excluded);
    this.budget.work += 15 + (size >> 1);
    return state + size;
  }

  /** Of the groups and then the covers at `sets[from]`. Says whether each group keeps a value. */
  propagate(state: number, sets: Int32Array, from: number): boolean {
    const { open, live } = this;
    for (let word = 0; word < open.length; word++) open[word] = sets[from + word];
    for (let word = 0; word < live.length; word++) live[word] = sets[from + open.length + word];
    for (;;) {
      if (!this.assignSingles(state)) return false;
      const verdict = live.length === 0 ? SATISFIED : this.enforceCovers(state);
      if (verdict !== ONE_MEMBER) return verdict !== BROKEN;
    }
  }

  lookAt(state: number, cover: number): number {
    const { states, open, members } = this;
    const { items } = this.network.covers;
    const starts = this.network.coverStarts.items;
    for (let word = 0; word < members.length; word++) members[word] = 0;
    for (let k = starts[cover]; k < starts[cover + 1]; k += 3)
      members[items[k + 1]] |= states[state + items[k]] & items[k + 2];
    this.budget.work += 4 + starts[cover + 1] - starts[cover];
    let verdict = BROKEN;
    for (let word = 0; word < members.length; word++) {
      const bits = members[word];
      // A live cover has no member in another component, so one that is not open is assigned.
      if ((bits & ~open[word]) !== 0) return SATISFIED;
      if (bits !== 0) verdict = verdict === BROKEN && (bits & (bits - 1)) === 0 ? ONE_MEMBER : UNDECIDED;
    }
    return verdict;
  }

  private assignSingles(state: number): boolean {
    const { states, open, network } = this;
    const { planes, words, conflictStarts } = network;
    const conflicts = network.conflicts.items;
    const end = state + planes * words;
    let work = 0;
    // It goes round the words until all have been seen without a change.
    for (let word = 0, quiet = 0; quiet < words; word = word + 1 === words ? 0 : word + 1) {
      quiet++;
      if (open[word] === 0) continue;
      let some = 0;
      let several = 0;
      for (let at = state + word; at < end; at += words) {
        several |= some & states[at];
        some |= states[at];
      }
      work += planes;
      let singles = open[word] & ~several;
      if (singles === 0) continue;
      if ((singles & ~some) === 0) {
        quiet = 0;
        open[word] ^= singles;
        for (let plane = 0, at = state + word; plane < planes && singles !== 0; plane++, at += words) {
          for (let bits; (bits = states[at] & singles) !== 0; singles ^= bits & -bits) {
            const value = (32 * word + lowestBit(bits)) * planes + plane;
            const last = conflictStarts[value + 1];
            for (let k = conflictStarts[value]; k < last; k += 2) states[state + conflicts[k]] &= ~conflicts[k + 1];
            work += 2 + ((last - conflictStarts[value]) >> 1);
          }
        }
      }
      if (singles === 0) continue;
      this.budget.work += work >> 1;
      return false;
    }
    this.budget.work += work >> 1;
    return true;
  }

  /** ONE_MEMBER if a group lost values, since it alone can satisfy a cover. */
  private enforceCovers(state: number): number {
    const { live } = this;
    let result = SATISFIED;
    for (let word = 0; word < live.length; word++) {
      for (let bits = live[word]; bits !== 0; bits &= bits - 1) {
        const cover = 32 * word + lowestBit(bits);
        const verdict = this.lookAt(state, cover);
        if (verdict === BROKEN) return BROKEN;
        if (verdict === UNDECIDED) continue;
        live[word] ^= bits & -bits;
        if (verdict === SATISFIED) continue;
        this.confineMember(state, cover);
        result = ONE_MEMBER;
      }
    }
    return result;
  }

  private confineMember(state: number, cover: number): void {
    const { members, network } = this;
    const { items } = network.covers;
    const starts = network.coverStarts.items;
    let word = 0;
    while (members[word] === 0) word++;
    const group = 32 * word + lowestBit(members[word]);
    let excluded = -1 >>> (32 - network.planes);
    for (let k = starts[cover]; k < starts[cover + 1]; k += 3)
      if (items[k + 1] === word && (items[k + 2] & members[word]) !== 0) excluded &= ~(1 << (items[k] / network.words));
    this.exclude(state, group, excluded);
  }

  private exclude(state: number, group: number, planes: number): void {
    const { states } = this;
    const { words } = this.network;
    for (; planes !== 0; planes &= planes - 1)
      states[state + lowestBit(planes) * words + (group >> 5)] &= ~(1 << group);
  }
}
