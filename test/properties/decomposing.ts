import assert from 'node:assert/strict';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { encode } from '../../src/formula/encode.js';
import { unpackClauses } from '../../src/formula/formula.js';
import type { Problem } from '../../src/formula/problem.js';
import { Decomposer, type Decomposition } from '../../src/order/decomposer.js';
import { dissect } from '../../src/order/dissection.js';
import { primalGraph, type Graph } from '../../src/order/graph.js';
import { rankVertices } from '../../src/order/ranks.js';
import { range } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked } from '../support/steps.js';
import { largerFormula } from './counting.js';

/** An order can be replayed, and separators separate. */
export function decompositionsAreValid(random: Random, tally: Tally) {
  const context = make.anyContext(random);
  const { budget } = context;
  const { problem } = drive(encode(checked(largerFormula(random)), budget), budget);
  const decomposer = drive(Decomposer.of(problem, context), budget);
  const decomposition = drive(decomposer.improve(make.pick(random, [0, 1e5])), budget);
  replay(problem, decomposition);
  assert.ok(drive(rankVertices(decomposition, budget), budget).every((rank, vertex) => vertex === 0 || rank >= 0));

  const graph = drive(primalGraph(problem, budget), budget);
  const stages = drive(dissect(graph, { largest: 30, random, workLimit: Infinity }, budget), budget);
  // Each separator takes a part apart, so each stage that goes adds to the parts.
  for (let stage = Math.max(...stages); stage > 0; stage--) {
    const [before, after] = [stage + 1, stage].map((least) => countParts(graph, (vertex) => stages[vertex] < least));
    assert.ok(after > before);
    addUp(tally, { separators: 1 });
  }
}

/** Eliminating in this order gives the bags and the width that are claimed. */
export function replay(problem: Problem, { order, bags, bagStarts, core, width }: Decomposition) {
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
}

function countParts({ size, starts, neighbours }: Graph, isKept: (vertex: number) => boolean) {
  const unreached = new Set(range(size).filter(isKept));
  let parts = 0;
  for (const root of unreached) {
    const reached = [root];
    for (const vertex of reached)
      if (unreached.delete(vertex)) reached.push(...neighbours.subarray(starts[vertex], starts[vertex + 1]));
    parts++;
  }
  return parts;
}

export const PROPERTIES = [decompositionsAreValid];
