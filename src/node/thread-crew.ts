import type { MessagePort, Worker } from 'node:worker_threads';
import { MEGABYTE } from '../formula/budget.js';
import type { Context } from '../formula/context.js';
import { LimitError, type Limit } from '../formula/errors.js';
import type { Problem } from '../formula/problem.js';
import type { Techniques } from '../formula/techniques.js';
import type { Crew, Order, Report } from '../plan/crew.js';
import { errorCode } from './files.js';

export interface WorkerSetup {
  readonly port: MessagePort;
  /** Counts the reports of all workers, so that the main thread can sleep until one comes. */
  readonly doorbell: Int32Array;
  readonly techniques: Techniques;
  readonly scale: number;
  readonly memory: number;
}

export type WorkerMessage = Report | { readonly kind: 'limit'; readonly limit: Limit; readonly message: string };

export const MOST_THREADS = 1024;
const WAIT_MILLISECONDS = 2;
/** Under a small memory limit, fewer threads are started. */
const BYTES_PER_THREAD = 250 * MEGABYTE;

export function availableThreads(): number {
  return process.getBuiltinModule('node:os').availableParallelism();
}

/** Runs `work` with a crew of all threads but this one, if there are any, and ends them afterwards. */
export async function withCrew<T>(
  threads: number,
  context: Context,
  work: (crew: Crew | undefined) => Promise<T>,
): Promise<T> {
  const size = Math.min(threads, Math.floor(context.budget.memoryBytes / BYTES_PER_THREAD)) - 1;
  const crew = size > 0 ? new ThreadCrew(size, context) : undefined;
  try {
    return await work(crew);
  } finally {
    crew?.dismiss();
  }
}

export class ThreadCrew implements Crew {
  private readonly threads: { worker: Worker; port: MessagePort }[] = [];
  private readonly doorbell = new Int32Array(new SharedArrayBuffer(4));
  private heard = 0;
  private tickets = 0;
  private failure: Error | undefined;
  private shared: { original: Problem; copy: Problem } | undefined;

  constructor(
    readonly size: number,
    private readonly context: Context,
    /** Each entry point is built beside its own copy of the worker. */
    private readonly script = new URL('./worker.js', import.meta.url),
  ) {}

  nextTicket(): number {
    return ++this.tickets;
  }

  send(member: number, order: Order): void {
    const { port } = (this.threads[member] ??= this.start());
    port.postMessage(order.kind === 'plan' ? { ...order, problem: this.share(order.problem) } : order);
  }

  receive(): Report | undefined {
    if (this.failure !== undefined) throw this.failure;
    const { receiveMessageOnPort } = process.getBuiltinModule('node:worker_threads');
    this.heard = Atomics.load(this.doorbell, 0);
    for (const { port } of this.threads) {
      const message = receiveMessageOnPort(port)?.message as WorkerMessage | undefined;
      if (message?.kind === 'limit') throw new LimitError(message.limit, message.message);
      if (message !== undefined) return message;
    }
    return undefined;
  }

  wait(): void {
    Atomics.wait(this.doorbell, 0, this.heard, WAIT_MILLISECONDS);
  }

  dismiss(): void {
    for (const { worker, port } of this.threads.splice(0)) {
      port.close();
      void worker.terminate();
    }
  }

  private start(): { worker: Worker; port: MessagePort } {
    const { Worker, MessageChannel } = process.getBuiltinModule('node:worker_threads');
    const { techniques, scale, budget } = this.context;
    const { port1, port2 } = new MessageChannel();
    const memory = budget.memoryBytes / MEGABYTE;
    const workerData: WorkerSetup = { port: port2, doorbell: this.doorbell, techniques, scale, memory };
    // The parent's own flags, such as --input-type or --inspect, may not suit a worker.
    const worker = new Worker(this.script, { workerData, transferList: [port2], execArgv: [] });
    // A worker's job is never made up for: its death ends the count.
    worker.on(
      'error',
      (error) => (this.failure ??= errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? budget.outOfMemory() : error),
    );
    worker.on('exit', (code) => (this.failure ??= new Error(`a worker thread stopped with code ${code}`)));
    return { worker, port: port1 };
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
