import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { addStatistics } from '../base/statistics.js';
import type { Helpers } from '../schedule/portfolio.js';
import { Search, searchBytes } from '../engines/search/search.js';
import type { Engine, Outcome } from '../values/engine.js';
import type { ValueType } from '../values/value-types.js';
import { JobTree, type Slot } from './job-tree.js';
import type { Pool, Report, Request } from './pool.js';
import { SearchWorker, SLICE_WORK } from './search-worker.js';

/** A pool can join a search, where there is room for each worker's copy of it. */
export function helpersFrom(pool: Pool, context: Context): Helpers {
  return {
    canJoin: (engine, { transfer }) =>
      engine instanceof Search &&
      transfer !== undefined &&
      pool.size * searchBytes(engine.problem) < context.budget.room() / 2 &&
      pool.start(),
    join: <T>(engine: Engine<T>, { transfer }: ValueType<T>) =>
      engine instanceof Search && transfer !== undefined
        ? new SharedSearch(engine as Search<T>, transfer, pool, context)
        : engine,
  };
}

/** What the search knows of one worker. */
interface WorkerState<T> {
  readonly send: (request: Request) => void;
  jobId: number;
  slot: Slot<T> | undefined;
  asked: boolean;
  share: number;
  cacheBytes: number;
}

/**
 * Carries on a search with a pool, by work stealing: whenever a worker is idle, a busy one gives away the lowest branch
 * or component that it has waiting. This thread is a worker too, and serves the others between its slices.
 */
class SharedSearch<T> implements Engine<T> {
  private readonly tree: JobTree<T>;
  private readonly workers: WorkerState<T>[];
  private readonly local: SearchWorker<T>;
  private readonly localQueue: Request[] = [];

  constructor(
    private readonly search: Search<T>,
    transfer: NonNullable<ValueType<T>['transfer']>,
    private readonly pool: Pool,
    private readonly context: Context,
  ) {
    const { problem, algebra } = search;
    const settings = { ...search.settings, cacheBytes: search.settings.cacheBytes / (pool.size + 1) };
    search.limitCache(settings.cacheBytes);
    this.tree = new JobTree(algebra, transfer.revive);
    this.workers = Array.from({ length: pool.size + 1 }, (_, index) => ({
      send: (request) => (index === 0 ? this.localQueue.push(request) : pool.send(index - 1, request)),
      ...{ jobId: 0, slot: undefined, asked: false, share: 0, cacheBytes: 0 },
    }));
    const [own, ...others] = this.workers;
    own.jobId = pool.nextJobId();
    own.slot = this.tree.root;
    this.local = new SearchWorker(context, (report) => this.handle(report), search, own.jobId);
    for (const { send } of others) send({ kind: 'problem', problem, settings, valueType: transfer.name });
  }

  get share(): number {
    this.workers[0].share = this.search.share;
    return this.workers.reduce((sum, { slot, share }) => sum + (slot?.weight ?? 0) * share, this.tree.share);
  }

  /** The pool goes on with its jobs after this returns. */
  *run(work: number): Steps<Outcome<T> | undefined> {
    const { budget } = this.context;
    const limit = budget.work + work;
    for (;;) {
      for (let report = this.pool.receive(); report; report = this.pool.receive()) this.handle(report as Report<T>);
      if (this.tree.outcome !== undefined) this.close();
      if (this.tree.outcome !== undefined || budget.work >= limit) return this.tree.outcome;
      this.dispatch();
      for (const request of this.localQueue.splice(0)) yield* this.local.execute(request);
      budget.poolCacheBytes = this.workers.reduce((sum, { cacheBytes }) => sum + cacheBytes, 0);
      if (this.local.busy) yield* this.local.runSlice();
      else {
        this.pool.wait();
        budget.work += this.context.scaled(SLICE_WORK);
        yield;
      }
    }
  }

  learned(): ReturnType<Search<T>['learned']> {
    return this.search.learned();
  }

  dropCache(): void {
    this.search.dropCache();
  }

  close(): void {
    for (const { send } of this.workers) send({ kind: 'stop' });
  }

  private handle(report: Report<T>): void {
    const { statistics } = this.context;
    if (report.kind === 'progress') addStatistics(statistics, report.statistics);
    const worker = this.workers.find(({ jobId }) => jobId === report.jobId);
    if (worker?.slot === undefined) return;
    if (report.kind === 'progress') [worker.share, worker.cacheBytes] = [report.share, report.cacheBytes];
    else if (report.kind === 'clauses') {
      for (const other of this.workers) if (other !== worker) other.send({ kind: 'clauses', clauses: report.clauses });
    } else {
      if (report.kind === 'done') this.tree.fill(worker.slot, report.outcome);
      worker.slot = report.kind === 'done' ? undefined : this.tree.divide(worker.slot, report.division);
      worker.asked = false;
      worker.share = 0;
    }
  }

  private dispatch(): void {
    let idle = 0;
    for (const worker of this.workers) {
      if (worker.slot?.needed) continue;
      const next = this.tree.take();
      if (next === undefined && worker.slot !== undefined) worker.send({ kind: 'stop' });
      worker.slot = next?.slot;
      worker.asked = false;
      worker.share = 0;
      if (next === undefined) idle++;
      else {
        worker.send({ kind: 'job', jobId: (worker.jobId = this.pool.nextJobId()), job: next.job });
        this.context.statistics.jobs++;
      }
    }
    if (idle === 0) return;
    const busy = this.workers.filter(({ slot }) => slot !== undefined);
    for (const worker of busy.sort((a, b) => (b.slot?.weight ?? 0) - (a.slot?.weight ?? 0)).slice(0, idle)) {
      if (!worker.asked) worker.send({ kind: 'divide' });
      worker.asked = true;
    }
  }
}
