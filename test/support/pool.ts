import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import type { Pool, Report, Request } from '../../src/parallel/pool.js';
import { Worker } from '../../src/parallel/worker.js';
import { range } from './brute-force.js';
import * as make from './generators.js';

/** Real workers on this thread, whose turns and delays the seed decides, so that any race can be replayed. */
export function simulatedPool(size: number, random: Random, { techniques, scale, budget }: Context): Pool {
  let lastId = 0;
  const workers = range(size).map(() => {
    const context = new Context(new Budget(), techniques, scale);
    context.budget.stride = budget.stride;
    const [queue, reports]: [Request[], Report[]] = [[], []];
    return {
      context,
      queue,
      reports,
      worker: new Worker(context, (report) => reports.push(structuredClone(report))),
    };
  });
  const takeTurn = () => {
    const { context, queue, worker } = make.pick(random, workers);
    const request = queue.shift();
    if (request !== undefined) drive(worker.execute(request), context.budget);
    else if (worker.isBusy) drive(worker.runSlice(), context.budget);
  };
  return {
    size,
    start: () => true,
    nextId: () => ++lastId,
    send: (index, request) => void workers[index].queue.push(request),
    wait: takeTurn,
    receive() {
      for (let turns = random.below(2 * size + 1); turns > 0; turns--) takeTurn();
      return make.pick(random, workers).reports.shift();
    },
  };
}
