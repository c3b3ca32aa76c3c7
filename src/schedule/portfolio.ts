import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Team } from '../parallel/shared-search.js';
import type { Algebra } from '../values/algebra.js';
import type { Attempt, Solution } from './attempt.js';

/** Brings other threads to a search. */
export interface Recruit<T> {
  /** Whether they have started, and there is room for their copies of the search. */
  isReady(attempt: Attempt<T>): boolean;
  teamFor(attempt: Attempt<T>): Team<T>;
}

/** A rival must promise to be this much faster than the main attempt. */
const RIVAL_HANDICAP = 2;
/** And to finish within this many times the work of either so far, since estimates that reach further say nothing. */
const HORIZON = 2;
/** A search speeds up as its cache fills, so it mostly ends several times sooner than its pace suggests. */
const OPTIMISM = 5;
/** The least work between two choices. Other threads are started once an attempt has had more. */
const STRETCH = 12e6;

/** The attempts that are under way, and the sharing of work among them. */
export class Portfolio<T, A extends Algebra<T>> {
  /** The main attempt comes first. */
  private attempts: Attempt<T, A>[] = [];

  constructor(
    private readonly context: Context,
    private readonly recruit: Recruit<T> | undefined,
  ) {
    context.budget.dropCaches = () => this.attempts.forEach(({ search }) => search.dropCache());
  }

  get main(): Attempt<T, A> | undefined {
    return this.attempts[0];
  }

  /** The best of the old attempts stays as a rival, since it may be nearly done. */
  replaceMain(attempt: Attempt<T, A>): void {
    this.keepOnly(this.attempts.length === 0 ? [attempt] : [attempt, this.leader()]);
  }

  *tryRival(rival: Attempt<T, A>, work: number): Steps<Solution<T, A> | undefined> {
    this.keepOnly([this.attempts[0], this.leader(), rival]);
    return yield* rival.run(work);
  }

  /** Gives each stretch of work to the attempt that promises to finish first, and overtime while its end is in sight. */
  *search(work: number, overtime: number): Steps<Solution<T, A> | undefined> {
    const { budget } = this.context;
    const end = budget.work + work;
    const isNear = (): boolean => budget.work < end + overtime && this.leader().remaining < OPTIMISM * overtime;
    while (budget.work < end || isNear()) {
      const leader = this.leader();
      if (budget.room() < budget.memoryBytes / 2)
        this.keepOnly([leader, ...this.attempts.filter(({ isNearlyDone }) => isNearlyDone)]);
      this.considerRecruiting(leader);
      const solution = yield* leader.run(Math.max(Math.min(work / 4, this.context.scaled(STRETCH)), leader.work / 4));
      if (solution !== undefined) return solution;
    }
    return undefined;
  }

  close(): void {
    this.keepOnly([]);
    this.context.budget.dropCaches = undefined;
  }

  private leader(): Attempt<T, A> {
    const [main] = this.attempts;
    if (main.work === 0) return main;
    const promise = (attempt: Attempt<T, A>): number => (attempt === main ? 1 : RIVAL_HANDICAP) * attempt.remaining;
    const best = this.attempts.reduce((a, b) => (promise(b) < promise(a) ? b : a));
    return best.remaining < HORIZON * Math.max(best.work, main.work) ? best : main;
  }

  /** The crew follows the main attempt, or a rival that has had more work. The one that it leaves cannot go on. */
  private considerRecruiting(attempt: Attempt<T, A>): void {
    const manned = this.attempts.find(({ team }) => team !== undefined);
    if (this.recruit === undefined || attempt === manned || attempt.work <= this.context.scaled(STRETCH)) return;
    if (manned?.isNearlyDone || (attempt !== this.main && attempt.work <= (manned?.work ?? 0))) return;
    if (!this.recruit.isReady(attempt)) return;
    this.keepOnly(this.attempts.filter((other) => other !== manned));
    attempt.team = this.recruit.teamFor(attempt);
  }

  private keepOnly(kept: readonly Attempt<T, A>[]): void {
    for (const attempt of this.attempts) if (!kept.includes(attempt)) attempt.team?.disband();
    this.attempts = [...new Set(kept)];
  }
}
