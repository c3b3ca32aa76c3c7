import assert from 'node:assert/strict';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { encode } from '../../src/formula/encode.js';
import { unpackClauses } from '../../src/formula/formula.js';
import { Decomposer } from '../../src/order/decomposer.js';
import { findSeparator } from '../../src/order/flow-cutter.js';
import { explore, primalGraph } from '../../src/order/graph.js';
import { rankVertices } from '../../src/order/ranks.js';
import { range } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked } from '../support/steps.js';
import { largerFormula } from './counting.js';

/** Replaying the order on the primal graph gives the bags and the width that are claimed, and separators separate. */
export function decompositionsAreValid(random: Random, tally: Tally) {
  const context = make.anyContext(random);
  const { budget } = context;
  const { problem } = drive(encode(checked(largerFormula(random)), budget), budget);
  const decomposer = drive(Decomposer.of(problem, context), budget);
  const decomposition = drive(decomposer.improve(make.pick(random, [0, 1e5])), budget);
  const { order, bags, bagStarts, core, width } = decomposition;
  assert.deepEqual([...Int32Array.of(...order, ...core).sort()], range(problem.variables));

  const neighbours = range(problem.variables + 1).map(() => new Set<number>());
  const join = (clique: number[]) => clique.forEach((a) => clique.forEach((b) => a !== b && neighbours[a].add(b)));
  for (const clause of unpackClauses(problem.clauses)) join(clause.map((literal) => literal >> 1));
  let widest = core.length - 1;
  order.forEach((vertex, i) => {
    assert.deepEqual(new Set(bags.subarray(bagStarts[i], bagStarts[i + 1])), neighbours[vertex]);
    widest = Math.max(widest, neighbours[vertex].size);
    join([...neighbours[vertex]]);
    for (const other of neighbours[vertex]) neighbours[other].delete(vertex);
  });
  assert.equal(width, widest);
  assert.ok(drive(rankVertices(decomposition, budget), budget).every((rank, vertex) => vertex === 0 || rank >= 0));

  const graph = drive(primalGraph(problem, budget), budget);
  if (explore(graph, 1, new Int32Array(graph.size + 1)).length < graph.size) return;
  const separator = drive(findSeparator(graph, { largest: 30, balance: 0.1, random }, budget), budget);
  if (separator === undefined) return;
  const distances = new Int32Array(graph.size + 1);
  for (const vertex of separator.vertices) distances[vertex] = -1;
  const reached = explore(graph, distances.indexOf(0, 1), distances);
  assert.ok(reached.length + separator.vertices.length < graph.size);
  addUp(tally, { separators: 1 });
}

export const PROPERTIES = [decompositionsAreValid];
