import type { Steps } from '../../base/budget.js';
import { LimitError } from '../../base/errors.js';
import type { Bdd } from '../../diagrams/bdd.js';
import { FALSE_BDD } from '../../diagrams/nodes.js';
import { DEFINED, HIDDEN, SHOWN } from '../../formula/problem.js';
import { orderByForce } from '../../order/force.js';
import { layOut, type Layout } from '../../order/layout.js';
import { narrowWidth } from '../../order/length.js';
import { PseudoTree, WIDEST } from '../../order/pseudo-tree.js';
import type { Algebra } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import type { Instance } from '../instance.js';
import type { Gauge } from '../run.js';
import { Ascent } from './ascent.js';
import { Deadline } from './deadline.js';
import { Descent } from './descent.js';
import { conjunctionOf } from './factors.js';
import { Fields } from './fields.js';
import { WORK_PER_STATE } from './forecast.js';
import { narrowLayouts } from './orders.js';

/** Growing a table beyond this would keep a signal waiting. */
const MOST_STATES = 2 ** 23;
const BYTES_PER_STATE = 100;
/** Making the diagrams of the clauses takes this much, whatever the allowance. */
const SETUP_WORK_PER_LITERAL = 100;
/** With less work than this for each literal, FORCE finds no order that is any good. */
const FORCE_WORK_PER_LITERAL = 1000;
const WORK_PER_FORCE_ORDER = 6e6;
/** Where the search may branch on every variable it is seldom worse than such an order, which then gets only this share. */
const FORCE_SHARE_UNLESS_HIDDEN = 0.25;

/** Counts by dynamic programming along an order. Gives nothing once its end is out of the allowance's reach. */
export function countOnStates<T>(
  instance: Instance<T>,
  algebra: Algebra<T>,
  gauge: Gauge,
): Steps<Outcome<T> | undefined> {
  return new StateCounter(instance, algebra, gauge).tryOrders();
}

class StateCounter<T> {
  private outgrown = false;
  /** The orders that have been tried, and those among them whose diagrams had no room. */
  private readonly orders = { tried: 0, tooLarge: 0 };

  constructor(
    private readonly instance: Instance<T>,
    private readonly algebra: Algebra<T>,
    private readonly gauge: Gauge,
  ) {}

  /** A formula with an order up to this cost is longer than it is wide. It is likely to be regular, with far fewer states. */
  private get narrow(): number {
    const { variables } = this.instance.problem;
    return Math.min(narrowWidth(variables) + Math.log2(variables), WIDEST);
  }

  *tryOrders(): Steps<Outcome<T> | undefined> {
    const { problem, allowance, isForced, context } = this.instance;
    const end = context.budget.work + allowance.limit;
    const hasHidden = problem.roles.includes(HIDDEN, 1);
    const affordable = Math.log2(allowance.limit / WORK_PER_STATE);
    const widest = Math.max(Math.min(affordable + allowance.slack, isForced ? Infinity : WIDEST), this.narrow);
    const layouts = yield* narrowLayouts(this.instance, widest);
    // Forgetting can widen an order, so then the second is tried too, and one from FORCE is a better bet than a wide one.
    const alongTrees = layouts
      .slice(0, hasHidden ? 2 : 1)
      .map((layout) => this.count(layout, DEFINED, allowance.unconditional / 2, end));
    const isWide = hasHidden && layouts.every(({ cost }) => cost > Math.max(affordable, this.narrow));
    const byForce = this.countByForce(hasHidden, end);
    for (const attempt of isWide ? [byForce, ...alongTrees] : [...alongTrees, byForce]) {
      const outcome = yield* attempt;
      if (outcome !== undefined) return outcome;
    }
    if (isForced && this.outgrown) throw new LimitError('memory', `a level has more than ${MOST_STATES} states`);
    // More work would not help, and yet each round would try again.
    if (isForced && this.orders.tried > 0 && this.orders.tooLarge === this.orders.tried)
      throw context.budget.outOfMemory();
    return undefined;
  }

