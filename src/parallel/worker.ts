import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Holder } from '../base/ledger.js';
import { Statistics } from '../base/statistics.js';
import { TapeAlgebra } from '../circuit/tape-algebra.js';
import { Tape } from '../circuit/tape.js';
import { DomainSearch, type DomainBlueprint } from '../engines/domains/search.js';
import { Unions } from '../engines/domains/unions.js';
import type { Divisible } from '../engines/jobs.js';
import { Search, type SearchSettings } from '../engines/search/search.js';
import { fillBatch } from '../engines/tables/blocks.js';
import { BoundsTimer } from '../schedule/bounding.js';
import { Sampling } from '../schedule/sampling.js';
import type { Algebra, Numeric } from '../values/algebra.js';
import { TRANSFERABLE } from '../values/value-types.js';
import { JobRunner } from './job-runner.js';
import type { Report, Request } from './pool.js';

const SLICES_PER_PROGRESS = 10;
/** The work between two reports of evidence. */
const SAMPLING_WORK = 10e6;

/** A worker's copy of a shared run, as its ledger sees it. */
class Copy implements Holder {
  work = 0;

  constructor(
    readonly runner: JobRunner,
    /** Absent if its values have no bounds. */
    readonly timer: BoundsTimer | undefined,
  ) {}

  get bytes(): number {
    return this.runner.run.bytes;
  }

  shrink(): void {
    this.runner.run.shrink?.();
  }

  /** The main thread counts on its job. */
  evict(): boolean {
    return false;
  }
}

/** What another thread does: it keeps a copy of each shared run, and works on one of them at a time. Or it samples. */
export class Worker {
  private readonly copies = new Map<number, Copy>();
  private sampling: { readonly runId: number; readonly run: Sampling } | undefined;
  private focus = 0;
  private slices = 0;
  private unreported = 0;

  constructor(
    private readonly context: Context,
    private readonly report: (report: Report) => void,
  ) {}

  get isBusy(): boolean {
    return this.sampling !== undefined || (this.copies.get(this.focus)?.runner.isBusy ?? false);
  }

  *execute(request: Request): Steps {
    const { copies, context } = this;
    const { ledger } = context.budget;
    if (request.kind === 'blocks') {
      for (let terms; (terms = fillBatch(request.task)) > 0;) if (context.budget.spend(terms)) yield;
      return;
    }
    const { runId } = request;
    if (request.kind === 'sample') {
      this.sampling?.run.close();
      this.sampling = { runId, run: new Sampling(request.subject, request.seed, context) };
      return;
    }
    const copy = copies.get(runId);
    if (request.kind === 'focus') [this.focus, this.unreported] = [runId, 0];
    else if (request.kind === 'rest') this.focus = 0;
    else if (request.kind === 'open') {
      ledger.capacity = request.cacheBytes;
      const run = yield* build(request, context);
      run.limitCache(request.cacheBytes);
      const hasBounds = context.techniques.bounds && run.algebra.boundsOf !== undefined;
      const opened = new Copy(
        new JobRunner(run, (report) => this.report({ ...report, runId }), context),
        hasBounds ? new BoundsTimer(request.blueprint.problem, context) : undefined,
      );
      copies.set(runId, opened);
      ledger.holders.add(opened);
    } else if (request.kind === 'remainder') yield* copy?.runner.reportRemainder() ?? [];
    else if (request.kind !== 'close') copy?.runner.execute(request);
    else if (copy !== undefined && copies.delete(runId)) ledger.holders.delete(copy);
    ledger.running = copies.get(this.focus);
  }

  *runSlice(): Steps {
    if (this.sampling !== undefined) return yield* this.sample(this.sampling);
    const { budget } = this.context;
    const [copy, before] = [this.copies.get(this.focus), budget.work];
    if (copy === undefined) return;
    yield* copy.runner.runSlice();
    copy.work += budget.work - before;
    this.unreported += budget.work - before;
    const allowance = copy.timer?.allowanceAt(copy.work) ?? 0;
    if (allowance > 0) yield* copy.runner.reportBounds(allowance);
    const { run, jobId, isBusy } = copy.runner;
    if (++this.slices % SLICES_PER_PROGRESS !== 0 && isBusy) return;
    const { share, bytes } = run;
    this.report({
      kind: 'progress',
      runId: this.focus,
      jobId,
      share,
      bytes,
      work: this.unreported,
      statistics: this.takeStatistics(),
    });
    this.unreported = 0;
  }

  private *sample({ runId, run }: { readonly runId: number; readonly run: Sampling }): Steps {
    if ((yield* run.step(this.context.scaled(SAMPLING_WORK))) === 'gave-up') this.sampling = undefined;
    this.report({ kind: 'evidence', runId, evidence: run.evidence, statistics: this.takeStatistics() });
  }

  private takeStatistics(): Statistics {
    const statistics = { ...this.context.statistics };
    Object.assign(this.context.statistics, new Statistics());
    return statistics;
  }
}

type Opening = Extract<Request, { kind: 'open' }>;

function* algebraFor(
  { blueprint: { problem }, valueType, cacheBytes, copyId }: Opening,
  budget: Budget,
): Steps<Algebra<unknown>> {
  // Diagrams cannot be dropped, so they get only half of what this thread's cache may take.
  if (valueType === 'unions') return new Unions(problem, cacheBytes / 2, budget);
  if (valueType === 'tape' || valueType === 'float-tape')
    return yield* TapeAlgebra.of(new Tape(budget), problem, { float: valueType !== 'tape', sender: copyId }, budget);
  return yield* TRANSFERABLE[valueType].algebraFor(problem, budget);
}

function* build(opening: Opening, context: Context): Steps<Divisible<unknown>> {
  const { blueprint, valueType } = opening;
  const { engine, problem, settings } = blueprint;
  const [algebra, anyOrder] = [yield* algebraFor(opening, context.budget), valueType === 'unions'];
  if (engine === 'search') return yield* Search.of(problem, algebra, settings as SearchSettings, context);
  const search = yield* DomainSearch.of(blueprint as DomainBlueprint, algebra as Numeric<unknown>, anyOrder, context);
  // The main thread has built the same network, so it has no empty clause.
  return search as Divisible<unknown>;
}
