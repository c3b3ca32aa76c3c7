import type { Budget, Steps } from '../../base/budget.js';
import { HIDDEN, type Problem } from '../../formula/problem.js';
import { topDown, type Decomposition } from '../../order/decomposer.js';
import { orderByForce, orderThrough } from '../../order/force.js';
import { layOut } from '../../order/layout.js';
import { PseudoTree } from '../../order/pseudo-tree.js';
import type { Algebra } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import type { Instance } from '../instance.js';
import type { Gauge } from '../run.js';
import { Summation, type Plan } from './summation.js';

/** Of the unconditional work: that on finding each order, and on trying it. */
const FINDING_SHARE = 0.05;
const TRYING_SHARE = 0.15;
/** The forecast is checked when the work has grown by this share. The pace is uneven, so it may fail so often in a row. */
const CHECKING_SHARE = 0.15;
const FAILED_CHECKS = 3;
/** With less unconditional work than this for each literal, no order gets far enough to tell. */
const WORK_PER_LITERAL = 500;
/** Diagrams have been seen to stay small on bags of up to 50 variables. */
const WIDEST_BAG = 60;

/**
 * The size of a diagram hangs on the luck of its variable order. So three orders begin the same summation, and the one
 * that gets furthest goes on, for as long as its pace promises an end within half of the allowance.
 */
export function* sumOnDiagrams<T>(
  instance: Instance<T>,
  algebra: Algebra<T>,
  gauge: Gauge,
): Steps<Outcome<T> | undefined> {
  const { problem, decomposition, context } = instance;
  const { unconditional, limit, findsOrders, random } = instance.allowance;
  const { budget } = context;
  const { equality } = algebra;
  if (equality === undefined || decomposition === undefined || !findsOrders || decomposition.width > WIDEST_BAG)
    return undefined;
  if (unconditional < context.scaled(WORK_PER_LITERAL * problem.clauses.length)) return undefined;
  const hubs = hubsOf(decomposition, problem);
  const plan = yield* planFor(problem, decomposition, hubs, budget);
  const summations = [
    new Int32Array(problem.variables).map((_, index) => index + 1),
    yield* orderThrough(hubs, problem, FINDING_SHARE * unconditional, budget),
    yield* orderByForce(problem, FINDING_SHARE * unconditional, random, budget),
  ].map((order) => new Summation(problem, plan, order, algebra, equality, context));
  budget.phase = 'searching';
  const early = yield* instance.race(summations, TRYING_SHARE * unconditional);
  if (early !== undefined) return early;
  const [furthest] = summations.splice(0).sort((a, b) => a.left - b.left);
  const { pace } = furthest;
  for (let failed = 0; failed < FAILED_CHECKS; failed = pace.work + furthest.remaining < limit / 2 ? 0 : failed + 1) {
    const turn = yield* furthest.step(CHECKING_SHARE * pace.work);
    if (turn !== 'paused') return turn === 'gave-up' ? undefined : turn;
    gauge.bytes = furthest.bytes;
  }
  return undefined;
}

/** Subtree by subtree, so that few diagrams wait at a time. */
function* planFor(problem: Problem, decomposition: Decomposition, hubs: Int32Array, budget: Budget): Steps<Plan> {
  const { order, scopes } = yield* layOut(problem, topDown(decomposition, problem.variables), budget);
  const { preorder, sizes } = yield* PseudoTree.of(order.length, scopes, budget);
  const isHidden = (level: number): number => Number(problem.roles[order[level]] === HIDDEN);
  const levels = preorder.toReversed().sort((a, b) => isHidden(b) - isHidden(a));
  const variables = levels.map((level) => order[level]);
  // No order of the last bag is wider than another. The hubs have the most diagrams, so they wait until all those are ready.
  variables
    .subarray(Math.max(0, variables.length - decomposition.width - 1))
    .sort((a, b) => +hubs.includes(a) - +hubs.includes(b));
  return {
    variables,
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
