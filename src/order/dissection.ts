import type { Budget, Steps } from '../base/budget.js';
import type { Random } from '../base/random.js';
import { findSeparator, type Separator } from './flow-cutter.js';
import { explore, subgraph, type Graph } from './graph.js';

const TRIES_PER_CUT = 3;
const BALANCES = [0.1, 0.2, 0.3, 0.4];
/** Parts are cut down to one of these shares of the graph, and the greedy order does the rest. */
const LEAF_SHARES = [0.7, 0.3, 0.1, 0.02];
const SMALLEST_PART = 12;

/**
 * Nested dissection by separators of at most `largest` vertices. Returns each vertex's stage of elimination: a
 * separator goes after the parts that it cuts apart. Each call varies its settings at random.
 */
export function* dissect(
  graph: Graph,
  { largest, random, workLimit }: { largest: number; random: Random; workLimit: number },
  budget: Budget,
): Steps<Int32Array> {
  const balance = BALANCES[random.below(BALANCES.length)];
  const leafSize = Math.max(SMALLEST_PART, LEAF_SHARES[random.below(LEAF_SHARES.length)] * graph.size);
  const depths = new Int32Array(graph.size + 1);
  const numbers = new Int32Array(graph.size + 1);
  const everything = Array.from({ length: graph.size }, (_, index) => index + 1);
  let parts = partsWithout([], graph, everything);
  let depth = 0;
  while (parts.length > 0) {
    depth++;
    const smaller: number[][] = [];
    for (const part of parts) {
      if (part.length <= leafSize || budget.work >= workLimit) continue;
      const piece = subgraph(graph, part, numbers);
      let best: Separator | undefined;
      for (let i = 0; i < TRIES_PER_CUT && budget.work < workLimit; i++) {
        const found = yield* findSeparator(piece, { largest, balance, random }, budget);
        if (found !== undefined && found.expansion < (best?.expansion ?? Infinity)) best = found;
      }
      if (best === undefined) continue;
      for (const vertex of best.vertices) depths[part[vertex - 1]] = depth;
      for (const rest of partsWithout(best.vertices, piece, part)) smaller.push(rest);
    }
    parts = smaller;
  }
  return depths.map((own) => (own === 0 ? 0 : depth + 1 - own));
}

/** The connected parts that a separator leaves, with vertex i of the graph given as `names[i - 1]`. */
function partsWithout(separator: readonly number[], graph: Graph, names: readonly number[]): number[][] {
  const distances = new Int32Array(graph.size + 1);
  for (const vertex of separator) distances[vertex] = -1;
  const parts: number[][] = [];
  for (let vertex = 1; vertex <= graph.size; vertex++) {
    if (distances[vertex] === 0) parts.push(explore(graph, vertex, distances).map((reached) => names[reached - 1]));
  }
  return parts;
}
