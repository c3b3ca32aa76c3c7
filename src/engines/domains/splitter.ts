import { lowestBit, popcount } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import type { Classes } from './classes.js';
import type { ForwardChecker } from './forward-check.js';
import type { Network } from './network.js';

// A component is a record on one stack: this header, the set of its groups, that of its live covers, and that of its
// pending groups, which may still end in several classes. Its value covers the shown variables of those alone.
export const HAS_PENDING = 0;
export const SETS = 1;

/** What counts towards a group's degree, beside 1 for a neighbour: that the neighbour has two values left, and a cover. */
const TIGHT_NEIGHBOUR = 2;
const COVER = 0.3;

/** Splits what a propagation has left of a component. */
export class Splitter {
  readonly stack = new IntList();
  readonly recordSize: number;
  /** After a split: the groups that were pending, and are now in one class or free of all others. */
  readonly settled: IntList;
  /** After a split, by group that is open or settled. */
  readonly domains: Int32Array;
  /** By open group: how much it is constrained, and those that it still has a constraint with. */
  readonly degrees: Float64Array;
  private readonly reach: Int32Array;
  private readonly pending: Int32Array;
  /** The groups with at most two values. */
  private readonly tight: Int32Array;
  private readonly unreached: Int32Array;
  private readonly queue: Int32Array;
  /** By live cover: one of its groups. */
  private readonly anchors: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly classes: Classes<unknown>,
    private readonly checker: ForwardChecker,
    private readonly budget: Budget,
  ) {
    const { groups, words, coverCount } = network;
    this.recordSize = SETS + 2 * words + checker.live.length;
    this.settled = new IntList(groups);
    this.domains = new Int32Array(groups);
    this.reach = new Int32Array(groups * words);
    this.degrees = new Float64Array(groups);
    this.pending = new Int32Array(words);
    this.tight = new Int32Array(words);
    this.unreached = new Int32Array(words);
    this.queue = new Int32Array(groups);
    this.anchors = new Int32Array(coverCount);
  }

  /** The record of the whole network. */
  whole(): Int32Array {
    const { network } = this;
    const firstOf = (count: number): number[] =>
      Array.from({ length: (count + 31) >> 5 }, (_, word) => -1 >>> Math.max(0, 32 * word + 32 - count));
    return Int32Array.from([1, ...firstOf(network.groups), ...firstOf(network.coverCount), ...this.classes.shown]);
  }

  split(state: number, component: number): void {
    const { unreached, checker } = this;
    this.readDomains(state, component);
    this.followConflicts(state);
    if (checker.live.length > 0) this.followCovers(state);
    for (let word = 0; word < unreached.length; word++) unreached[word] = checker.open[word];
    for (let word = 0; word < unreached.length; word++)
      while (unreached[word] !== 0) this.pushPart(32 * word + lowestBit(unreached[word]));
  }

  /** Also finds which groups are still pending. */
  private readDomains(state: number, component: number): void {
    const { domains, pending, settled, classes } = this;
    const { words, planes } = this.network;
    const { open, states } = this.checker;
    const before = component + this.recordSize - words;
    settled.size = 0;
    for (let word = 0; word < words; word++) {
      const wasPending = this.stack.items[before + word];
      const wanted = open[word] | (wasPending & classes.weighted[word]);
      pending[word] = wasPending & open[word];
      if (wanted === 0) continue;
      for (let bits = wanted; bits !== 0; bits &= bits - 1) domains[32 * word + lowestBit(bits)] = 0;
      let one = 0;
      let two = 0;
      let three = 0;
      for (let plane = 0, at = state + word; plane < planes; plane++, at += words) {
        three |= two & states[at];
        two |= one & states[at];
        one |= states[at];
        for (let bits = states[at] & wanted; bits !== 0; bits &= bits - 1)
          domains[32 * word + lowestBit(bits)] |= 1 << plane;
      }
      this.tight[word] = ~three;
      for (let bits = pending[word] & classes.mixed[word]; bits !== 0; bits &= bits - 1) {
        const group = 32 * word + lowestBit(bits);
        if (classes.firstIn(group, domains[group]) === domains[group]) pending[word] ^= bits & -bits;
      }
      for (let bits = wasPending & ~pending[word] & classes.weighted[word]; bits !== 0; bits &= bits - 1)
        settled.items[settled.size++] = 32 * word + lowestBit(bits);
    }
  }

  private followConflicts(state: number): void {
    const { domains, reach, degrees, tight } = this;
    const { words, neighbours, irregular } = this.network;
    const { open, states } = this.checker;
    let count = 0;
    for (let own = 0; own < words; own++) {
      for (let bits = open[own]; bits !== 0; bits &= bits - 1, count++) {
        const group = 32 * own + lowestBit(bits);
        const isRegular = (irregular[own] & (1 << group)) === 0;
        let degree = 0;
        for (let word = 0; word < words; word++) {
          let others = neighbours[group * words + word] & open[word];
          if (isRegular && others !== 0) {
            // Neighbours without a value in common cannot clash.
            let sharing = irregular[word];
            for (let rest = domains[group]; rest !== 0; rest &= rest - 1)
              sharing |= states[state + lowestBit(rest) * words + word];
            others &= sharing;
          }
          reach[group * words + word] = others;
          if (others !== 0) degree += popcount(others) + TIGHT_NEIGHBOUR * popcount(others & tight[word]);
        }
        degrees[group] = degree;
      }
    }
    this.budget.work += 10 + count * (4 + words);
  }

  private followCovers(state: number): void {
    const { checker, reach, degrees, anchors } = this;
    const { live, members } = checker;
    const { words } = this.network;
    for (let coverWord = 0; coverWord < live.length; coverWord++) {
      for (let covers = live[coverWord]; covers !== 0; covers &= covers - 1) {
        const cover = 32 * coverWord + lowestBit(covers);
        checker.lookAt(state, cover);
        let anchor = -1;
        for (let word = 0; word < words; word++) {
          for (let bits = members[word]; bits !== 0; bits &= bits - 1) {
            const group = 32 * word + lowestBit(bits);
            if (anchor < 0) anchor = anchors[cover] = group;
            reach[group * words + (anchor >> 5)] |= 1 << anchor;
            reach[anchor * words + word] |= 1 << group;
            degrees[group] += COVER;
          }
        }
      }
    }
  }

  /** Breadth-first from one group. */
  private pushPart(root: number): void {
    const { unreached, reach, queue, pending, stack, recordSize, settled } = this;
    const { words } = this.network;
    const items = stack.reserve(recordSize);
    const record = stack.size;
    for (let word = 0; word < words; word++) items[record + SETS + word] = unreached[word];
    unreached[root >> 5] ^= 1 << root;
    queue[0] = root;
    let size = 1;
    for (let head = 0; head < size; head++) {
      for (let word = 0, at = queue[head] * words; word < words; word++) {
        let bits = reach[at + word] & unreached[word];
        unreached[word] ^= bits;
        for (; bits !== 0; bits &= bits - 1) queue[size++] = 32 * word + lowestBit(bits);
      }
    }
    if (size === 1) {
      if ((pending[root >> 5] & (1 << root)) !== 0) settled.items[settled.size++] = root;
      return;
    }
    let anyPending = 0;
    for (let word = 0; word < words; word++) {
      const groups = (items[record + SETS + word] ^= unreached[word]);
      anyPending |= items[record + recordSize - words + word] = groups & pending[word];
    }
    items[record + HAS_PENDING] = anyPending;
    this.writeCovers(items, record + SETS);
    stack.size += recordSize;
  }

  private writeCovers(items: Int32Array, groups: number): void {
    const { anchors } = this;
    const { live } = this.checker;
    for (let word = 0; word < live.length; word++) {
      let own = 0;
      for (let bits = live[word]; bits !== 0; bits &= bits - 1) {
        const anchor = anchors[32 * word + lowestBit(bits)];
        if ((items[groups + (anchor >> 5)] & (1 << anchor)) !== 0) own |= bits & -bits;
      }
      items[groups + this.network.words + word] = own;
    }
  }
}
