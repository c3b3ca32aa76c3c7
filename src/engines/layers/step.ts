import type { Budget } from '../../base/budget.js';
import { weightOfLiteral, type Algebra } from '../../values/algebra.js';
import { DEAD, type Level } from './automaton.js';
import { Multisets } from './multisets.js';

/** A state is the multiset of the layers' items. Its value is the weight of all assignments so far that lead to it. */
export interface States<T> {
  readonly multisets: Multisets;
  readonly values: T[];
}

/** Takes states over one choice. Of several layers with the same item, it matters only how many are chosen. */
export class Step<T> implements States<T> {
  readonly multisets: Multisets;
  readonly values: T[] = [];
  /** By kind, by a number of layers, and by how many of those are chosen: the weight of all ways to do that. */
  private readonly ways: T[][][] = [];
  private readonly successor: Int32Array;
  private readonly factors: T[] = [];
  private readonly mostChosen: number;
  private state: Int32Array = new Int32Array(0);
  private at = 0;
  private value: T;

  constructor(
    private readonly level: Level,
    /** By layer. A kind is the number of a layer that has it. */
    private readonly literals: Int32Array,
    isExclusive: boolean,
    private readonly algebra: Algebra<T>,
    private readonly budget: Budget,
  ) {
    this.multisets = new Multisets(literals.length);
    this.successor = new Int32Array(literals.length);
    this.mostChosen = isExclusive ? 1 : literals.length;
    this.value = algebra.one;
  }

  /** Says no, and does nothing, if the state might have more successors than this. */
  take({ multisets, values }: States<T>, index: number, mostSuccessors: number): boolean {
    const { offers, moves } = this.level;
    const { length } = this.successor;
    const state = (this.state = multisets.members.items);
    const at = (this.at = index * length);
    let offered = 0;
    let successors = 1;
    for (let i = at, run = 1; i < at + length; i++, run++) {
      offered |= offers[state[i]];
      if (i + 1 < at + length && state[i + 1] === state[i]) continue;
      if (moves[2 * state[i]] !== DEAD && moves[2 * state[i] + 1] !== DEAD) successors *= run + 1;
      run = 0;
    }
    this.budget.work += 5 + length;
    // Some choice has no layer left.
    if (offered !== -1) return true;
    if (this.mostChosen > 1 && successors > mostSuccessors) return false;
    this.value = values[index];
    this.choose(0, 0, this.algebra.one);
    return true;
  }

  /** Goes on from a position of the state, before which so many layers are chosen, with this weight. */
  private choose(from: number, chosen: number, weight: T): void {
    const { state, at, successor } = this;
    if (from === successor.length) return chosen === 0 ? undefined : this.arrive(this.times(weight, this.value));
    const item = state[at + from];
    let to = from + 1;
    while (to < successor.length && state[at + to] === item) to++;
    const low = this.level.moves[2 * item];
    const high = this.level.moves[2 * item + 1];
    const ways = this.waysOf(this.level.kinds[item], to - from);
    const most = high === DEAD ? 0 : Math.min(to - from, this.mostChosen - chosen);
    this.budget.work += 3;
    for (let count = low === DEAD ? to - from : 0; count <= most; count++) {
      for (let i = from; i < to; i++) successor[i] = i < from + count ? high : low;
      this.choose(to, chosen + count, this.times(weight, ways[count]));
    }
  }

  private arrive(value: T): void {
    const { values, algebra } = this;
    const index = this.multisets.numberOf(this.successor);
    values[index] = index === values.length ? value : algebra.sum(0, values[index], value);
    this.budget.work += 20 + 2 * this.successor.length;
  }

  /** By Pascal's rule. */
  private waysOf(kind: number, layers: number): readonly T[] {
    const { algebra } = this;
    const rows = (this.ways[kind] ??= [[algebra.one]]);
    while (rows.length <= layers) {
      const [unchosen, chosen] = [1, 0].map((sign) => weightOfLiteral(this.literals[kind] ^ sign, this.algebra));
      const above = rows[rows.length - 1];
      const row = above.map((ways) => this.times(ways, unchosen));
      above.slice(0, this.mostChosen).forEach((ways, count) => {
        const term = this.times(ways, chosen);
        row[count + 1] = count + 1 === row.length ? term : algebra.sum(0, row[count + 1], term);
      });
      this.budget.work += 50 + 20 * rows[rows.push(row) - 1].length;
    }
    return rows[layers];
  }

  private times(a: T, b: T): T {
    const { factors, algebra } = this;
    if (a === algebra.one || b === algebra.one) return a === algebra.one ? b : a;
    factors[0] = a;
    factors[1] = b;
    this.budget.work += 4;
    return algebra.product(factors, 0, 2);
  }
}
