import type { MessagePort, Worker } from 'node:worker_threads';
import { MEGABYTE } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { LimitError, printable, type Limit } from '../base/errors.js';
import type { Techniques } from '../base/techniques.js';
import type { Problem } from '../formula/problem.js';
import type { Pool, Report, Request } from '../parallel/pool.js';
import { SamplingPool } from '../parallel/samplers.js';
import { workersFrom } from '../parallel/workers.js';
import type { SamplingThreads } from '../schedule/estimators.js';
import type { Workers } from '../schedule/rounds.js';
import { addressRoom } from './address-space.js';
import { errorCode } from './files.js';

export interface WorkerSetup {
  readonly port: MessagePort;
  /** Counts the reports of all workers, so that the main thread can sleep until one comes. */
  readonly reportCount: Int32Array;
  /** Counts the workers that have started. */
  readonly arrivals: Int32Array;
  readonly techniques: Techniques;
  readonly scale: number;
  readonly memory: number;
}

export type WorkerMessage = Report | { readonly kind: 'limit'; readonly limit: Limit; readonly message: string };

export const MOST_THREADS = 1024;
const WAIT_MILLISECONDS = 2;
/** Under a small memory limit, fewer threads are started. */
const BYTES_PER_THREAD = 250 * MEGABYTE;
/** By default a worker maps hundreds of megabytes for its machine code, of which it needs a few. */
const resourceLimits = { codeRangeSizeMb: 32 };

/** Runs `work` with a pool of all threads but this one, if there are any, and ends them afterwards. */
export function withWorkers<T>(
  threads: number,
  context: Context,
  onWarning: (message: string) => void,
  work: (workers: Workers | undefined) => Promise<T>,
): Promise<T> {
  return withPool(workersWithin(threads, context), context, onWarning, (pool) =>
    work(pool && workersFrom(pool, context)),
  );
}

/** The same for an estimate. Half of the workers sample, and the others help the exact engines. */
export function withEstimatingThreads<T>(
  threads: number,
  context: Context,
  onWarning: (message: string) => void,
  work: (others: { workers?: Workers; samplers?: SamplingThreads }) => Promise<T>,
): Promise<T> {
  const { sampling, annealing, exactEngines } = context.techniques;
  const size = workersWithin(threads, context);
  const samplers = sampling || annealing ? Math.ceil(exactEngines ? size / 2 : size) : 0;
  return withPool(samplers, context, onWarning, (first) =>
    withPool(size - samplers, context, onWarning, (second) =>
      work({ samplers: first && new SamplingPool(first, context), workers: second && workersFrom(second, context) }),
    ),
  );
}

function workersWithin(threads: number, { budget }: Context): number {
  return Math.min(threads, Math.floor(Math.min(budget.memoryBytes, addressRoom() / 2) / BYTES_PER_THREAD)) - 1;
}

async function withPool<T>(
  size: number,
  context: Context,
  onWarning: (message: string) => void,
  work: (pool: Pool | undefined) => Promise<T>,
): Promise<T> {
  const pool = size > 0 ? new ThreadPool(size, context, onWarning) : undefined;
  try {
    return await work(pool);
  } finally {
    pool?.close();
  }
}

export class ThreadPool implements Pool {
  private readonly threads: { worker: Worker; port: MessagePort }[] = [];
  private readonly reportCount = new Int32Array(new SharedArrayBuffer(4));
  private readonly arrivals = new Int32Array(new SharedArrayBuffer(4));
  private state: 'unstarted' | 'starting' | 'ready' | 'closed' = 'unstarted';
  private reportsSeen = 0;
  private lastId = 0;
  private failure: Error | undefined;
  private shared: { original: Problem; copy: Problem } | undefined;

  constructor(
    readonly size: number,
    private readonly context: Context,
    private readonly onWarning: (message: string) => void,
    /** Each entry point is built beside its own copy of the worker, but a user's bundler may leave that behind. */
    private readonly script = (): URL => new URL('./worker.js', import.meta.url),
  ) {}

  start(): boolean {
    if (this.state === 'unstarted') {
      this.state = 'starting';
      try {
        while (this.threads.length < this.size) this.threads.push(this.spawn());
      } catch (error) {
        this.fail(error as Error);
      }
    }
    if (this.state === 'starting' && Atomics.load(this.arrivals, 0) === this.size) this.state = 'ready';
    return this.state === 'ready';
  }

  nextId(): number {
    return ++this.lastId;
  }

  send(worker: number, request: Request): void {
    // A run may be closed after its pool.
    const port = this.threads.at(worker)?.port;
    if (port === undefined) return;
    if (request.kind !== 'open') return port.postMessage(request);
    port.postMessage({
      ...request,
      blueprint: { ...request.blueprint, problem: this.share(request.blueprint.problem) },
    });
  }

  receive(): Report | undefined {
    if (this.failure !== undefined) throw this.failure;
    const { receiveMessageOnPort } = process.getBuiltinModule('node:worker_threads');
    this.reportsSeen = Atomics.load(this.reportCount, 0);
    for (const { port } of this.threads) {
      const message = receiveMessageOnPort(port)?.message as WorkerMessage | undefined;
      if (message?.kind === 'limit') throw (this.failure = new LimitError(message.limit, message.message));
      if (message !== undefined) return message;
    }
    return undefined;
  }

  wait(): void {
    Atomics.wait(this.reportCount, 0, this.reportsSeen, WAIT_MILLISECONDS);
  }

  close(): void {
    this.state = 'closed';
    for (const { worker, port } of this.threads.splice(0)) {
      port.close();
      void worker.terminate();
    }
  }

  private spawn(): { worker: Worker; port: MessagePort } {
    const { Worker, MessageChannel } = process.getBuiltinModule('node:worker_threads');
    const { techniques, scale, budget } = this.context;
    const { port1, port2 } = new MessageChannel();
    const memory = budget.memoryBytes / MEGABYTE;
    const workerData: WorkerSetup = {
      port: port2,
      reportCount: this.reportCount,
      arrivals: this.arrivals,
      techniques,
      scale,
      memory,
    };
    // The parent's own flags, such as --input-type or --inspect, may not suit a worker.
    const worker = new Worker(this.script(), { workerData, transferList: [port2], execArgv: [], resourceLimits });
    worker.on('error', (error) =>
      this.fail(errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? budget.outOfMemory() : error),
    );
    worker.on('exit', (code) => this.fail(new Error(`a worker thread stopped with code ${code}`)));
    return { worker, port: port1 };
  }

  /** A worker's job is never made up for: once there may be one, its death ends the count. */
  private fail(error: Error): void {
    if (this.state === 'ready') this.failure ??= error;
    if (this.state !== 'starting') return;
    this.close();
    const cause = printable(error.message.split('\n')[0]);
    this.onWarning(
      `the count goes on with one thread, since "worker.js" did not start (${cause}); a bundler must keep it beside the bundle`,
    );
  }

  /** One copy of the clauses in shared memory serves all workers. */
  private share(problem: Problem): Problem {
    const toShared = (items: Int32Array): Int32Array => {
      const copy = new Int32Array(new SharedArrayBuffer(items.byteLength));
      copy.set(items);
      return copy;
    };
    if (this.shared?.original !== problem) {
      const { clauses, redundant, origin } = problem;
      const copy = { ...problem, clauses: toShared(clauses), redundant: toShared(redundant), origin: toShared(origin) };
      this.shared = { original: problem, copy };
    }
    return this.shared.copy;
  }
}
