import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { NO_MODEL, packDivision, type Divisible } from '../engines/jobs.js';
import { Search } from '../engines/search/search.js';
import { importClauses } from '../sat/import.js';
import type { JobReport, JobRequest } from './pool.js';

/** The work between two checks of the queue of requests. */
const SLICE_WORK = 150_000;

/** One copy of a shared run. It takes job after job, and so keeps its learned clauses and what it may of its cache. */
export class JobRunner<T = unknown> {
  private isAsked = false;
  /** A value may be deferred until the next pause, and must be there when it is sent. So its report waits here. */
  private unsent: (() => void) | undefined;

  constructor(
    readonly run: Divisible<T>,
    private readonly report: (report: JobReport) => void,
    private readonly context: Context,
    /** Of the job in hand; 0 for none. */
    public jobId = 0,
  ) {}

  readonly pack = (value: unknown): unknown => {
    const { algebra } = this.run;
    return algebra.pack === undefined ? value : algebra.pack(value as T);
  };

  get isBusy(): boolean {
    return this.jobId !== 0;
  }

  execute(request: JobRequest): void {
    const { run } = this;
    if (request.kind === 'clauses')
      return run instanceof Search ? importClauses(run.propagator, request.clauses) : undefined;
    this.isAsked = request.kind === 'divide' && this.isBusy;
    if (request.kind !== 'divide') this.jobId = request.kind === 'job' ? request.jobId : 0;
    if (request.kind === 'job') run.start(request.job);
  }

  /** If it has been asked to. Says whether it did. */
  *divide(): Steps<boolean> {
    const { jobId } = this;
    const division = this.isAsked ? this.run.divide() : undefined;
    if (division === undefined) return false;
    this.isAsked = false;
    yield* this.afterPause(() => this.report({ kind: 'divided', jobId, division: packDivision(division, this.pack) }));
    return true;
  }

  /** It can be asked at any pause, also one of this runner's own. */
  *reportRemainder(): Steps {
    yield;
    this.sendUnsent();
    const [{ jobId }, division] = [this, this.isBusy ? this.run.remainder() : NO_MODEL];
    yield;
    this.report({ kind: 'remainder', jobId, division: packDivision(division, this.pack) });
  }

  *reportBounds(work: number): Steps {
    if (!this.isBusy || this.run.bounds === undefined) return;
    const bounds = yield* this.run.bounds(work);
    // On the main thread, another job may have begun during a pause. The bounds are those of the present one.
    if (this.isBusy) this.report({ kind: 'bounds', jobId: this.jobId, bounds });
  }

  *runSlice(): Steps {
    const { run, jobId } = this;
    if (yield* this.divide()) return;
    const { clauseSharing, learning } = this.context.techniques;
    const outbox =
      run instanceof Search && clauseSharing && learning ? (run.propagator.outbox = new IntList()) : undefined;
    const outcome = yield* this.run.step(this.context.scaled(SLICE_WORK));
    if (outbox?.size) this.report({ kind: 'clauses', jobId, clauses: outbox.view() });
    if (typeof outcome === 'string') return;
    yield* this.afterPause(() => {
      this.jobId = 0;
      this.report({ kind: 'done', jobId, outcome: { ...outcome, value: this.pack(outcome.value) } });
    });
    if (run.settle !== undefined) yield* run.settle();
  }

  private *afterPause(send: () => void): Steps {
    this.unsent = send;
    yield;
    this.sendUnsent();
  }

  private sendUnsent(): void {
    const send = this.unsent;
    this.unsent = undefined;
    send?.();
  }
}
