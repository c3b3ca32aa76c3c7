// The entry point of a worker thread of the pool.
import { once } from 'node:events';
import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Budget } from '../base/budget.js';
import { Context } from '../base/context.js';
import { drive } from '../base/drive.js';
import { LimitError } from '../base/errors.js';
import type { Request } from '../parallel/pool.js';
import { Worker } from '../parallel/worker.js';
import { NODE_HOST } from './host.js';
import type { WorkerMessage, WorkerSetup } from './thread-pool.js';

const { port, reportCount, arrivals, techniques, scale, memory } = workerData as WorkerSetup;
// The host measures the whole process, so the one memory limit covers all threads.
const budget = new Budget({ memory }, NODE_HOST);
const worker = new Worker(new Context(budget, techniques, scale), report);

function report(message: WorkerMessage): void {
  port.postMessage(message);
  Atomics.add(reportCount, 0, 1);
  Atomics.notify(reportCount, 0);
}

async function serve(): Promise<never> {
  for (;;) {
    const request = (worker.isBusy ? receiveMessageOnPort(port)?.message : (await once(port, 'message'))[0]) as
      Request | undefined;
    drive(request === undefined ? worker.runSlice() : worker.execute(request), budget);
  }
}

Atomics.add(arrivals, 0, 1);
serve().catch(async (error: unknown) => {
  if (!(error instanceof LimitError)) throw error;
  report({ kind: 'limit', limit: error.limit, message: error.message });
  // Ending now could be noticed before the message. Only a listener for messages keeps the thread alive.
  port.on('message', () => {});
  await once(port, 'close');
});
