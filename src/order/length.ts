import type { Budget, Steps } from '../base/budget.js';
import { clauseEnd, type Problem } from '../formula/problem.js';
import { occurrencesOf } from './wavefront.js';

/** A clause is itself a chain, and one with this share of the variables makes the formula long. */
const SPANNING_CLAUSE = 1 / 8;

/** Up to this width, a formula of so many variables is longer than it is wide. */
export function narrowWidth(variables: number): number {
  return Math.sqrt(variables);
}

/** Whether some component of at least `least` variables is longer than it is wide, by the layers of a breadth-first search. */
export function* hasLongComponent(problem: Problem, least: number, budget: Budget): Steps<boolean> {
  const { variables, clauses } = problem;
  const { start, end, items } = yield* occurrencesOf(problem, budget);
  const [queue, layers] = [new Int32Array(variables), new Int32Array(variables + 1)];
  const visited = new Uint8Array(clauses.length);
  for (let seed = 1; seed <= variables; seed++) {
    if (layers[seed] !== 0) continue;
    let [size, longest] = [1, 0];
    layers[(queue[0] = seed)] = 1;
    for (let next = 0; next < size; next++) {
      const variable = queue[next];
      for (let i = start[variable]; i < end[variable]; i++) {
        const from = items[i];
        if (visited[from] !== 0) continue;
        visited[from] = 1;
        const to = clauseEnd(clauses, from);
        for (let k = from; k < to; k++)
          if (layers[clauses[k] >> 1] === 0) layers[(queue[size++] = clauses[k] >> 1)] = layers[variable] + 1;
        longest = Math.max(longest, to - from);
        budget.work += 2 * (to - from);
      }
      if (budget.spend(4)) yield;
    }
    // The seed may lie in the middle.
    const length = 2 * layers[queue[size - 1]];
    if (size >= least && (size / length <= narrowWidth(size) || longest >= SPANNING_CLAUSE * size)) return true;
  }
  return false;
}
