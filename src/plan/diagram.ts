import type { Steps } from '../formula/budget.js';
import type { Context } from '../formula/context.js';
import { HIDDEN, type Problem } from '../formula/problem.js';
import type { Random } from '../formula/random.js';
import { findLine } from '../order/line.js';
import { MOST_LEVELS, project, type Projection } from '../symbolic/project.js';

/** With less work than this for each literal, the order of the variables would be no good. */
const LEAST_WORK_PER_LITERAL = 1000;
const ORDER_SHARE = 0.25;
/** Where all variables can be decided the search is seldom worse, so diagrams get only this share of their work. */
const SHARE_UNLESS_HIDDEN = 0.15;

/** Tries to project the whole problem as a decision diagram, within about this much work. */
export function* tryDiagram(
  problem: Problem,
  work: number,
  random: Random,
  context: Context,
): Steps<Projection | undefined> {
  const { budget } = context;
  if (!problem.roles.includes(HIDDEN, 1)) work *= SHARE_UNLESS_HIDDEN;
  if (problem.variables > MOST_LEVELS || context.scaled(LEAST_WORK_PER_LITERAL * problem.clauses.length) > work)
    return undefined;
  budget.phase = 'searching';
  const workLimit = budget.work + work;
  const order = yield* findLine(problem, ORDER_SHARE * work, random, budget);
  return yield* project(problem, order, { workLimit, bytes: budget.room() / 2 }, budget);
}
