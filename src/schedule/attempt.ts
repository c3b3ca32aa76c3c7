import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import type { Reduction } from '../formula/problem.js';
import type { Engine, Outcome } from '../values/engine.js';

/** The outcome of what is left of a problem, together with what was taken out. */
export interface Solution<T> extends Outcome<T> {
  readonly reduction: Reduction;
}

/** One engine on one problem, which can be paused and says how far it has to go. */
export class Attempt<T> {
  work = 0;
  /** Whether it has other threads. */
  shared = false;
  /** The share that was done after each stretch of work. */
  private readonly history = [{ work: 0, share: 0 }];

  constructor(
    readonly reduction: Reduction,
    public engine: Engine<T>,
    private readonly budget: Budget,
  ) {}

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

  *run(work: number): Steps<Solution<T> | undefined> {
    const { engine, reduction } = this;
    this.budget.estimateShare = () => engine.share;
    for (let half = 0; half < 2; half++) {
      const outcome = yield* engine.run(work / 2);
      if (outcome !== undefined) return { ...outcome, reduction };
      this.history.push({ work: (this.work += work / 2), share: engine.share });
    }
    return undefined;
  }

  /** Adds the units and the best clauses that were learned here, if it is the same problem. */
  withLearned(reduction: Reduction): Reduction {
    const { problem } = reduction;
    const learned = problem.clauses === this.reduction.problem.clauses ? this.engine.learned?.() : undefined;
    if (learned === undefined) return reduction;
    const clauses = new IntList(problem.clauses.length + learned.units.length);
    clauses.append(problem.clauses);
    clauses.append(learned.units);
    return { ...reduction, problem: { ...problem, clauses: clauses.view(), redundant: learned.redundant } };
  }
}
