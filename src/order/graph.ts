import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { IntLists } from '../base/int-lists.js';
import { clauseEnd, type Problem } from '../formula/problem.js';

/** Vertices are 1..`size`. The neighbours of `v` are `neighbours[starts[v] .. starts[v + 1])`. */
export interface Graph {
  readonly size: number;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

/** A longer clause becomes a star around a vertex of its own, since its clique would be quadratic. */
const LONGEST_CLIQUE = 100;

/** Joins the variables that share a clause. They keep their numbers; the centres of stars come after them. */
export function* primalGraph({ variables, clauses }: Problem, budget: Budget): Steps<Graph> {
  budget.reserve(24 * clauses.length);
  // By variable: where each of its clauses starts, or the negative of the star's centre.
  const occurrences = new IntLists(new Int32Array(variables + 1));
  const stars = new IntList();
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    const isStar = to - from > LONGEST_CLIQUE;
    if (isStar) stars.push(from);
    for (let k = from; k < to; k++) occurrences.push(clauses[k] >> 1, isStar ? -(variables + stars.size) : from);
    if (budget.spend(3 * (to - from))) yield;
  }
  const size = variables + stars.size;
  const starts = new Int32Array(size + 2);
  const neighbours = new IntList();
  const seenFrom = new Int32Array(size + 1);
  const joinToClause = (vertex: number, from: number): void => {
    for (let k = from; clauses[k] !== 0; k++) {
      if (seenFrom[clauses[k] >> 1] !== vertex) neighbours.push(clauses[k] >> 1);
      seenFrom[clauses[k] >> 1] = vertex;
      budget.work++;
    }
  };
  for (let vertex = 1; vertex <= size; vertex++) {
    seenFrom[vertex] = vertex;
    if (vertex > variables) joinToClause(vertex, stars.items[vertex - variables - 1]);
    else {
      for (let i = occurrences.start[vertex]; i < occurrences.end[vertex]; i++) {
        const from = occurrences.items[i];
        if (from < 0) neighbours.push(-from);
        else joinToClause(vertex, from);
      }
    }
    starts[vertex + 1] = neighbours.size;
    if (budget.spend(4)) yield;
  }
  return { size, starts, neighbours: neighbours.view() };
}

/** The graph on some vertices, in which `vertices[i]` is numbered i + 1. `numbers` is scratch space, all 0. */
export function subgraph(graph: Graph, vertices: readonly number[], numbers: Int32Array): Graph {
  vertices.forEach((vertex, index) => (numbers[vertex] = index + 1));
  const starts = new Int32Array(vertices.length + 2);
  const neighbours = new IntList();
  vertices.forEach((vertex, index) => {
    for (let k = graph.starts[vertex]; k < graph.starts[vertex + 1]; k++) {
      if (numbers[graph.neighbours[k]] !== 0) neighbours.push(numbers[graph.neighbours[k]]);
    }
    starts[index + 2] = neighbours.size;
  });
  for (const vertex of vertices) numbers[vertex] = 0;
  return { size: vertices.length, starts, neighbours: neighbours.view() };
}

/** Breadth-first from `source` through the vertices whose distance is 0. Sets their distances, counted from 1. */
export function explore({ starts, neighbours }: Graph, source: number, distances: Int32Array): number[] {
  const reached = [source];
  distances[source] = 1;
  for (let head = 0; head < reached.length; head++) {
    const vertex = reached[head];
    for (let k = starts[vertex]; k < starts[vertex + 1]; k++) {
      if (distances[neighbours[k]] !== 0) continue;
      distances[neighbours[k]] = distances[vertex] + 1;
      reached.push(neighbours[k]);
    }
  }
  return reached;
}
