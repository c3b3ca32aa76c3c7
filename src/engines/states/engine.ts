import { MEGABYTE, type Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { LimitError } from '../../base/errors.js';
import { DEFINED, HIDDEN, SHOWN, type Problem } from '../../formula/problem.js';
import type { Guide } from '../../order/guide.js';
import { narrowWidth } from '../../order/length.js';
import { findLine } from '../../order/line.js';
import { PseudoTree, WIDEST } from '../../order/pseudo-tree.js';
import type { Algebra } from '../../values/algebra.js';
import type { Engine, Outcome } from '../../values/engine.js';
import { Ascent } from './ascent.js';
import { FALSE_BDD, type Bdd } from '../../diagrams/bdd.js';
import { Descent } from './descent.js';
import { conjunctionOf } from './factors.js';
import { Fields } from './fields.js';
import { WORK_PER_STATE, type Forecast } from './forecast.js';
import { layOut, type Layout } from '../../order/layout.js';
import { narrowLayouts } from './orders.js';
import { Pacing } from './pacing.js';
import { sumOnDiagrams } from '../algebraic-diagrams/engine.js';

/** Growing a table beyond this would keep a signal waiting. */
const MOST_STATES = 2 ** 23;
const BYTES_PER_STATE = 100;
const SETUP_WORK_PER_LITERAL = 100;
/** With less work than this for each literal, a line would be no good. */
const LINE_WORK_PER_LITERAL = 1000;
const WORK_PER_LINE = 6e6;
/** Where all variables can be decided the search is seldom worse than a line, which then gets only this share. */
const LINE_SHARE_UNLESS_HIDDEN = 0.25;

/** Counts by dynamic programming along an order. Each run starts anew, and gives up once its end is out of reach. */
export class BottomUp<T> implements Engine<T> {
  private forecast: Forecast | undefined;
  private outgrown = false;

  constructor(
    private readonly problem: Problem,
    private readonly algebra: Algebra<T>,
    private readonly guide: Guide,
    private readonly context: Context,
  ) {}

  get share(): number {
    return this.forecast?.share ?? 0;
  }

  /** A formula with an order up to this cost is longer than it is wide. It is likely to be regular, with far fewer states. */
  private get narrow(): number {
    const { variables } = this.problem;
    return Math.min(narrowWidth(variables) + Math.log2(variables), WIDEST);
  }

  *run(work: number): Steps<Outcome<T> | undefined> {
    const { problem, guide } = this;
    const { budget } = this.context;
    const deadline = budget.work + work;
    const hasHidden = problem.roles.includes(HIDDEN, 1);
    const affordable = Math.log2(work / WORK_PER_STATE);
    const layouts = yield* narrowLayouts(
      problem,
      guide,
      Math.max(Math.min(affordable + guide.optimism, guide.alone ? Infinity : WIDEST), this.narrow),
      budget,
    );
    // Forgetting can widen an order, so then the second is tried too, and a line is the better bet than a wide one.
    const alongTrees = layouts
      .slice(0, hasHidden ? 2 : 1)
      .map((layout) => this.count(layout, DEFINED, guide.patience / 2, deadline));
    const isWide = hasHidden && layouts.every(({ cost }) => cost > Math.max(affordable, this.narrow));
    const alongLines = this.countAlongLines(hasHidden, deadline);
    const onDiagrams = sumOnDiagrams(problem, this.algebra, guide, work / 2, this.context);
    for (const attempt of isWide ? [alongLines, ...alongTrees, onDiagrams] : [...alongTrees, alongLines, onDiagrams]) {
      const outcome = yield* attempt;
      if (outcome !== undefined) return outcome;
    }
    if (guide.alone && this.outgrown) throw new LimitError('memory', `a level has more than ${MOST_STATES} states`);
    return undefined;
  }

  private *countAlongLines(hasHidden: boolean, deadline: number): Steps<Outcome<T> | undefined> {
    const { problem, guide, context } = this;
    const { budget } = context;
    // The size of a diagram hangs on the luck of its order, so much work goes into several lines.
    const lineWork = guide.patience * (hasHidden ? 1 : LINE_SHARE_UNLESS_HIDDEN);
    if (!hasHidden && !problem.roles.includes(DEFINED)) return undefined;
    if (lineWork < context.scaled(LINE_WORK_PER_LITERAL * problem.clauses.length)) return undefined;
    const lines = Math.max(1, Math.floor(Math.sqrt(lineWork / context.scaled(WORK_PER_LINE))));
    for (let i = 0; i < lines; i++) {
      const order = yield* findLine(problem, (0.35 * lineWork) / lines, guide.random, budget);
      const outcome = yield* this.count(
        yield* layOut(problem, order, budget),
        SHOWN,
        (0.65 * lineWork) / lines,
        deadline,
      );
      if (outcome !== undefined) return outcome;
    }
    return undefined;
  }

  /** Forgets the variables of a role below `leastKept`, and sums the others. */
  private *count(layout: Layout, leastKept: number, patience: number, deadline: number): Steps<Outcome<T> | undefined> {
    const { algebra, context } = this;
    const { budget, statistics } = context;
    const { roles } = this.problem;
    const { order } = layout;
    budget.phase = 'searching';
    const isForgotten = (variable: number): boolean => roles[variable] < leastKept;
    // Making the diagrams of the clauses takes this much, whatever the patience.
    const pacing = new Pacing(patience, SETUP_WORK_PER_LITERAL * layout.signs.length, deadline, budget);
    const room = Math.max(MEGABYTE, budget.room() / 2);
    const mayForget = (bdd: Bdd, left: number): boolean => {
      if (!bdd.fitsIn(room)) return false;
      // Beyond the patience, the order must be narrow, and the recent pace enough for the rest.
      if (pacing.isOverdue && layout.cost > this.narrow) return false;
      return !pacing.isDue || pacing.allowsItems(left);
    };
    const conjunction = yield* conjunctionOf(layout, isForgotten, mayForget, budget);
    if (conjunction === undefined) return undefined;
    statistics.diagramNodes += conjunction.bdd.size;
    if (conjunction.roots.includes(FALSE_BDD)) return { satisfiable: false, value: algebra.zero };

    const tree = yield* PseudoTree.of(order.length, conjunction.scopes, budget);
    const mayGoOn = (states: number, bytes: number): boolean => {
      if (states > MOST_STATES) this.outgrown = true;
      else if (this.guide.alone) budget.reserve(BYTES_PER_STATE * states);
      if (states > MOST_STATES || (bytes > room && !this.guide.alone)) return false;
      return !pacing.isDue || pacing.allowsWork(descent.forecast.workLeft);
    };
    const fields = yield* Fields.of(conjunction, order.length, budget);
    const descent = new Descent(order, tree, fields, new Ascent(roles, algebra, context), mayGoOn, context);
    this.forecast = descent.forecast;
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
