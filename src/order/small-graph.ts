import { lowestBit, popcount } from '../base/bits.js';

export const MOST_VERTICES = 64;

/** A graph whose sets of vertices are two words, so that a min-degree order takes a few microseconds. */
export class SmallGraph {
  size = 0;
  /** By vertex: its neighbours, and itself. Once it is eliminated, that is its bag. */
  readonly low = new Int32Array(MOST_VERTICES);
  readonly high = new Int32Array(MOST_VERTICES);
  /** The vertices as they were eliminated. */
  readonly order = new Int32Array(MOST_VERTICES);
  /** How many were eliminated, and the entries of the tables on their bags. */
  eliminated = 0;
  entries = 0;
  private readonly sizes = new Int32Array(MOST_VERTICES);

  clear(size: number): void {
    this.size = size;
    for (let vertex = 0; vertex < size; vertex++) {
      this.low[vertex] = vertex < 32 ? 1 << vertex : 0;
      this.high[vertex] = vertex < 32 ? 0 : 1 << vertex;
    }
  }

  has(vertex: number, neighbour: number): boolean {
    return ((neighbour < 32 ? this.low[vertex] : this.high[vertex]) & (1 << neighbour)) !== 0;
  }

  /** Says whether the tables have no more entries than this. A vertex waits until its neighbours among the first ones are gone. */
  eliminate(firstLow: number, firstHigh: number, mostEntries: number): boolean {
    const { size, low, high, order, sizes } = this;
    for (let vertex = 0; vertex < size; vertex++)
      sizes[(order[vertex] = vertex)] = popcount(low[vertex]) + popcount(high[vertex]);
    let entries = 0;
    for (let position = 0; position < size; position++) {
      let best = position;
      let least = MOST_VERTICES + 1;
      for (let i = position; i < size; i++) {
        const vertex = order[i];
        if (sizes[vertex] >= least) continue;
        const waits = ((low[vertex] & firstLow) | (high[vertex] & firstHigh)) !== 0;
        if (waits && ((vertex < 32 ? firstLow : firstHigh) & (1 << vertex)) === 0) continue;
        best = i;
        least = sizes[vertex];
      }
      // What is left of its bag is a clique, whose tables take about as much again.
      if (least > 29 || entries + (2 << least) > mostEntries) {
        this.eliminated = position;
        return false;
      }
      entries += 1 << least;
      const vertex = order[best];
      order[best] = order[position];
      order[position] = vertex;
      this.joinNeighbours(vertex);
    }
    this.eliminated = size;
    this.entries = entries;
    return true;
  }

  private joinNeighbours(vertex: number): void {
    const { low, high, sizes } = this;
    const keptLow = vertex < 32 ? ~(1 << vertex) : -1;
    const keptHigh = vertex < 32 ? -1 : ~(1 << vertex);
    const bagLow = low[vertex] & keptLow;
    const bagHigh = high[vertex] & keptHigh;
    for (let offset = 0, bits = bagLow; offset < MOST_VERTICES; offset += 32, bits = bagHigh) {
      for (; bits !== 0; bits &= bits - 1) {
        const other = offset + lowestBit(bits);
        sizes[other] =
          popcount((low[other] = (low[other] & keptLow) | bagLow)) +
          popcount((high[other] = (high[other] & keptHigh) | bagHigh));
      }
    }
  }
}
