import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Instance } from '../engines/instance.js';
import type { Reduction } from '../formula/problem.js';
import { BoundsTimer } from './bounding.js';
import type { Counted } from './components.js';
import type { Entry, Terms } from './entry.js';
import { SAVED_CACHE } from './parameters.js';
import type { SavedRounds, SavedRun } from './saved.js';
import type { Scheduler } from './scheduler.js';
import { keyOf, SIDE_SEARCH, type Strategy } from './strategies.js';

/** What a run was opened from. */
export interface Member<T> {
  readonly entry: Entry<Counted<T>>;
  readonly strategy: Strategy;
  readonly reduction: Reduction;
  readonly timer: BoundsTimer;
}

/** What differs between the instances of one count. */
export type Particulars<T> = Partial<Pick<Instance<T>, 'decomposition' | 'allowance' | 'saved'>>;

/** The runs of one count, and the strategies that can still be opened. */
export class Roster<T> {
  /** The last search of weight 1. */
  main: Member<T> | undefined;
  private readonly members = new WeakMap<Entry<Counted<T>>, Member<T>>();
  /** The keys of the strategies on the encoded problem that have had their one opening. */
  private readonly opened = new Set<string>();

  constructor(
    private readonly all: readonly Strategy[],
    private readonly scheduler: Scheduler<Counted<T>>,
    private readonly common: Omit<Instance<T>, 'problem'>,
    private readonly context: Context,
  ) {}

  get strategies(): Strategy[] {
    return this.all.filter((strategy) => !this.opened.has(keyOf(strategy)));
  }

  /** Those that are still open. */
  get running(): Member<T>[] {
    return this.scheduler.entries.map((entry) => this.memberOf(entry));
  }

  memberOf(entry: Entry<Counted<T>>): Member<T> {
    return this.members.get(entry) as Member<T>;
  }

  /** Gives nothing if the strategy declines. */
  *open(strategy: Strategy, reduction: Reduction, terms: Terms, own: Particulars<T>): Steps<Member<T> | undefined> {
    const { problem } = reduction;
    const entry = yield* this.scheduler.admit(strategy.name, strategy.open({ ...this.common, problem, ...own }), terms);
    if (strategy.input === 'encoded') this.opened.add(keyOf(strategy));
    if (entry === undefined) return undefined;
    const member = { entry, strategy, reduction, timer: new BoundsTimer(problem, this.context) };
    this.members.set(entry, member);
    return member;
  }

  /** The search that is replaced may be nearly done, so it stays for the boost. */
  promote(member: Member<T>): void {
    if (this.main !== undefined) this.main.entry.terms = { ...SIDE_SEARCH };
    this.main = member;
  }

  *save(): Steps<Pick<SavedRounds, 'runs' | 'spent' | 'boostAccount'>> {
    const [{ running }, runs] = [this, [] as SavedRun[]];
    for (const { entry, strategy, reduction } of running) {
      const { run, terms, work, account, remaining } = entry;
      if (run?.save === undefined) continue;
      const [key, isMain, state] = [
        keyOf(strategy),
        entry === this.main?.entry,
        yield* run.save(this.savedCacheBytes(work)),
      ];
      runs.push({
        key,
        ...(strategy.input !== 'encoded' && { reduction }),
        terms: { ...terms },
        work,
        account,
        remaining,
        isMain,
        state,
      });
    }
    const spent = [...this.opened].filter((key) => !running.some(({ strategy }) => keyOf(strategy) === key));
    return { runs, spent, boostAccount: this.scheduler.boostAccount };
  }

  *restore({ runs, spent, boostAccount }: SavedRounds, encoded: Reduction): Steps {
    for (const key of spent) this.opened.add(key);
    this.scheduler.boostAccount = boostAccount;
    for (const run of runs) {
      const strategy = this.all.find((own) => keyOf(own) === run.key);
      const member =
        strategy && (yield* this.open(strategy, run.reduction ?? encoded, run.terms, { saved: run.state }));
      // A run that does not fit under this memory limit must not vanish from the checkpoint.
      if (this.scheduler.failure !== undefined) throw this.scheduler.failure;
      if (member === undefined) continue;
      member.entry.resumeAt(run);
      if (run.isMain) this.main = member;
      this.context.statistics.restoredRuns++;
    }
  }

  private savedCacheBytes(work: number): number {
    const { budget } = this.context;
    const room = Math.max(SAVED_CACHE.leastShare * budget.memoryBytes, budget.room() / 3);
    return Math.min(SAVED_CACHE.most, SAVED_CACHE.perWork * work, room);
  }
}
