import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { packDivision, unpackDivision, type Divisible, type Division, type PackedDivision } from '../engines/jobs.js';
import type { Bounds } from '../values/bounds.js';
import type { Outcome } from '../values/outcome.js';
import type { Transfer } from '../values/value-types.js';
import { JobRunner } from './job-runner.js';
import { JobTree, type Slot } from './job-tree.js';
import type { JobReport, JobRequest, Pool } from './pool.js';

/** What the dealer knows of one thread's copy of the run. */
interface CopyState<T> {
  readonly send: (request: JobRequest) => void;
  jobId: number;
  slot: Slot<T> | undefined;
  isAsked: boolean;
  share: number;
  bytes: number;
}

/**
 * Carries on a run with a pool, by work stealing: whenever a thread is idle, a busy one gives away the lowest branch or
 * component that it has waiting. This thread takes jobs too, and serves the others between its slices.
 */
export class JobDealer<T> {
  readonly runId: number;
  /** Whether this thread is within a turn of the run. */
  isWorking = false;
  private readonly tree: JobTree<T>;
  /** That of this thread comes first. */
  private readonly copies: CopyState<T>[] = [];
  private readonly local: JobRunner<T>;
  private readonly localQueue: JobRequest[] = [];
  /** The work of the other threads that is not yet on this one's meter. */
  private remoteWork = 0;
  /** The answers to the last request for remainders. */
  private remainders: [Slot<T> | undefined, Division<T>][] = [];
  private readonly revive = (value: unknown): T => this.transfer.revive(value);

  /** It goes on from where the run is, or else from a saved division. */
  constructor(
    run: Divisible<T>,
    private readonly transfer: Transfer<T>,
    private readonly pool: Pool,
    private readonly context: Context,
    saved?: PackedDivision,
  ) {
    this.runId = pool.nextId();
    this.tree = new JobTree(run.algebra);
    const own = this.addCopy((request) => this.localQueue.push(request));
    if (saved === undefined) [own.jobId, own.slot] = [pool.nextId(), this.tree.root];
    else this.tree.divide(this.tree.root, unpackDivision(saved, this.revive));
    this.local = new JobRunner(run, (report) => this.handle(report), context, own.jobId);
  }

  get isAlone(): boolean {
    return this.copies.length === 1;
  }

  /** Gives each worker of the pool a copy of the run. They must have started. */
  enlist(): void {
    const { pool, runId } = this;
    const [{ run }, valueType] = [this.local, this.transfer.name];
    const cacheBytes = this.context.budget.ledger.capacity / (pool.size + 1);
    run.limitCache(cacheBytes);
    for (let worker = 0; worker < pool.size; worker++) {
      this.addCopy((request) => pool.send(worker, { ...request, runId }));
      pool.send(worker, {
        kind: 'open',
        runId,
        copyId: pool.nextId(),
        blueprint: run.blueprint,
        valueType,
        cacheBytes,
      });
    }
  }

  get share(): number {
    this.copies[0].share = this.local.run.share;
    return this.copies.reduce((sum, { slot, share }) => sum + (slot?.weight ?? 0) * share, this.tree.share);
  }

  get isFinished(): boolean {
    return this.tree.outcome !== undefined;
  }

