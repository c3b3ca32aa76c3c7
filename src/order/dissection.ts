import type { Budget, Steps } from '../base/budget.js';
import type { Random } from '../base/random.js';
import { loadGraph, type Graph } from './graph.js';
import { Machine } from './machine.js';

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
  const depths = yield* Machine.lend(budget, function* (machine) {
    const { code } = machine;
    loadGraph(machine, graph);
    code.seed(random.word());
    code.beginDissection(largest, balance, leafSize);
    while (budget.work < workLimit && code.nextPart()) {
      for (let i = 0; i < TRIES_PER_CUT && budget.work < workLimit; i++) {
        if (code.beginCut()) yield* machine.repeat(code.extendCut);
        else if (budget.spend(code.takeWork())) yield;
      }
      code.cutPart();
    }
    return machine.copyOut(code.depths, graph.size + 1);
  });
  if (depths === undefined) return new Int32Array(graph.size + 1);
  const deepest = depths.reduce((a, b) => Math.max(a, b));
  return depths.map((own) => (own === 0 ? 0 : deepest + 1 - own));
}
