import type { Budget } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { FALSE_NODE, TRUE_NODE } from '../../circuit/graph.js';
import type { Sdd } from '../../circuit/sdd.js';
import { decidedAt } from '../../circuit/vtree.js';
import { decisionVtreeFor, rightLinear } from '../../engines/vtree/construct.js';
import type { Cubes } from '../../formula/cubes.js';
import type { Problem } from '../../formula/problem.js';
import { traceAlong } from '../sdd.js';

/** The BDD solver of Toda and Soh (2016). An OBDD is the trace of a search along a right-linear vtree. */
export function* cubesByDiagram(problem: Problem, context: Context): Cubes {
  // A vtree needs a leaf, even if no clause has a shown variable.
  const vtree = yield* decisionVtreeFor(problem, 1, context);
  yield* pathsOf(yield* traceAlong(problem, rightLinear(vtree), context), context.budget);
}

/** Each path to true is a cube, and every node but false lies on one. */
function* pathsOf({ vtree, nodes, root }: Sdd, budget: Budget): Cubes {
  budget.phase = 'enumerating';
  const cube: number[] = [];
  const pending = root === FALSE_NODE ? [] : [{ node: root, length: 0, literal: 0 }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { node, length, literal } = next;
    cube.length = length;
    if (literal !== 0) cube.push(literal);
    if (budget.spend(node === TRUE_NODE ? cube.length : 10)) yield;
    if (node === TRUE_NODE) yield cube.slice();
    else {
      const [variable, low, high] = [decidedAt(vtree, nodes[3 * node]), nodes[3 * node + 1], nodes[3 * node + 2]];
      if (low !== FALSE_NODE) pending.push({ node: low, length: cube.length, literal: -variable });
      if (high !== FALSE_NODE) pending.push({ node: high, length: cube.length, literal: variable });
    }
  }
}
