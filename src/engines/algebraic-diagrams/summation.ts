import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import { TRUE_BDD } from '../../diagrams/bdd.js';
import { Buckets } from '../../diagrams/buckets.js';
import { Leaves } from '../../diagrams/leaves.js';
import { HIDDEN, SHOWN, type Problem } from '../../formula/problem.js';
import { layOut } from '../../order/layout.js';
import type { Algebra, Equality } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import { Pace } from '../pace.js';
import type { Run, Turn } from '../run.js';

/** The order of elimination. */
export interface Plan {
  /** The hidden ones come first. */
  readonly variables: Int32Array;
  /** By position: how many variables lie below this one in the tree. */
  readonly covered: Int32Array;
}

/** The heap is small beside the memory of most machines, and one attempt must not fill it. */
const MOST_VALUE_BYTES = 2 ** 29;

/** With fewer nodes, the results that a collection forgets are worth more than the memory. */
const LEAST_COLLECTED = 2 ** 19;

/**
 * Sums the variables out one by one, on algebraic diagrams (Dudek, Phan and Vardi, 2020). States merge only if they leave
 * the same clauses, but here all assignments merge that have the same value. The diagrams have an order of their own.
 */
export class Summation<T> implements Run<Outcome<T>> {
  /** The variables and the diagrams that are still to go. */
  left: number;
  readonly pace: Pace;
  bytes = 0;
  private readonly steps: Steps<Outcome<T> | undefined>;

  constructor(
    private readonly problem: Problem,
    private readonly plan: Plan,
    order: Int32Array,
    private readonly algebra: Algebra<T>,
    equality: Equality<T>,
    private readonly context: Context,
  ) {
    this.left = problem.variables + problem.clauses.length;
    this.pace = new Pace(this.left);
    this.steps = this.sum(order, equality);
  }

  /** It gives up only for lack of room. */
  *step(work: number): Steps<Turn<Outcome<T>>> {
    const { budget } = this.context;
    for (const end = budget.work + work; budget.work < end;) {
      const step = this.steps.next();
      if (step.done) return step.value ?? 'gave-up';
      if (budget.spend(0)) yield;
    }
    this.pace.note(work, this.left);
    return 'paused';
  }

  private *sum(order: Int32Array, equality: Equality<T>): Steps<Outcome<T> | undefined> {
    const { problem, plan, algebra, context } = this;
    const { budget, statistics } = context;
    const [levelOf, ranks] = [new Int32Array(order.length + 1), new Int32Array(order.length)];
    order.forEach((variable, level) => (levelOf[variable] = level));
    plan.variables.forEach((variable, position) => (ranks[levelOf[variable]] = order.length - 1 - position));
    const buckets = yield* Buckets.of(yield* layOut(problem, order, budget), ranks, budget);
    const { bdd } = buckets;
    const room = budget.ledger.room();
    const leaves = new Leaves(bdd, algebra, equality, context);
    for (const [position, variable] of plan.variables.entries()) {
      const level = levelOf[variable];
      const factors = buckets.drain(ranks[level]);
      leaves.covered = plan.covered[position];
      if (problem.roles[variable] !== HIDDEN) {
        bdd.arithmetic = leaves;
        const [low, high] = [1, 0].map((sign) => this.leafFor(2 * variable + sign, leaves));
        factors.unshift(bdd.node(level, low, high));
      }
      for (buckets.begin(level, factors); !buckets.isDone; yield) {
        const before = bdd.size;
        buckets.advance();
        statistics.diagramNodes += bdd.size - before;
        this.left = order.length - position + buckets.waiting;
        this.bytes = bdd.bytes + leaves.bytes;
        if (leaves.bytes > MOST_VALUE_BYTES || !bdd.fitsIn(room - leaves.bytes)) return undefined;
      }
      if (buckets.refuted) break;
      if (buckets.collectIfDue(context.scaled(LEAST_COLLECTED))) leaves.compact();
    }
    if (buckets.refuted) return { satisfiable: false, value: algebra.zero };
    const values = Array.from(buckets.constants.view(), (leaf) => leaves.valueAt(leaf));
    return { satisfiable: true, value: algebra.product(values, 0, values.length) };
  }

  private leafFor(literal: number, leaves: Leaves<T>): number {
    if (this.problem.roles[literal >> 1] !== SHOWN) return TRUE_BDD;
    const literals = new IntList(1);
    literals.push(literal);
    return leaves.leafOf(this.algebra.assignment(literals, new IntList(0)));
  }
}
