import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import type { Random } from '../base/random.js';
import { explore, type Graph } from './graph.js';

export interface Separator {
  readonly vertices: number[];
  /** Its size over that of the smaller side. */
  readonly expansion: number;
}

/**
 * One side of the flow. Each vertex carries at most one unit, so it has two nodes: 2v, by which the side enters it,
 * and 2v + 1, by which it leaves.
 */
class Side {
  readonly terminal: Uint8Array;
  /** By vertex: its neighbour on the way to this side along its unit of flow, or 0. */
  readonly toward: Int32Array;
  /** By node: the node from which it was reached, or 0. */
  readonly from: Int32Array;
  readonly distances: Int32Array;
  /** The nodes reached. Those before `head` are expanded, and those before `absorbed` belong to the terminal. */
  readonly queue = new IntList();
  head = 0;
  absorbed = 0;
  /** The vertices that were entered. Those that were not also left are the cut. */
  entered: number[] = [];
  size = 0;

  constructor(graph: Graph, root: number) {
    this.terminal = new Uint8Array(graph.size + 1);
    this.toward = new Int32Array(graph.size + 1);
    this.from = new Int32Array(2 * graph.size + 2);
    this.distances = new Int32Array(graph.size + 1);
    explore(graph, root, this.distances);
    this.terminal[root] = 1;
  }

  reach(node: number, from: number): void {
    if (this.from[node] !== 0) return;
    this.from[node] = from;
    this.queue.push(node);
    if (node & 1) this.size++;
    else if (this.toward[node >> 1] !== 0) this.entered.push(node >> 1);
  }

  addTerminal(vertex: number): void {
    this.terminal[vertex] = 1;
    this.from[2 * vertex] = 2 * vertex;
    this.reach(2 * vertex + 1, 2 * vertex + 1);
  }

  restart(): void {
    this.from.fill(0);
    this.entered = [];
    this.queue.size = this.head = this.absorbed = this.size = 0;
    for (let vertex = 1; vertex < this.terminal.length; vertex++) if (this.terminal[vertex]) this.addTerminal(vertex);
  }

  /** Extends the reach in the residual graph. Returns the node at which it meets the other terminal, or 0. */
  extend({ starts, neighbours }: Graph, other: Side, budget: Budget): number {
    const { queue, toward, from } = this;
    while (this.head < queue.size) {
      const node = queue.items[this.head++];
      const vertex = node >> 1;
      if ((node & 1) === 0) {
        if (other.terminal[vertex] !== 0) return node;
        this.reach(2 * (toward[vertex] === 0 ? vertex : toward[vertex]) + 1, node);
        continue;
      }
      if (toward[vertex] !== 0) this.reach(node - 1, node);
      const end = starts[vertex + 1];
      for (let k = starts[vertex]; k < end; k++) if (from[2 * neighbours[k]] === 0) this.reach(2 * neighbours[k], node);
      budget.work += 10 + ((end - starts[vertex]) >> 1);
    }
    return 0;
  }

  /** Sends one more unit along the path that ends in `node`. */
  augment(node: number, other: Side): void {
    for (; this.from[node] !== node; node = this.from[node]) {
      const [vertex, before] = [node >> 1, this.from[node] >> 1];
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
}

/**
 * FlowCutter (Hamann and Strasser, 2018) on a connected graph: a minimum vertex cut between two random terminals, whose
 * smaller side then grows until the cut is balanced. Returns the cut of least expansion, if one has at most `largest`
 * vertices and leaves at least the share `balance` on each side.
 */
export function* findSeparator(
  graph: Graph,
  { largest, balance, random }: { largest: number; balance: number; random: Random },
  budget: Budget,
): Steps<Separator | undefined> {
  const source = new Side(graph, 1 + random.below(graph.size));
  let sink = 1 + random.below(graph.size);
  for (let tries = 0; tries < 20 && source.distances[sink] <= 2; tries++) sink = 1 + random.below(graph.size);
  budget.work += 2 * graph.neighbours.length;
  if (source.distances[sink] <= 2) return undefined;
  let [side, other] = [source, new Side(graph, sink)];
  side.restart();
  other.restart();
  let best: Separator | undefined;
  for (let flow = 0; flow <= largest;) {
    if (budget.spend(10 + 4 * flow)) yield;
    const meeting = side.extend(graph, other, budget);
    if (meeting !== 0) {
      side.augment(meeting, other);
      side.restart();
      other.restart();
      budget.work += graph.size;
      flow++;
      continue;
    }
    other.extend(graph, side, budget);
    if (side.size > other.size) [side, other] = [other, side];
    const cut = (side.entered = side.entered.filter((vertex) => side.from[2 * vertex + 1] === 0));
    const smaller = Math.min(side.size, graph.size - cut.length - side.size);
    if (smaller >= balance * graph.size && cut.length / smaller < (best?.expansion ?? Infinity)) {
      best = { vertices: [...cut], expansion: cut.length / smaller };
    }
    if (best !== undefined && 2 * flow > best.expansion * graph.size) break;
    for (; side.absorbed < side.queue.size; side.absorbed++) {
      const node = side.queue.items[side.absorbed];
      if (node & 1) side.terminal[node >> 1] = 1;
      if (node & 1) side.from[node] = node;
    }
    const pierced = choosePiercing(graph, cut, side, other);
    if (pierced === 0 || 2 * side.size + cut.length >= graph.size) break;
    side.addTerminal(pierced);
  }
  return best;
}

/** Prefers a vertex that keeps the cut at its size, then one that is far from the other side and near this one. */
function choosePiercing({ starts, neighbours }: Graph, cut: number[], side: Side, other: Side): number {
  let best = 0;
  let bestScore = -Infinity;
  for (const vertex of cut) {
    const keepsSize = other.from[2 * vertex] === 0;
    const score = (keepsSize ? starts.length : 0) + other.distances[vertex] - side.distances[vertex];
    if (score <= bestScore) continue;
    let k = starts[vertex];
    while (k < starts[vertex + 1] && other.terminal[neighbours[k]] === 0) k++;
    if (k < starts[vertex + 1]) continue;
    best = vertex;
    bestScore = score;
  }
  return best;
}
