import type { Steps } from '../formula/budget.js';
import type { Context } from '../formula/context.js';
import type { Problem } from '../formula/problem.js';
import type { Random } from '../formula/random.js';
import { findLine } from '../order/line.js';
import { MOST_LEVELS, project, type Projection } from '../symbolic/project.js';

/** Finding the order costs about this much work for each literal, and should take no more than the diagrams. */
const ORDER_WORK_PER_LITERAL = 600;

/** Tries to project the whole problem as a decision diagram, within about this much work. */
export function* tryDiagram(
  problem: Problem,
  work: number,
  random: Random,
  context: Context,
): Steps<Projection | undefined> {
  const { budget } = context;
  if (problem.variables > MOST_LEVELS || context.scaled(ORDER_WORK_PER_LITERAL * problem.clauses.length) > work)
    return undefined;
  budget.phase = 'searching';
  const order = yield* findLine(problem, random, budget);
  return yield* project(problem, order, { workLimit: budget.work + work, bytes: budget.room() / 2 }, budget);
}