  get remoteBytes(): number {
    return this.copies.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** Those of the other threads' jobs are as they last reported them. */
  *bounds(work: number): Steps<Bounds> {
    yield* this.local.reportBounds(work);
    return this.tree.bounds();
  }

  /** The whole run as values and open jobs. It can be asked at any pause, and all threads go on with what they have. */
  *remainder(receive: () => void): Steps<PackedDivision> {
    this.remainders = [];
    this.tellAll({ kind: 'remainder' });
    yield* this.local.reportRemainder();
    for (receive(); this.remainders.length < this.copies.length; receive()) {
      this.pool.wait();
      yield;
    }
    const inHand = this.remainders.flatMap(([slot, division]) => (slot ? [[slot, division] as const] : []));
    const division = this.tree.remainder(new Map(inHand));
    yield;
    return packDivision(division, this.local.pack);
  }

  tellAll({ kind }: { kind: 'focus' | 'rest' | 'close' | 'remainder' }): void {
    for (let worker = 0; worker < this.copies.length - 1; worker++) this.pool.send(worker, { kind, runId: this.runId });
  }

  /** The work of all threads counts, so the schedule is that of one thread, only sooner. The pool goes on afterwards. */
  *workUntil(end: number, receive: () => void): Steps<Outcome<T> | 'paused'> {
    const { budget } = this.context;
    for (this.isWorking = true; ;) {
      receive();
      budget.work += this.remoteWork;
      this.remoteWork = 0;
      if (this.tree.outcome !== undefined || budget.work >= end) break;
      this.dispatch();
      if (this.local.isBusy) yield* this.local.runSlice();
      else {
        this.pool.wait();
        yield;
      }
    }
    this.isWorking = false;
    return this.tree.outcome ?? 'paused';
  }

  /** Between the turns of the run: keeps the other threads busy, with parts of this one's job. The last part is done here. */
  *deal(): Steps {
    if (this.tree.outcome !== undefined) return;
    this.dispatch(false);
    const isLast = this.local.isBusy && this.copies.every(({ slot }, index) => index === 0 || !slot?.needed);
    yield* isLast ? this.local.runSlice() : this.local.divide();
  }

  /** A later value may build on one that is no longer needed, so each is revived. */
  handle(report: JobReport): void {
    const copy = this.copies.find(({ jobId, slot }) => jobId === report.jobId && slot !== undefined);
    if (report.kind === 'progress') this.remoteWork += report.work;
    if (report.kind === 'remainder') this.remainders.push([copy?.slot, unpackDivision(report.division, this.revive)]);
    const outcome = report.kind === 'done' && { ...report.outcome, value: this.revive(report.outcome.value) };
    const division = report.kind === 'divided' && unpackDivision(report.division, this.revive);
    if (copy?.slot === undefined) return;
    if (report.kind === 'progress') [copy.share, copy.bytes] = [report.share, report.bytes];
    else if (report.kind === 'bounds') copy.slot.bounds = report.bounds;
    else if (report.kind === 'clauses') {
      for (const other of this.copies) if (other !== copy) other.send({ kind: 'clauses', clauses: report.clauses });
    } else if (outcome || division) {
      if (outcome) this.tree.fill(copy.slot, outcome);
      copy.slot = division ? this.tree.divide(copy.slot, division) : undefined;
      copy.isAsked = false;
      copy.share = 0;
    }
  }

  private addCopy(send: CopyState<T>['send']): CopyState<T> {
    const copy = { send, jobId: 0, slot: undefined, isAsked: false, share: 0, bytes: 0 };
    this.copies.push(copy);
    return copy;
  }

  private dispatch(withLocal = true): void {
    let idle = 0;
    for (const copy of this.copies.slice(withLocal ? 0 : 1)) {
      if (copy.slot?.needed) continue;
      // Alone, the smallest job comes first, as it would have in the search. That keeps the open jobs few.
      const next = this.tree.take(this.isAlone);
      if (next === undefined && copy.slot !== undefined) copy.send({ kind: 'stop' });
      [copy.slot, copy.isAsked, copy.share] = [next?.slot, false, 0];
      if (next === undefined) idle++;
      else {
        copy.send({ kind: 'job', jobId: (copy.jobId = this.pool.nextId()), job: next.job });
        this.context.statistics.jobs++;
      }
    }
    const busy = idle === 0 ? [] : this.copies.filter(({ slot }) => slot?.needed);
    for (const copy of busy.sort((a, b) => (b.slot?.weight ?? 0) - (a.slot?.weight ?? 0)).slice(0, idle)) {
      if (!copy.isAsked) copy.send({ kind: 'divide' });
      copy.isAsked = true;
    }
    for (const request of this.localQueue.splice(0)) this.local.execute(request);
  }
}
