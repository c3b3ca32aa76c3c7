import { spend } from '../work';
import { Flags, Integers, newArray, newBytes } from '../arrays';
import { neighbours, size, starts } from './graph';

/**
 * One side of a flow. Each vertex carries at most one unit, so it has two nodes: 2v, by which the side enters it, and
 * 2v + 1, by which it leaves.
 */
export class Side {
  isTerminal: Flags = changetype<Flags>(0);
  /** By vertex: its neighbour on the way to this side along its unit of flow, or 0. */
  toward: Integers = changetype<Integers>(0);
  /** By node: the node from which it was reached, or 0. */
  from: Integers = changetype<Integers>(0);
  distances: Integers = changetype<Integers>(0);
  /** The nodes reached. Those before `head` are expanded, and those before `absorbed` belong to the terminal. */
  queue: Integers = changetype<Integers>(0);
  tail: i32 = 0;
  head: i32 = 0;
  absorbed: i32 = 0;
  /** The vertices that were entered. Those that were not also left are the cut. */
  entered: Integers = changetype<Integers>(0);
  enteredCount: i32 = 0;
  /** The number of vertices that were left. */
  size: i32 = 0;

  static allocate(): Side {
    const side = changetype<Side>(newBytes(offsetof<Side>()));
    side.isTerminal = newArray<bool>(size + 1);
    side.toward = newArray<i32>(size + 1);
    side.from = newArray<i32>(2 * size + 2);
    side.distances = newArray<i32>(size + 1);
    side.queue = newArray<i32>(2 * size);
    side.entered = newArray<i32>(size);
    return side;
  }

  /** Takes a vertex out of the graph for good: it passes for reached, and for explored. */
  block(vertex: i32): void {
    this.isTerminal[vertex] = false;
    this.from[2 * vertex] = this.distances[vertex] = -1;
  }

  forget(vertex: i32): void {
    this.isTerminal[vertex] = false;
    this.toward[vertex] = this.distances[vertex] = 0;
  }

  addTerminal(vertex: i32): void {
    this.isTerminal[vertex] = true;
    this.from[2 * vertex] = 2 * vertex;
    this.reach(2 * vertex + 1, 2 * vertex + 1);
  }

  /** Begins the search again from the terminals among `members[first..end)`. */
  restart(members: Integers, first: i32, end: i32): void {
    this.tail = this.head = this.absorbed = this.enteredCount = this.size = 0;
    for (let i = first; i < end; i++) {
      const vertex = members[i];
      this.from[2 * vertex] = this.from[2 * vertex + 1] = 0;
      if (this.isTerminal[vertex]) this.addTerminal(vertex);
    }
    spend(3 * (end - first));
  }

  /** Extends the reach in the residual graph. Gives the node at which it meets the other terminal, or 0. */
  extend(other: Side): i32 {
    const from = this.from;
    while (this.head < this.tail) {
      const node = this.queue[this.head++];
      const vertex = node >> 1;
      const toward = this.toward[vertex];
      if ((node & 1) === 0) {
        if (other.isTerminal[vertex]) return node;
        this.reach(2 * (toward === 0 ? vertex : toward) + 1, node);
        continue;
      }
      if (toward !== 0) this.reach(node - 1, node);
      const end = starts[vertex + 1];
      for (let k = starts[vertex]; k < end; k++) if (from[2 * neighbours[k]] === 0) this.reach(2 * neighbours[k], node);
      spend(35 + 2 * (end - starts[vertex]));
    }
    return 0;
  }

  /** Sends one more unit along the path that ends in `node`. */
  augment(node: i32, other: Side): void {
    for (; this.from[node] !== node; node = this.from[node]) {
      const vertex = node >> 1;
      const before = this.from[node] >> 1;
      if (vertex === before) continue;
      if ((node & 1) === 0) {
        this.toward[vertex] = before;
        other.toward[before] = vertex;
      } else {
        if (this.toward[before] === vertex) this.toward[before] = 0;
        if (other.toward[vertex] === before) other.toward[vertex] = 0;
      }
    }
  }

  /** Leaves just the cut in `entered`. */
  keepCut(): void {
    let kept = 0;
    for (let i = 0; i < this.enteredCount; i++)
      if (this.from[2 * this.entered[i] + 1] === 0) this.entered[kept++] = this.entered[i];
    this.enteredCount = kept;
  }

  /** All that has been left becomes terminal. */
  absorb(): void {
    for (; this.absorbed < this.tail; this.absorbed++) {
      const node = this.queue[this.absorbed];
      if ((node & 1) === 0) continue;
      this.isTerminal[node >> 1] = true;
      this.from[node] = node;
    }
  }

  private reach(node: i32, from: i32): void {
    if (this.from[node] !== 0) return;
    this.from[node] = from;
    this.queue[this.tail++] = node;
    if (node & 1) this.size++;
    else if (this.toward[node >> 1] !== 0) this.entered[this.enteredCount++] = node >> 1;
  }
}
