import type { Budget, Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { Pace } from '../pace.js';
import { HIDDEN, type Problem } from '../../formula/problem.js';
import type { Decomposition } from '../../order/decomposer.js';
import type { Guide } from '../../order/guide.js';
import { findLine, lineThrough } from '../../order/line.js';
import { PseudoTree } from '../../order/pseudo-tree.js';
import type { Algebra } from '../../values/algebra.js';
import type { Outcome } from '../../values/engine.js';
import { layOut } from '../../order/layout.js';
import { topDown } from '../states/orders.js';
import { Summation, type Plan } from './summation.js';

/** Of the patience: the work on finding each line, and on trying it. */
const FINDING_SHARE = 0.05;
const TRYING_SHARE = 0.15;
/** The pace is taken anew when the work has grown by this share. It is uneven, so only so many bad looks in a row count. */
const STRETCH_SHARE = 0.15;
const BAD_LOOKS = 3;
/** With less patience than this for each literal, no line gets far enough to tell. */
const PATIENCE_PER_LITERAL = 500;
/** Diagrams have been seen to stay small on bags of up to 50 variables. */
const WIDEST_BAG = 60;

interface Runner<T> {
  readonly summation: Summation<T>;
  readonly pace: Pace;
}

/**
 * The size of a diagram hangs on the luck of its order. So several lines begin the same summation, and the one that gets
 * furthest goes on, for as long as its pace promises an end within the work.
 */
export function* sumOnDiagrams<T>(
  problem: Problem,
  algebra: Algebra<T>,
  guide: Guide,
  work: number,
  context: Context,
): Steps<Outcome<T> | undefined> {
  const { budget, techniques } = context;
  const { decomposition, patience, random } = guide;
  const { equality } = algebra;
  if (!techniques.algebraicDiagrams || equality === undefined || decomposition === undefined) return undefined;
  if (!guide.sweeps || decomposition.width > WIDEST_BAG) return undefined;
  if (patience < context.scaled(PATIENCE_PER_LITERAL * problem.clauses.length)) return undefined;
  const plan = yield* planFor(problem, decomposition, budget);
  const lines = [
    new Int32Array(problem.variables).map((_, index) => index + 1),
    yield* lineThrough(hubsOf(decomposition, problem), problem, FINDING_SHARE * patience, budget),
    yield* findLine(problem, FINDING_SHARE * patience, random, budget),
  ];
  budget.phase = 'searching';
  let leader: Runner<T> | undefined;
  for (const line of lines) {
    const summation = new Summation(problem, plan, line, algebra, equality, context);
    const runner = { summation, pace: new Pace(summation.left) };
    const stretch = (TRYING_SHARE * patience) / 2;
    const outcome = (yield* advance(runner, stretch)) ?? (yield* advance(runner, stretch));
    if (outcome !== undefined) return outcome;
    if (summation.left < (leader?.summation.left ?? Infinity)) leader = runner;
  }
  for (let badLooks = 0; leader !== undefined && !leader.summation.outgrown && badLooks < BAD_LOOKS;) {
    const { pace } = leader;
    const outcome = yield* advance(leader, STRETCH_SHARE * pace.work);
    if (outcome !== undefined) return outcome;
    badLooks = pace.work + pace.remaining < work ? 0 : badLooks + 1;
  }

  return undefined;
}

function* advance<T>({ summation, pace }: Runner<T>, work: number): Steps<Outcome<T> | undefined> {
  const outcome = yield* summation.run(work);
  pace.note(work, summation.left);
  return outcome;
}

/** Subtree by subtree, so that few diagrams wait at a time. */
function* planFor(problem: Problem, decomposition: Decomposition, budget: Budget): Steps<Plan> {
  const { order, scopes } = yield* layOut(problem, topDown(decomposition, problem.variables), budget);
  const { preorder, sizes } = yield* PseudoTree.of(order.length, scopes, budget);
  const isHidden = (level: number): number => Number(problem.roles[order[level]] === HIDDEN);
  const levels = preorder.toReversed().sort((a, b) => isHidden(b) - isHidden(a));
  return {
    variables: levels.map((level) => order[level]),
    covered: levels.map((level) => sizes[level]),
  };
}

/** The variables that are in at least half as many bags as any, in the order of their numbers. */
function hubsOf({ bags }: Decomposition, { variables, roles }: Problem): Int32Array {
  const counts = new Int32Array(variables + 1);
  for (const vertex of bags) if (vertex <= variables && roles[vertex] !== HIDDEN) counts[vertex]++;
  const most = counts.reduce((a, b) => Math.max(a, b));
  return counts.map((_, variable) => variable).filter((variable) => variable > 0 && 2 * counts[variable] >= most);
}
