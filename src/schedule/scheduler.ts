import type { Steps } from '../base/budget.js';
import { metered, type Context } from '../base/context.js';
import { asLimit } from '../base/drive.js';
import { LimitError } from '../base/errors.js';
import type { Run, Turn } from '../engines/run.js';
import { Entry, type Terms } from './entry.js';
import { PARAMETERS } from './parameters.js';

export interface Answered<R> {
  readonly answer: R;
  readonly entry: Entry<R>;
}

/**
 * Shares work among runs that all compute the same result. Leads come first, in the order of admission. After that each
 * turn goes to the least account, where the boost counts as one more run: it hands its turns to the run whose end is
 * nearest, if any is in sight. A run that lacks memory is closed, and the others go on.
 */
export class Scheduler<R> {
  entries: Entry<R>[] = [];
  /** Why the last run that lacked memory was closed. */
  failure: LimitError | undefined = undefined;
  /** Whether the present turn is one of the boost. */
  isBoosting = false;
  /** Runs after each turn that ends in a pause. */
  afterTurn: ((entry: Entry<R>) => Steps) | undefined = undefined;
  boostAccount = 0;
  private lastClock = 0;

  constructor(
    private readonly context: Context,
    /** The share of a run's work so far that its next turn takes. */
    private readonly turnGrowth = 0,
  ) {}

  /** The work that a run of weight 1 has had. */
  get clock(): number {
    return this.nextByWeight()?.account ?? this.lastClock;
  }

  /** Whether some run has a weight, and so will get turns however long it takes. */
  get isAlive(): boolean {
    return this.nextByWeight() !== undefined;
  }

  /** The least work that a run without a horizon still needs. */
  get remaining(): number {
    return Math.min(...this.entries.map(({ terms, remaining }) => (terms.horizon ? Infinity : remaining)));
  }

  /** For the user: that of the run with the most work, since a short turn of another says little about the end. */
  get share(): number {
    const known = this.entries.filter(({ run }) => run?.share !== undefined);
    return known.sort((a, b) => b.work - a.work)[0]?.run?.share ?? 0;
  }

  add(name: string | undefined, run: Run<R>, terms: Terms): Entry<R> {
    // A lead is for runs that may end within it.
    const lead = (run.plannedWork ?? 0) > (terms.lead ?? 0) ? 0 : terms.lead;
    const evict = (): boolean =>
      !entry.terms.isKept &&
      this.entries.some((other) => other !== entry && other.terms.weight > 0) &&
      this.fail(entry, this.context.budget.outOfMemory());
    const entry: Entry<R> = new Entry(name, run, { ...terms, lead }, this.clock, this.context, evict);
    this.entries.push(entry);
    return entry;
  }

  /** Adds the run that these steps open, if they do. */
  *admit(name: string, opening: Steps<Run<R> | undefined>, terms: Terms): Steps<Entry<R> | undefined> {
    try {
      const run = yield* metered(name, opening, this.context);
      return run && this.add(name, run, terms);
    } catch (error) {
      this.failure = memoryLimitOf(error);
      return undefined;
    }
  }

