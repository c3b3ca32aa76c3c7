import { expect, test } from 'vitest';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import { encode } from '../../src/formula/encode.js';
import { Decomposer } from '../../src/order/decomposer.js';
import { primalGraph } from '../../src/order/graph.js';
import { replay } from '../properties/decomposing.js';
import { range } from '../support/brute-force.js';
import { checked } from '../support/steps.js';

const context = new Context();
const { budget } = context;
const problemOf = (variables: number, clauses: number[][]) =>
  drive(encode(checked({ variables, clauses }), budget), budget).problem;

test.each([40, 900])('a grid of 12 by %i gets a valid order, near the best, from a matrix or a hash table', (rows) => {
  const cells = range(12 * rows);
  const across = cells.filter((cell) => cell % 12 !== 0).map((cell) => [cell, cell + 1]);
  const problem = problemOf(cells.length, [...across, ...cells.slice(12).map((cell) => [cell - 12, cell])]);
  const decomposition = drive(drive(Decomposer.of(problem, context), budget).improve(30e6), budget);
  replay(problem, decomposition);
  expect(decomposition.width).toBeLessThan(24);
});

test('a long clause is a star, and a graph of many pieces is whole', () => {
  const problem = problemOf(1500, [
    range(1500),
    ...range(15).map((block) => range(100).map((v) => 100 * block + v - 100)),
  ]);
  const { size, starts, neighbours } = drive(primalGraph(problem, budget), budget);
  const around = (vertex: number) => [...neighbours.slice(starts[vertex], starts[vertex + 1]).sort()];
  expect([size, neighbours.length]).toEqual([1501, 1500 * 101]);
  expect(around(1501)).toEqual(range(1500));
  expect(around(1500)).toEqual([...range(1499).slice(1400), 1501]);
});
