// The graph in hand, as `order/graph.ts` describes it.
import { spend } from '../work';
import { Integers } from '../arrays';

export let size = 0;
export let starts = changetype<Integers>(0);
export let neighbours = changetype<Integers>(0);

export function takeGraph(vertices: i32, ownStarts: Integers, ownNeighbours: Integers): void {
  size = vertices;
  starts = ownStarts;
  neighbours = ownNeighbours;
}

/**
 * Breadth-first from `source` through the vertices whose distance is 0. Sets their distances, counted from 1, and lists
 * them in `reached` from position `at`. Gives the end of that list.
 */
export function explore(source: i32, distances: Integers, reached: Integers, at: i32): i32 {
  let end = at + 1;
  reached[at] = source;
  distances[source] = 1;
  for (; at < end; at++) {
    const vertex = reached[at];
    for (let k = starts[vertex], last = starts[vertex + 1]; k < last; k++) {
      const next = neighbours[k];
      if (distances[next] !== 0) continue;
      distances[next] = distances[vertex] + 1;
      reached[end++] = next;
    }
    spend(10 + 2 * (starts[vertex + 1] - starts[vertex]));
  }
  return end;
}
