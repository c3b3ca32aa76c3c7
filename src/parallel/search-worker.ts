import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { Statistics } from '../base/statistics.js';
import { importClauses } from '../sat/import.js';
import { Search } from '../engines/search/search.js';
import type { Algebra } from '../values/algebra.js';
import { TRANSFERABLE } from '../values/value-types.js';
import type { Report, Request } from './pool.js';

/** The work between two looks at the queue of requests. */
export const SLICE_WORK = 150_000;
const SLICES_PER_PROGRESS = 50;

/** One search that takes job after job, and so keeps its learned clauses and what it may of its cache. */
export class SearchWorker<T = unknown> {
  private asked = false;
  private slices = 0;

  constructor(
    private readonly context: Context,
    private readonly report: (report: Report<T>) => void,
    private search?: Search<T>,
    /** Of the job in hand; 0 for none. */
    private jobId = 0,
  ) {}

  get busy(): boolean {
    return this.jobId !== 0;
  }

  *execute(request: Request): Steps {
    if (request.kind === 'clauses') return this.search && importClauses(this.search.propagator, request.clauses);
    this.asked = request.kind === 'divide' && this.busy;
    if (request.kind === 'divide') return;
    this.jobId = request.kind === 'job' ? request.jobId : 0;
    if (request.kind === 'job') this.search?.start(request.job);
    if (request.kind !== 'problem') return;
    const { budget } = this.context;
    this.search = undefined;
    budget.dropCaches = () => this.search?.dropCache();
    const algebra = (yield* TRANSFERABLE[request.valueType].algebraFor(request.problem, budget)) as Algebra<T>;
    this.search = yield* Search.of(request.problem, algebra, request.settings, this.context);
  }

  *runSlice(): Steps {
    const { search, jobId } = this;
    if (search === undefined) return;
    const division = this.asked ? search.divide() : undefined;
    if (division !== undefined) {
      this.asked = false;
      // A value may be deferred until the next pause, and must be there when it is sent.
      yield;
      return this.report({ kind: 'divided', jobId, division });
    }
    const { clauseSharing, learning } = this.context.techniques;
    const outbox = (search.propagator.outbox = clauseSharing && learning ? new IntList() : undefined);
    const outcome = yield* search.run(this.context.scaled(SLICE_WORK));
    if (outbox?.size) this.report({ kind: 'clauses', jobId, clauses: outbox.view() });
    if (outcome === undefined) return;
    yield;
    this.jobId = 0;
    this.report({ kind: 'done', jobId, outcome });
    yield* search.settle();
  }

  /** For a worker with a context of its own: call after each slice. */
  reportProgress(): void {
    const { statistics, budget } = this.context;
    if (++this.slices % SLICES_PER_PROGRESS !== 0 && this.busy) return;
    const [share, { cacheBytes }] = [this.search?.share ?? 0, budget];
    this.report({ kind: 'progress', jobId: this.jobId, share, cacheBytes, statistics: { ...statistics } });
    Object.assign(statistics, new Statistics());
  }
}
