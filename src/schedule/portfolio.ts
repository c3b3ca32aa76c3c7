import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Engine } from '../values/engine.js';
import type { ValueType } from '../values/value-types.js';
import type { Attempt, Solution } from './attempt.js';

/** Other threads, which can join some engines. */
export interface Helpers {
  /** Whether they could join this one now. The first call starts them. */
  canJoin<T>(engine: Engine<T>, type: ValueType<T>): boolean;
  /** An engine that carries on the work of this one with their help. Any earlier such engine must have been closed. */
  join<T>(engine: Engine<T>, type: ValueType<T>): Engine<T>;
}

/** A rival must promise to be this much faster than the main attempt. */
const RIVAL_HANDICAP = 2;
/** And to finish within this many times the work of either so far, since estimates that reach further say nothing. */
const HORIZON = 2;
/** A search speeds up as its cache fills, so it mostly ends several times sooner than its pace suggests. */
const OPTIMISM = 5;
/** The least work between two choices. Other threads are started once an attempt has had more. */
const STRETCH = 12e6;

/** Of the search's work so far: what the challengers get in any case, and how far away the end of one may be for more. */
const CHALLENGE_SHARE = 0.12;
const CHALLENGE_HORIZON = 20;

/** The attempts that are under way, and the sharing of work among them. */
export class Portfolio<T> {
  /** The main attempt comes first. */
  private attempts: Attempt<T>[] = [];
  /** Other engines, on the problem as it came. They last from round to round, whatever becomes of the search. */
  private challengers: Attempt<T>[] = [];
  private searched = 0;

  constructor(
    private readonly context: Context,
    private readonly type: ValueType<T>,
    private readonly helpers: Helpers | undefined,
  ) {
    context.budget.dropCaches = () =>
      [...this.attempts, ...this.challengers].forEach(({ engine }) => engine.dropCache?.());
  }

  get main(): Attempt<T> | undefined {
    return this.attempts[0];
  }

  /** A hopeful estimate of the work that the search still needs. */
  get remaining(): number {
    return Math.min(...this.attempts.map(({ remaining }) => remaining)) / OPTIMISM;
  }

  /** The best of the old attempts stays as a rival, since it may be nearly done. */
  replaceMain(attempt: Attempt<T>): void {
    this.keepOnly(this.attempts.length === 0 ? [attempt] : [attempt, this.leader()]);
  }

  *tryRival(rival: Attempt<T>, work: number): Steps<Solution<T> | undefined> {
    this.keepOnly([this.attempts[0], this.leader(), rival]);
    return yield* rival.run(work);
  }

  /** Gives each stretch of work to the attempt that promises to finish first, and overtime while its end is in sight. */
  *search(work: number, overtime: number): Steps<Solution<T> | undefined> {
    const { budget } = this.context;
    let end = budget.work + work;
    const isNear = (): boolean => budget.work < end + overtime && this.leader().remaining < OPTIMISM * overtime;
    while (budget.work < end || isNear()) {
      const leader = this.leader();
      if (budget.room() < budget.memoryBytes / 2)
        this.keepOnly([leader, ...this.attempts.filter(({ isNearlyDone }) => isNearlyDone)]);
      this.considerSharing(leader);
      const stretch = Math.max(Math.min(work / 4, this.context.scaled(STRETCH)), leader.work / 4);
      this.searched += stretch;
      budget.estimateShare = () => this.shareBeside(leader);
      const solution = yield* leader.run(stretch);
      if (solution !== undefined) return solution;
      const before = budget.work;
      const won = yield* this.challenge(stretch);
      if (won !== undefined) return won;
      end += budget.work - before;
    }
    return undefined;
  }

  *admit(challengers: Attempt<T>[]): Steps<Solution<T> | undefined> {
    this.challengers = challengers;
    return yield* this.challenge(this.searched);
  }

  clear(): void {
    this.keepOnly([]);
  }

  close(): void {
    this.clear();
    this.challengers = [];
    this.context.budget.dropCaches = undefined;
  }

  /** Each challenger gets a little work, and the best goes on while it promises to finish soon, and before the search. */
  private *challenge(searchWork: number): Steps<Solution<T> | undefined> {
    const { challengers, searched } = this;
    if (challengers.length === 0) return undefined;
    const stretch = (CHALLENGE_SHARE * searchWork) / challengers.length;
    for (const challenger of challengers) {
      const solution = yield* challenger.run(stretch);
      if (solution !== undefined) return solution;
    }
    const horizon = Math.min(CHALLENGE_HORIZON * searched, RIVAL_HANDICAP * OPTIMISM * this.remaining);
    for (;;) {
      const best = challengers.reduce((a, b) => (b.remaining < a.remaining ? b : a));
      if (best.remaining >= horizon + best.work || best.work > 2 * CHALLENGE_HORIZON * searched) return undefined;
      const solution = yield* best.run(Math.max(stretch, best.work / 4));
      if (solution !== undefined) return solution;
    }
  }

  /** For the user: the share of whichever has had most work, since a short turn of another says little about the end. */
  private shareBeside(leader: Attempt<T>): number {
    return this.challengers.reduce((most, other) => (other.work > most.work ? other : most), leader).engine.share;
  }

  private leader(): Attempt<T> {
    const [main] = this.attempts;
    if (main.work === 0) return main;
    const promise = (attempt: Attempt<T>): number => (attempt === main ? 1 : RIVAL_HANDICAP) * attempt.remaining;
    const best = this.attempts.reduce((a, b) => (promise(b) < promise(a) ? b : a));
    return best.remaining < HORIZON * Math.max(best.work, main.work) ? best : main;
  }

  /** The helpers follow the main attempt, or a rival that has had more work. The one that they leave cannot go on. */
  private considerSharing(attempt: Attempt<T>): void {
    const { helpers, type } = this;
    const helped = this.attempts.find(({ shared }) => shared);
    if (helpers === undefined || attempt === helped || attempt.work <= this.context.scaled(STRETCH)) return;
    if (helped?.isNearlyDone || (attempt !== this.main && attempt.work <= (helped?.work ?? 0))) return;
    if (!helpers.canJoin(attempt.engine, type)) return;
    this.keepOnly(this.attempts.filter((other) => other !== helped));
    attempt.engine = helpers.join(attempt.engine, type);
    attempt.shared = true;
  }

  private keepOnly(kept: readonly Attempt<T>[]): void {
    for (const attempt of this.attempts) if (!kept.includes(attempt)) attempt.engine.close?.();
    this.attempts = [...new Set(kept)];
  }
}
