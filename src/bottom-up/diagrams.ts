import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Random } from '../base/random.js';
import { HIDDEN, type Problem } from '../formula/problem.js';
import type { Guide } from '../order/guide.js';
import { findLine } from '../order/line.js';
import type { Algebra } from '../values/algebra.js';
import type { Engine } from '../values/engine.js';
import { evaluate } from './evaluate.js';
import { MOST_LEVELS, project, type Projection } from './project.js';

/** With less work than this for each literal, the order of the variables would be no good. */
const LEAST_WORK_PER_LITERAL = 1000;
const ORDER_SHARE = 0.35;
const WORK_PER_TRY = 6e6;
/** Where all variables can be decided the search is seldom worse, so diagrams get only this share of their work. */
const SHARE_UNLESS_HIDDEN = 0.25;

/** Each run starts anew, with other orders. */
// eslint-disable-next-line require-yield
export function* openDiagrams<T>(
  problem: Problem,
  algebra: Algebra<T>,
  { random }: Guide,
  context: Context,
): Steps<Engine<T>> {
  return {
    share: 0,
    *run(work) {
      const projection = yield* tryDiagram(problem, work, random, context);
      if (projection === undefined) return undefined;
      context.statistics.diagramNodes += projection.bdd.size;
      return yield* evaluate(projection, problem.roles, algebra, context.budget);
    },
  };
}

/** Tries to project the whole problem as a decision diagram, within about this much work. */
function* tryDiagram(problem: Problem, work: number, random: Random, context: Context): Steps<Projection | undefined> {
  const { budget } = context;
  if (!problem.roles.includes(HIDDEN, 1)) work *= SHARE_UNLESS_HIDDEN;
  if (problem.variables > MOST_LEVELS || context.scaled(LEAST_WORK_PER_LITERAL * problem.clauses.length) > work)
    return undefined;
  budget.phase = 'searching';
  // The size of a diagram hangs on the luck of its order, so a large allowance goes into several tries.
  const tries = Math.max(1, Math.floor(Math.sqrt(work / context.scaled(WORK_PER_TRY))));
  for (let i = 0; i < tries; i++) {
    const workLimit = budget.work + work / tries;
    const order = yield* findLine(problem, (ORDER_SHARE * work) / tries, random, budget);
    const projection = yield* project(problem, order, { workLimit, bytes: budget.room() / 2 }, budget);
    if (projection !== undefined) return projection;
  }
  return undefined;
}
