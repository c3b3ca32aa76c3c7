import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { Buckets } from '../../diagrams/buckets.js';
import { Leaves } from '../../diagrams/leaves.js';
import { HIDDEN, SHOWN, type Problem } from '../../formula/problem.js';
import { layOut } from '../../order/layout.js';
import { weightOfLiteral, type Algebra, type Equality } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import { Pace } from '../pace.js';
import type { Run, Turn } from '../run.js';
import { Walk, workOfWalk } from './walk.js';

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

/** A walk takes over from an elimination that has had this share of its work. */
const WALKING_SHARE = 0.1;

/**
 * Sums the variables out one by one, on algebraic diagrams (Dudek, Phan and Vardi, 2020). States merge only if they leave
 * the same clauses, but here all assignments merge that have the same value. The diagrams have an order of their own.
 */
export class Summation<T> implements Run<Outcome<T>> {
  /** The variables and the diagrams that are still to go. */
  left: number;
  readonly pace: Pace;
  bytes = 0;
  /** At most what a walk would still take. */
  private walkingWork = Infinity;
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

  get remaining(): number {
    return Math.min(this.pace.remaining, this.walkingWork);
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
    const { budget, statistics, techniques } = context;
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
      const own = [...factors];
      if (problem.roles[variable] !== HIDDEN) {
        bdd.arithmetic = leaves;
        const [low, high] = this.weightsOf(variable).map((weight) => leaves.leafOf(weight));
        factors.unshift(bdd.node(level, low, high));
        if (techniques.walking) this.walkingWork = workOfWalk(order.length - position, buckets.waiting + own.length);
      }
      buckets.begin(level, factors);
      for (let spent = 0; !buckets.isDone; yield) {
        if (spent > WALKING_SHARE * this.walkingWork) {
          const open = Array.from(plan.variables.subarray(position), (rest) => ({
            level: levelOf[rest],
            weights: this.weightsOf(rest),
          }));
          const walk = new Walk(bdd, open, leaves, algebra, budget);
          return this.outcomeOf(yield* this.follow(walk, [...own, ...buckets.waitingRoots()]), buckets, leaves);
        }
        const [before, start] = [bdd.size, budget.work];
        buckets.advance();
        spent += budget.work - start;
        statistics.diagramNodes += bdd.size - before;
        this.left = order.length - position + buckets.waiting;
        this.bytes = bdd.bytes + leaves.bytes;
        if (leaves.bytes > MOST_VALUE_BYTES || !bdd.fitsIn(room - leaves.bytes)) return undefined;
      }
      if (buckets.refuted) break;
      if (buckets.collectIfDue(context.scaled(LEAST_COLLECTED))) leaves.compact();
    }
    return this.outcomeOf(algebra.one, buckets, leaves);
  }

  private *follow(walk: Walk<T>, roots: readonly number[]): Steps<T | undefined> {
    const [steps, { walkingWork }] = [walk.sum(roots), this];
    this.context.statistics.walks++;
    for (; ; yield) {
      const step = steps.next();
      if (step.done) return step.value;
      this.walkingWork = walkingWork * (1 - walk.share);
    }
  }

  /** From the value of the diagrams that have not become leaves. */
  private outcomeOf(rest: T | undefined, { constants, refuted }: Buckets, leaves: Leaves<T>): Outcome<T> {
    const { algebra } = this;
    if (rest === undefined || refuted) return { satisfiable: false, value: algebra.zero };
    const values = [rest, ...Array.from(constants.view(), (leaf) => leaves.valueAt(leaf))];
    return { satisfiable: true, value: algebra.product(values, 0, values.length) };
  }

  /** Of false and of true. */
  private weightsOf(variable: number): [T, T] {
    const { algebra } = this;
    if (this.problem.roles[variable] !== SHOWN) return [algebra.one, algebra.one];
    return [weightOfLiteral(2 * variable + 1, algebra), weightOfLiteral(2 * variable, algebra)];
  }
}
