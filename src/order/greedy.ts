import type { Budget, Steps } from '../base/budget.js';
import type { Random } from '../base/random.js';
import { copyInto } from '../base/wasm.js';
import { loadGraph, type Graph } from './graph.js';
import { Machine } from './machine.js';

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

const NO_ORDER = { order: new Int32Array(0), bagStarts: new Int32Array(1), bags: new Int32Array(0) };

/** The min-degree and min-fill heuristics. */
export function* eliminateGreedily(graph: Graph, settings: GreedySettings, budget: Budget): Steps<Elimination> {
  const { minFill, stages, random, largestBag, workLimit } = settings;
  const found = yield* Machine.lend(budget, function* (machine) {
    const { code } = machine;
    loadGraph(machine, graph);
    if (random !== undefined) code.seed(random.word());
    code.beginOrder(copyInto(code, stages), +minFill, +(random !== undefined), largestBag);
    yield* machine.repeat(code.extendOrder, workLimit);
    const length = code.orderLength.value;
    const [order, bagStarts] = [machine.copyOut(code.order, length), machine.copyOut(code.bagStarts, length + 1)];
    return { order, bagStarts, bags: machine.copyOut(code.bags, bagStarts[length]) };
  });
  const { order, bagStarts, bags } = found ?? NO_ORDER;
  const vertices = new Int32Array(graph.size + 1).map((_, vertex) => vertex);
  for (const vertex of order) vertices[vertex] = 0;
  return { order, bagStarts, bags, core: vertices.filter((vertex) => vertex !== 0) };
}
