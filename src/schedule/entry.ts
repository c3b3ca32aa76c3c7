import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Holder } from '../base/ledger.js';
import { noteWork } from '../base/statistics.js';
import { Pace } from '../engines/pace.js';
import type { Run, Turn } from '../engines/run.js';
import { PARAMETERS } from './parameters.js';

/** A run's claim to work. */
export interface Terms {
  /** Its work for each unit that a run of weight 1 gets. With 0, it has only its lead and the boost. */
  weight: number;
  /** The work that it gets at once, before any other run. */
  lead?: number;
  /** Its end is in sight if it is at most so many times the scheduler's clock away. Without one it gets no boost. */
  horizon?: number;
  /** To be boosted, it must promise to be this many times as fast as the runs without a horizon. */
  margin?: number;
  /** Whether it stays when the others are closed for lack of memory. */
  isKept?: boolean;
}

/** A run in a scheduler, with the work that it has had. */
export class Entry<R> implements Holder {
  work = 0;
  /** Its work over its weight, from the clock at its admission on. */
  account: number;
  /** Absent once it is closed, so that its memory can go. */
  run: Run<R> | undefined;
  private turn: Steps<Turn<R>> | undefined;
  private pace = new Pace(1);
  private isRunning = false;

  constructor(
    /** Of its engine, for the statistics. A run that only holds other runs has none. */
    readonly name: string | undefined,
    run: Run<R>,
    public terms: Terms,
    clock: number,
    private readonly context: Context,
    /** Asks the scheduler to close it for the sake of memory. */
    readonly evict: () => boolean,
  ) {
    this.run = run;
    this.account = clock;
    context.budget.ledger.holders.add(this);
  }

  get bytes(): number {
    return this.run?.bytes ?? 0;
  }

  /** The work that it still needs, by its recent pace. */
  get remaining(): number {
    return this.pace.remaining;
  }

  /** For a run that goes on from a checkpoint. Its share is reckoned anew, so its pace is too. */
  resumeAt({ work, account, remaining = 0 }: { work: number; account: number; remaining?: number }): void {
    [this.work, this.account, this.pace] = [work, account, new Pace(1 - (this.run?.share ?? 0), remaining)];
  }

  /** The work on which that estimate rests. */
  get pacedWork(): number {
    return this.pace.work;
  }

  shrink(): void {
    this.run?.shrink?.();
  }

  /** Gives it about this much work. A turn that a limit has interrupted goes on in its place. */
  *take(work: number): Steps<Turn<R>> {
    const { budget } = this.context;
    this.turn ??= this.run?.step(work);
    for (const start = this.work; this.turn !== undefined;) {
      const [before, step] = [this.work, this.slice(this.turn)];
      if (this.work === (step.done ? start : before)) this.charge(this.context.scaled(PARAMETERS.leastSlice));
      if (step.done) {
        this.pace.note(this.work - start, 1 - (this.run?.share ?? 0));
        return step.value;
      }
      // Arithmetic that the run has deferred is done during the pause.
      const pausedAt = budget.work;
      yield;
      this.charge(budget.work - pausedAt);
    }
    return 'gave-up';
  }

  /** Says whether it did. A run cannot be closed from within its own computation. */
  close(): boolean {
    if (this.isRunning) return false;
    this.context.budget.ledger.holders.delete(this);
    this.turn?.return('gave-up');
    this.run?.close?.();
    this.turn = this.run = undefined;
    return true;
  }

  /**
   * Goes on to the next pause. Engines set their limits as readings of `budget.work`, so meanwhile that shows this run's
   * work alone.
   */
  private slice(turn: Steps<Turn<R>>): IteratorResult<void, Turn<R>> {
    const { budget } = this.context;
    const [shift, outer] = [this.work - budget.work, budget.ledger.running];
    budget.work += shift;
    budget.pauseAt += shift;
    [budget.ledger.running, this.isRunning] = [this, true];
    try {
      // A turn is over if it returns or throws.
      this.turn = undefined;
      const step = turn.next();
      if (!step.done) this.turn = turn;
      return step;
    } finally {
      [budget.ledger.running, this.isRunning] = [outer, false];
      this.charge(budget.work - this.work);
      budget.work = this.work - shift;
      budget.pauseAt -= shift;
    }
  }

  private charge(work: number): void {
    this.work += work;
    if (this.name !== undefined) noteWork(this.context.statistics, this.name, work);
  }
}