  /** Gives turns until a run answers, or until none has a claim before the clock reads `end`. The winner stays open. */
  *runUntil(end: number): Steps<Answered<R> | undefined> {
    for (;;) {
      this.lastClock = this.clock;
      const finished = this.entries.find(({ run }) => run?.isFinished);
      if (finished !== undefined) finished.terms.lead = 1;
      const [leading, weighted] = [
        finished ?? this.entries.find(({ terms }) => (terms.lead ?? 0) > 0),
        this.nextByWeight(),
      ];
      const favourite = this.favourite();
      const boosted = this.boostAccount <= this.lastClock ? favourite : undefined;
      const entry = leading ?? boosted ?? (this.lastClock < end ? weighted : undefined);
      if (entry === undefined) return undefined;
      if (this.entries.some((own) => isIdle(own) && own !== favourite) && this.isMemoryShort()) this.closeIdle();

      const { terms, work: before } = entry;
      const { lead = 0, weight } = terms;
      // A lead takes at least two turns, since the first is mostly setting up, and says little about the pace.
      const most = leading ? (before === 0 ? lead / 2 : lead) : boosted ? Infinity : (end - entry.account) * weight;
      this.isBoosting = leading === undefined && boosted !== undefined;
      const turn = yield* this.give(entry, most);
      this.isBoosting = false;
      const work = entry.work - before;
      if (leading) terms.lead = lead - work;
      else if (boosted) this.boostAccount += work / PARAMETERS.boostWeight;
      else entry.account += work / weight;
      if (turn === 'gave-up') this.remove(entry);
      else if (turn !== 'paused') return { answer: turn, entry };
      else if (this.afterTurn !== undefined) yield* this.afterTurn(entry);
      // A turn may have been too short to pause in.
      if (this.context.budget.spend(0)) yield;
    }
  }

  /** Closes the runs that have no weight, no lead and no end in sight. */
  closeIdle(): void {
    const favourite = this.favourite();
    for (const entry of this.entries) if (isIdle(entry) && entry !== favourite) this.remove(entry);
  }

  remove(entry: Entry<R>): boolean {
    if (!entry.close()) return false;
    this.lastClock = this.clock;
    this.entries = this.entries.filter((other) => other !== entry);
    return true;
  }

  close(): void {
    for (const entry of this.entries) this.remove(entry);
  }

  private *give(entry: Entry<R>, most: number): Steps<Turn<R>> {
    const work = Math.max(this.context.scaled(PARAMETERS.shortestTurn), this.turnGrowth * entry.pacedWork);
    try {
      return yield* entry.take(Math.min(work, Math.max(1, most)));
    } catch (error) {
      this.fail(entry, memoryLimitOf(error));
      return 'gave-up';
    }
  }

  private fail(entry: Entry<R>, failure: LimitError): boolean {
    if (!this.remove(entry)) return false;
    this.failure = failure;
    return true;
  }

  private nextByWeight(): Entry<R> | undefined {
    let next: Entry<R> | undefined;
    for (const entry of this.entries)
      if (entry.terms.weight > 0 && entry.account < (next?.account ?? Infinity)) next = entry;
    return next;
  }

  /** A run is allowed as much again as it has had, so that a rough estimate does not end a boost that is under way. */
  private favourite(): Entry<R> | undefined {
    let best: Entry<R> | undefined;
    for (const entry of this.entries) {
      const { horizon, margin = 1 } = entry.terms;
      if (horizon === undefined || entry.remaining >= (best?.remaining ?? Infinity)) continue;
      if (entry.remaining < entry.work + Math.min(horizon * this.clock, this.remaining / margin)) best = entry;
    }
    return best;
  }

  private isMemoryShort(): boolean {
    const { budget } = this.context;
    return budget.room() < PARAMETERS.idleRoomShare * budget.memoryBytes;
  }
}

/** The first answer of runs that take equal turns. With `most`, each has only that much work. All are closed afterwards. */
export function* race<R>(runs: readonly Run<R>[], most: number | undefined, context: Context): Steps<R | undefined> {
  const scheduler = new Scheduler<R>(context);
  for (const run of runs) scheduler.add(undefined, run, most === undefined ? { weight: 1 } : { weight: 0, lead: most });
  try {
    return (yield* scheduler.runUntil(Infinity))?.answer;
  } finally {
    scheduler.close();
  }
}

function isIdle({ terms }: Entry<unknown>): boolean {
  return terms.weight === 0 && (terms.lead ?? 0) <= 0 && terms.horizon !== undefined;
}

/** Any other error goes on its way. */
function memoryLimitOf(error: unknown): LimitError {
  const limit = asLimit(error);
  if (limit instanceof LimitError && limit.limit === 'memory') return limit;
  throw error;
}
