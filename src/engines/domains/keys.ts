import { IntList } from '../../base/int-list.js';
import type { Classes } from './classes.js';
import type { Network } from './network.js';

/**
 * A stack of cache keys, all of one length: the planes of a component, and its live covers. In a colouring the planes
 * are sorted where no weight or class tells them apart, so that a key sees through a renaming of the colours.
 */
export class PlaneKeys extends IntList {
  readonly length: number;
  /** By place in the key: a plane, and what it is sorted by. */
  private readonly order: Int32Array;
  private readonly ranks: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly classes: Classes<unknown>,
    private readonly states: Int32Array,
    private readonly symmetric: boolean,
  ) {
    super();
    this.length = network.initial.length + ((network.coverCount + 31) >> 5);
    this.order = new Int32Array(network.planes);
    this.ranks = new Int32Array(network.planes);
  }

  /** Of the groups and then the covers at `sets[from]`. */
  pushKeyOf(state: number, sets: Int32Array, from: number): void {
    const { states, order, length } = this;
    const { words, planes, irregular } = this.network;
    const { weighted, mixed } = this.classes;
    const items = this.reserve(length);
    let distinct = this.symmetric ? 0 : 1;
    for (let word = 0; word < words; word++)
      distinct |= sets[from + word] & (irregular[word] | weighted[word] | mixed[word]);
    for (let i = planes * words, k = from + words; i < length; i++, k++) distinct |= items[this.size + i] = sets[k];
    if (distinct === 0) this.sortPlanes(state, sets, from);
    for (let place = 0, at = this.size; place < planes; place++) {
      const plane = state + (distinct === 0 ? order[place] : place) * words;
      for (let word = 0; word < words; word++) items[at++] = states[plane + word] & sets[from + word];
    }
    this.size += length;
  }

  /** By a hash, since any order is sound. */
  private sortPlanes(state: number, sets: Int32Array, from: number): void {
    const { states, order, ranks } = this;
    const { words, planes } = this.network;
    for (let plane = 0, at = state; plane < planes; plane++) {
      let rank = 0;
      for (let word = 0; word < words; word++) rank = Math.imul(rank, 0x9e3779b1) ^ (states[at++] & sets[from + word]);
      let place = plane;
      for (; place > 0 && ranks[place - 1] > rank; place--) {
        ranks[place] = ranks[place - 1];
        order[place] = order[place - 1];
      }
      ranks[place] = rank;
      order[place] = plane;
    }
  }
}
