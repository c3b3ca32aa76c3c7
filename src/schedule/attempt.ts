import type { Steps } from '../base/budget.js';
import { answering, type Meters } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { Pace } from '../engines/pace.js';
import type { Reduction } from '../formula/problem.js';
import type { Engine, Outcome } from '../values/engine.js';

/** The outcome of what is left of a problem, together with what was taken out. */
export interface Solution<T> extends Outcome<T> {
  readonly reduction: Reduction;
}

/** One engine on one problem, which can be paused and says how far it has to go. */
export class Attempt<T> {
  /** Whether it has other threads. */
  shared = false;
  private readonly pace = new Pace(1);

  constructor(
    readonly reduction: Reduction,
    public engine: Engine<T>,
    private readonly name: string,
    private readonly meters: Meters,
  ) {}

  get work(): number {
    return this.pace.work;
  }

  get remaining(): number {
    return this.pace.remaining;
  }

  get isNearlyDone(): boolean {
    return this.remaining < this.work;
  }

  *run(work: number): Steps<Solution<T> | undefined> {
    const { engine, reduction } = this;
    for (let half = 0; half < 2; half++) {
      const outcome = yield* answering(this.name, engine.run(work / 2), this.meters);
      if (outcome !== undefined) return { ...outcome, reduction };
      this.pace.note(work / 2, 1 - engine.share);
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
