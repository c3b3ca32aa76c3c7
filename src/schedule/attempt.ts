import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import type { Problem } from '../formula/problem.js';
import type { Team } from '../parallel/shared-search.js';
import { usefulClauses } from '../sat/reduce.js';
import { Search, type Outcome, type SearchSettings } from '../search/search.js';
import type { Simplified } from '../simplify/renumber.js';
import type { Algebra } from '../values/algebra.js';
import type { Plan } from './prepare.js';

export interface Solution<T, A extends Algebra<T> = Algebra<T>> extends Outcome<T> {
  /** The problem whose value was found, and what had been taken out. */
  readonly plan: Simplified;
  readonly algebra: A;
}

/** The most that a cache may take of the memory. The rest is for garbage, stacks and later rounds. */
const CACHE_SHARE = 0.5;

/** One search on one plan, which can be paused and says how far it has to go. */
export class Attempt<T, A extends Algebra<T> = Algebra<T>> {
  work = 0;
  team: Team<T> | undefined;
  /** The share that was done after each stretch of work. */
  private readonly history = [{ work: 0, share: 0 }];

  private constructor(
    readonly plan: Plan,
    readonly algebra: A,
    readonly search: Search<T>,
    readonly settings: SearchSettings,
    private readonly context: Context,
  ) {}

  static *of<T, A extends Algebra<T>>(
    plan: Plan,
    algebraFor: (problem: Problem, budget: Budget) => Steps<A>,
    context: Context,
  ): Steps<Attempt<T, A>> {
    const { budget } = context;
    const algebra = yield* algebraFor(plan.problem, budget);
    const settings = { priority: plan.priority, cacheBytes: CACHE_SHARE * budget.memoryBytes };
    return new Attempt(plan, algebra, yield* Search.of<T>(plan.problem, algebra, settings, context), settings, context);
  }

  get share(): number {
    return (this.team ?? this.search).share;
  }

  /** The work that is left at the pace of the second half of the work so far. Early shares say little. */
  get remaining(): number {
    const now = this.history[this.history.length - 1];
    const before = this.history.findLast(({ work }) => work <= 0.55 * now.work) ?? now;
    return now.share > before.share
      ? ((now.work - before.work) * (1 - now.share)) / (now.share - before.share)
      : Infinity;
  }

  get isNearlyDone(): boolean {
    return this.remaining < this.work;
  }

  *run(work: number): Steps<Solution<T, A> | undefined> {
    this.context.budget.estimateShare = () => this.share;
    for (let half = 0; half < 2; half++) {
      const outcome = yield* (this.team ?? this.search).run(work / 2);
      if (outcome !== undefined) return { ...outcome, plan: this.plan, algebra: this.algebra };
      this.history.push({ work: (this.work += work / 2), share: this.share });
    }
    return undefined;
  }

  /** Adds the units and the best clauses that were learned here, if it is the same problem. */
  withLearned(simplified: Simplified): Simplified {
    const { problem } = simplified;
    if (problem.clauses !== this.plan.problem.clauses) return simplified;
    const { propagator } = this.search;
    const { literals, levels, size } = propagator.trail;
    const clauses = new IntList();
    clauses.append(problem.clauses);
    for (let i = 0; i < size; i++) if (levels[literals[i] >> 1] === 0) clauses.append([literals[i], 0]);
    return { ...simplified, problem: { ...problem, clauses: clauses.view(), redundant: usefulClauses(propagator) } };
  }
}