  /** Forgets the defined variables too, along orders that FORCE finds. */
  private *countByForce(hasHidden: boolean, end: number): Steps<Outcome<T> | undefined> {
    const { problem, allowance, context } = this.instance;
    const { budget } = context;
    const work = allowance.unconditional * (hasHidden ? 1 : FORCE_SHARE_UNLESS_HIDDEN);
    if (!hasHidden && !problem.roles.includes(DEFINED)) return undefined;
    if (work < context.scaled(FORCE_WORK_PER_LITERAL * problem.clauses.length)) return undefined;
    // The size of a diagram hangs on the luck of its order, so much work goes into several orders.
    const orders = Math.max(1, Math.floor(Math.sqrt(work / context.scaled(WORK_PER_FORCE_ORDER))));
    for (let i = 0; i < orders; i++) {
      const order = yield* orderByForce(problem, (0.35 * work) / orders, allowance.random, budget);
      const outcome = yield* this.count(yield* layOut(problem, order, budget), SHOWN, (0.65 * work) / orders, end);
      if (outcome !== undefined) return outcome;
    }
    return undefined;
  }

  /** Forgets the variables of a role below `leastKept`, and sums the others. */
  private *count(layout: Layout, leastKept: number, unconditional: number, end: number): Steps<Outcome<T> | undefined> {
    const { algebra, gauge } = this;
    const { problem, isForced, context } = this.instance;
    const { budget, statistics } = context;
    const { roles } = problem;
    const { order } = layout;
    budget.phase = 'searching';
    const isForgotten = (variable: number): boolean => roles[variable] < leastKept;
    this.orders.tried++;
    const deadline = new Deadline(unconditional, SETUP_WORK_PER_LITERAL * layout.signs.length, end, budget);
    gauge.bytes = 0;
    const room = budget.ledger.room();
    const mayForget = (bdd: Bdd, left: number): boolean => {
      gauge.bytes = bdd.bytes;
      if (!bdd.fitsIn(room)) {
        this.orders.tooLarge++;
        return false;
      }
      // Beyond the unconditional work, the order must be narrow, and the recent pace enough for the rest.
      if (deadline.isOverdue && layout.cost > this.narrow) return false;
      return !deadline.isDue || deadline.allowsItems(left);
    };
    const conjunction = yield* conjunctionOf(layout, isForgotten, mayForget, budget);
    if (conjunction === undefined) return undefined;
    statistics.diagramNodes += conjunction.bdd.size;
    if (conjunction.roots.includes(FALSE_BDD)) return { satisfiable: false, value: algebra.zero };

    const tree = yield* PseudoTree.of(order.length, conjunction.scopes, budget);
    const mayGoOn = (states: number, bytes: number): boolean => {
      gauge.bytes = conjunction.bdd.bytes + bytes;
      if (states > MOST_STATES) this.outgrown = true;
      else if (isForced) budget.reserve(BYTES_PER_STATE * states);
      if (states > MOST_STATES || (bytes > room && !isForced)) return false;
      if (!deadline.isDue) return true;
      gauge.share = descent.forecast.share;
      return deadline.allowsWork(descent.forecast.workLeft);
    };
    const fields = yield* Fields.of(conjunction, order.length, budget);
    const descent = new Descent(order, tree, fields, new Ascent(roles, algebra, context), mayGoOn, context);
    const factors: T[] = [];
    for (const root of tree.childrenOf(order.length)) {
      if (isForgotten(order[root])) continue;
      const values = yield* descent.valuesOf(root);
      if (values === undefined) return undefined;
      if (values[0] === undefined) return { satisfiable: false, value: algebra.zero };
      factors.push(values[0]);
    }
    return { satisfiable: true, value: algebra.product([algebra.one, ...factors], 0, factors.length + 1) };
  }
}
