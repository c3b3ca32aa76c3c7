import { lowestBit, popcount } from '../../base/bits.js';
import { IntList } from '../../base/int-list.js';
import type { Algebra } from '../../values/algebra.js';
import type { Network } from './network.js';

/** The values of a group that agree on its shown variables are one class, and count once. */
export class Classes<T> {
  /** Sets of groups: with a shown variable; with a class that does not weigh one; with several classes, one of several values. */
  readonly shown: Int32Array;
  readonly weighted: Int32Array;
  readonly mixed: Int32Array;
  /** By group and plane: the planes of its class, and the weight of that. */
  readonly planes: Int32Array;
  private readonly weights: T[] = [];

  constructor(
    private readonly network: Network,
    private readonly algebra: Algebra<T>,
    isWeighted: (literal: number) => boolean,
  ) {
    const { groups, words, planes } = network;
    [this.shown, this.weighted, this.mixed] = [0, 1, 2].map(() => new Int32Array(words));
    this.planes = new Int32Array(groups * planes);
    const [list, none] = [new IntList(), new IntList()];
    for (let group = 0; group < groups; group++) {
      const domain = network.planesOf(group, -1);
      const literals = Array.from({ length: planes }, (_, plane) => network.shownLiterals(group, plane));
      const names = literals.map(String);
      literals.forEach((own, plane) => {
        list.size = 0;
        list.append(own.filter(isWeighted));
        this.weights.push(list.size === 0 ? algebra.one : algebra.assignment(list, none));
        const same = names.reduce((set, name, other) => (name === names[plane] ? set | (1 << other) : set), 0) & domain;
        this.planes[group * planes + plane] = same;
        if (own.length > 0) this.shown[group >> 5] |= 1 << group;
        if (list.size > 0) this.weighted[group >> 5] |= 1 << group;
        if (own.length > 0 && popcount(same) > 1) this.mixed[group >> 5] |= 1 << group;
      });
    }
  }

  /** The part of a domain that is in the class of its first value. */
  firstIn(group: number, domain: number): number {
    return this.planes[group * this.network.planes + lowestBit(domain)] & domain;
  }

  countIn(group: number, domain: number): number {
    let count = 0;
    for (; domain !== 0; domain ^= this.firstIn(group, domain)) count++;
    return count;
  }

  /** The sum over the classes in a domain that is not empty. */
  weigh(group: number, domain: number): T {
    const first = group * this.network.planes;
    let sum = this.weights[first + lowestBit(domain)];
    while ((domain ^= this.firstIn(group, domain)) !== 0)
      sum = this.algebra.sum(0, sum, this.weights[first + lowestBit(domain)]);
    return sum;
  }
}
