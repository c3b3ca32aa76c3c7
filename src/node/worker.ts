// The entry point of a worker thread: one member of a crew.
import { once } from 'node:events';
import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Budget } from '../base/budget.js';
import { Context } from '../base/context.js';
import { drive } from '../base/drive.js';
import { LimitError } from '../base/errors.js';
import type { Order } from '../parallel/pool.js';
import { Member } from '../parallel/search-worker.js';
import { NODE_HOST } from './host.js';
import type { WorkerMessage, WorkerSetup } from './thread-pool.js';

const { port, doorbell, arrivals, techniques, scale, memory } = workerData as WorkerSetup;
// The host measures the whole process, so the one memory limit covers all threads.
const budget = new Budget({ memory }, NODE_HOST);
const member = new Member(new Context(budget, techniques, scale), post);

function post(message: WorkerMessage): void {
  port.postMessage(message);
  Atomics.add(doorbell, 0, 1);
  Atomics.notify(doorbell, 0);
}

Atomics.add(arrivals, 0, 1);
try {
  for (;;) {
    const order = (member.busy ? receiveMessageOnPort(port)?.message : (await once(port, 'message'))[0]) as
      Order | undefined;
    drive(order === undefined ? member.workShift() : member.obey(order), budget);
    if (order === undefined) member.reportProgress();
  }
} catch (error) {
  if (!(error instanceof LimitError)) throw error;
  post({ kind: 'limit', limit: error.limit, message: error.message });
  // Ending now could be noticed before the message. Only a listener for messages keeps the thread alive.
  port.on('message', () => {});
  await once(port, 'close');
}
