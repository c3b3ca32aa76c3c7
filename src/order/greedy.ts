import type { Budget, Steps } from '../base/budget.js';
import { Heap } from '../base/heap.js';
import { IntList } from '../base/int-list.js';
import { IntLists } from '../base/int-lists.js';
import type { Random } from '../base/random.js';
import { EdgeSet } from './edge-set.js';
import type { Graph } from './graph.js';

/**
 * An elimination order, which is a tree decomposition: each vertex has a bag of itself and the neighbours that it had
 * when it went. Those of `order[i]` are `bags[bagStarts[i] .. bagStarts[i + 1])`.
 */
export interface Elimination {
  readonly order: Int32Array;
  readonly bagStarts: Int32Array;
  readonly bags: Int32Array;
  /** The vertices that were left when the order was given up. They share one last bag. */
  readonly core: Int32Array;
}

export interface GreedySettings {
  /** Take the vertex that adds the fewest edges, rather than the one with the fewest neighbours. */
  readonly minFill: boolean;
  /** By vertex: all of one stage go before any of a later one. */
  readonly stages: Int32Array;
  /** Breaks ties. Without it they fall as the heap has them, which is much faster on a huge graph. */
  readonly random: Random | undefined;
  /** The order is given up at a larger bag, or at this reading of the work meter. */
  readonly largestBag: number;
  readonly workLimit: number;
}

const STAGE_SCORE = 2 ** 28;

/** The min-degree and min-fill heuristics. Fill is kept up to date through the number of triangles at each vertex. */
export function* eliminateGreedily(graph: Graph, settings: GreedySettings, budget: Budget): Steps<Elimination> {
  budget.reserve(80 * graph.size + 32 * graph.neighbours.length);
  const greedy = new Greedy(graph, settings, budget);
  budget.work += graph.size + graph.neighbours.length;
  for (let vertex = 1; vertex <= graph.size; vertex++) {
    for (let k = graph.starts[vertex]; k < graph.starts[vertex + 1] && budget.work < settings.workLimit; k++) {
      if (graph.neighbours[k] < vertex) greedy.join(vertex, graph.neighbours[k]);
    }
    if (budget.spend(1)) yield;
  }
  for (let vertex = 1; vertex <= graph.size; vertex++) greedy.enqueue(vertex);
  while (budget.work < settings.workLimit && greedy.eliminateNext()) if (budget.spend(30)) yield;
  return greedy.result();
}

class Greedy {
  /** Eliminated vertices stay in a list until it is next read. */
  private readonly adjacency: IntLists;
  private readonly edges: EdgeSet;
  private readonly degrees: Int32Array;
  private readonly triangles: Float64Array;
  private readonly eliminated: Uint8Array;
  private readonly scores: Float64Array;
  private readonly heap: Heap;
  private readonly changed = new IntList();
  private readonly isChanged: Uint8Array;
  private readonly order = new IntList();
  private readonly bagStarts = new IntList();
  private readonly bags = new IntList();

  constructor(
    { size, starts, neighbours }: Graph,
    private readonly settings: GreedySettings,
    private readonly budget: Budget,
  ) {
    this.adjacency = new IntLists(starts.subarray(0, size + 1).map((start, vertex) => starts[vertex + 1] - start));
    this.edges = new EdgeSet(size, neighbours.length / 2);
    this.degrees = new Int32Array(size + 1);
    this.triangles = new Float64Array(size + 1);
    this.eliminated = new Uint8Array(size + 1);
    this.isChanged = new Uint8Array(size + 1);
    this.scores = new Float64Array(size + 1);
    this.heap = new Heap(this.scores);
    this.bagStarts.push(0);
  }

  join(a: number, b: number): void {
    const { adjacency, degrees, triangles, edges } = this;
    if (this.settings.minFill) {
      const fewer = degrees[a] < degrees[b] ? a : b;
      const other = a + b - fewer;
      const end = this.tidy(fewer);
      const { items } = adjacency;
      let common = 0;
      for (let i = adjacency.start[fewer]; i < end; i++) {
        if (!edges.has(other, items[i])) continue;
        common++;
        triangles[items[i]]++;
        this.touch(items[i]);
      }
      triangles[a] += common;
      triangles[b] += common;
      this.budget.work += degrees[fewer];
    }
    edges.add(a, b);
    adjacency.push(a, b);
    adjacency.push(b, a);
    degrees[a]++;
    degrees[b]++;
    this.budget.work += 6;
  }

  enqueue(vertex: number): void {
    this.score(vertex);
    this.heap.insert(vertex);
  }

  eliminateNext(): boolean {
    const { heap, bags, edges, degrees, changed } = this;
    if (heap.size === 0) return false;
    const vertex = heap.pop();
    // Once a vertex is joined to all that remain, the rest is one bag whatever the order.
    if (degrees[vertex] >= this.settings.largestBag || degrees[vertex] === heap.size) return false;
    const from = bags.size;
    const end = this.tidy(vertex);
    bags.append(this.adjacency.items, this.adjacency.start[vertex], end);
    const { items, size: to } = bags;
    for (let i = from; i < to; i++) {
      for (let k = from; k < i; k++) if (!edges.has(items[i], items[k])) this.join(items[i], items[k]);
    }
    this.eliminated[vertex] = 1;
    for (let i = from; i < to; i++) {
      degrees[items[i]]--;
      this.triangles[items[i]] -= to - from - 1;
      this.touch(items[i]);
    }
    this.budget.work += ((to - from) * (to - from)) / 2 + 10 * changed.size;
    while (changed.size > 0) {
      const other = changed.pop();
      this.isChanged[other] = 0;
      this.score(other);
      heap.update(other);
    }
    this.order.push(vertex);
    this.bagStarts.push(to);
    return true;
  }

  result(): Elimination {
    const core = new IntList();
    for (let vertex = 1; vertex < this.eliminated.length; vertex++)
      if (this.eliminated[vertex] === 0) core.push(vertex);
    return { order: this.order.view(), bagStarts: this.bagStarts.view(), bags: this.bags.view(), core: core.view() };
  }

  private score(vertex: number): void {
    const { minFill, stages, random } = this.settings;
    const degree = this.degrees[vertex];
    const cost = minFill ? (degree * (degree - 1)) / 2 - this.triangles[vertex] : degree;
    this.scores[vertex] = -(STAGE_SCORE * stages[vertex] + Math.min(cost, STAGE_SCORE - 1) + (random?.fraction() ?? 0));
  }

  private touch(vertex: number): void {
    if (this.isChanged[vertex] === 0) this.changed.push(vertex);
    this.isChanged[vertex] = 1;
  }

  /** Drops the eliminated vertices from a list, and returns its end. */
  private tidy(vertex: number): number {
    const { items, start, end } = this.adjacency;
    if (end[vertex] - start[vertex] > this.degrees[vertex]) {
      let kept = start[vertex];
      for (let i = kept; i < end[vertex]; i++) if (this.eliminated[items[i]] === 0) items[kept++] = items[i];
      end[vertex] = kept;
    }
    return end[vertex];
  }
}
