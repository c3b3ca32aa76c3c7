import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { addStatistics } from '../base/statistics.js';
import type { Divisible, SavedJobs } from '../engines/jobs.js';
import type { Learned, Run, Turn } from '../engines/run.js';
import type { BlockTask } from '../engines/tables/blocks.js';
import { PARAMETERS } from '../schedule/parameters.js';
import type { Workers } from '../schedule/rounds.js';
import { UNBOUNDED, type Bounds } from '../values/bounds.js';
import type { Outcome } from '../values/outcome.js';
import type { Transfer } from '../values/value-types.js';
import { JobDealer } from './job-dealer.js';
import type { Pool } from './pool.js';

export function workersFrom(pool: Pool, context: Context): Workers {
  return new Team(pool, context);
}

/** The workers of a pool. They follow the scheduler: a divisible run has them from its turn until that of another. */
class Team implements Workers {
  /** By the number of their run. The last has the workers. */
  private readonly dealers = new Map<number, JobDealer<unknown>>();
  private focused: JobDealer<unknown> | undefined;
  private isResting = false;

  constructor(
    readonly pool: Pool,
    readonly context: Context,
  ) {}

  share<T>(run: Divisible<T>, transfer: Transfer<T>, saved?: SavedJobs): Run<Outcome<T>> {
    return new SharedRun(run, transfer, this, saved);
  }

  *serve(): Steps {
    if (this.focused === undefined || this.focused.isWorking) return;
    this.focus(this.focused);
    this.receive();
    yield* this.focused.deal();
  }

  rest(): void {
    if (this.isResting || this.focused?.isWorking) return;
    this.focused?.tellAll({ kind: 'rest' });
    this.isResting = true;
  }

  offer(task: BlockTask): void {
    const { pool } = this;
    for (let worker = 0; pool.start() && worker < pool.size; worker++) pool.send(worker, { kind: 'blocks', task });
  }

  receive(): void {
    for (let report = this.pool.receive(); report !== undefined; report = this.pool.receive()) {
      if (report.kind === 'progress') addStatistics(this.context.statistics, report.statistics);
      if (report.kind !== 'evidence') this.dealers.get(report.runId)?.handle(report);
    }
  }

  focus(dealer: JobDealer<unknown> | undefined): void {
    if (dealer === this.focused && !this.isResting) return;
    [this.focused, this.isResting] = [dealer, false];
    if (dealer === undefined) return;
    this.dealers.delete(dealer.runId);
    this.dealers.set(dealer.runId, dealer);
    dealer.tellAll({ kind: 'focus' });
  }

  close(dealer: JobDealer<unknown>): void {
    if (!this.dealers.delete(dealer.runId)) return;
    dealer.tellAll({ kind: 'close' });
    this.focus([...this.dealers.values()].at(-1));
  }
}

/** A run that is on this thread alone until it has had enough work, and the workers have started and have room for it. */
class SharedRun<T> implements Run<Outcome<T>> {
  private work = 0;
  private dealer: JobDealer<T> | undefined;

  constructor(
    private readonly run: Divisible<T>,
    private readonly transfer: Transfer<T>,
    private readonly team: Team,
    /** What it goes on from, until its cache is loaded. */
    private saved: SavedJobs | undefined,
  ) {
    this.dealer = saved && new JobDealer(run, transfer, team.pool, team.context, saved.division);
  }

  get share(): number {
    return (this.dealer ?? this.run).share;
  }

  get bytes(): number {
    return this.run.bytes + (this.dealer?.remoteBytes ?? 0);
  }

  get isFinished(): boolean {
    return this.dealer?.isFinished ?? false;
  }

  learned(): Learned {
    return this.run.learned?.() ?? { units: new Int32Array(0), redundant: new Int32Array(0) };
  }

  *bounds(work: number): Steps<Bounds> {
    const steps = (this.dealer ?? this.run).bounds?.(work);
    return steps === undefined ? UNBOUNDED : yield* steps;
  }

  /** It leaves out the caches and learned clauses of the other threads, and a cache whose values need their algebra. */
  *save(cacheBytes: number): Steps<SavedJobs> {
    const { run, dealer, team } = this;
    if (this.saved !== undefined) return this.saved;
    const { algebra, blueprint } = run;
    const cache = algebra.pack ? undefined : yield* run.saveCache(cacheBytes);
    const division = yield* (dealer ?? new JobDealer(run, this.transfer, team.pool, team.context)).remainder(() =>
      team.receive(),
    );
    return { settings: blueprint.settings, division, learned: run.learned?.(), cache };
  }

  shrink(): void {
    this.run.shrink?.();
  }

  close(): void {
    if (this.dealer !== undefined) this.team.close(this.dealer);
  }

  *step(work: number): Steps<Turn<Outcome<T>>> {
    const { run, team } = this;
    const { pool, context } = team;
    const { budget } = context;
    const [end, least] = [budget.work + work, context.scaled(PARAMETERS.sharingWork)];
    if (this.saved?.cache !== undefined) yield* run.loadCache(this.saved.cache, (value) => this.transfer.revive(value));
    this.saved = undefined;
    while (this.dealer?.isAlone !== false) {
      if (budget.work >= end) return 'paused';
      if (this.work >= least && pool.size * run.fixedBytes < budget.ledger.room() && pool.start()) {
        (this.dealer ??= new JobDealer(run, this.transfer, pool, context)).enlist();
        break;
      }
      const [before, slice] = [budget.work, Math.min(end - budget.work, least / 4)];
      const turn = yield* this.dealer?.workUntil(before + slice, () => {}) ?? run.step(slice);
      if (turn !== 'paused') return turn;
      this.work += budget.work - before;
    }
    team.focus(this.dealer);
    return yield* this.dealer.workUntil(end, () => team.receive());
  }
}
