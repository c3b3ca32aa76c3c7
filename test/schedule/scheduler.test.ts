// The scheduler alone, on runs that do nothing but spend work and state memory.
import { expect, test } from 'vitest';
import { Budget, MEGABYTE, type Steps } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import { runOf, type Turn } from '../../src/engines/run.js';
import type { Terms } from '../../src/schedule/entry.js';
import { PARAMETERS } from '../../src/schedule/parameters.js';
import { race, Scheduler } from '../../src/schedule/scheduler.js';

const M = 1e6;

/** Its figures are in millions of work, and in megabytes. */
class Fake {
  done = 0;
  isClosed = false;
  /** The work after which it answers, gives up, or asks for more memory than there is. */
  answersAt = Infinity;
  givesUpAt = Infinity;
  overflowsAt = Infinity;
  /** The work that its share is a share of. */
  believes = Infinity;
  cache = 0;
  fixed = 0;
  plannedWork: number | undefined;

  constructor(private readonly budget: Budget) {}

  get bytes() {
    return this.isClosed ? 0 : (this.cache + this.fixed) * MEGABYTE;
  }

  get share() {
    return this.done / this.believes;
  }

  *step(work: number): Steps<Turn<Fake>> {
    for (const end = this.budget.work + work; this.budget.work < end; yield) {
      this.budget.work += M / 8;
      this.done += 1 / 8;
      if (this.done >= this.overflowsAt) this.budget.reserve(2 * this.budget.memoryBytes);
      if (this.done >= this.answersAt) return this;
      if (this.done >= this.givesUpAt) return 'gave-up';
    }
    return 'paused';
  }

  shrink() {
    this.cache = 0;
  }

  close() {
    this.isClosed = true;
  }
}

/** The process has 100 MB, and holds just what the runs do. */
function setUp(...rows: [Terms, Partial<Fake>?][]) {
  const budget: Budget = new Budget({ memory: 100 }, { usedMemory: () => budget.ledger.held });
  const context = new Context(budget);
  const scheduler = new Scheduler<Fake>(context);
  const runs = rows.map(([, traits]) => Object.assign(new Fake(budget), traits));
  const entries = rows.map(([terms], index) => scheduler.add(`run${index}`, runs[index], terms));
  const until = (end: number) => drive(scheduler.runUntil(end * M), budget)?.answer;
  return { budget, context, scheduler, runs, entries, until, done: () => runs.map(({ done }) => done) };
}

test('work goes by weight, and is noted by name', () => {
  const { until, done, context } = setUp([{ weight: 1 }], [{ weight: 4 }], [{ weight: 0.25 }], [{ weight: 0 }]);
  expect(until(100)).toBeUndefined();
  expect(done()).toEqual([100, 400, 25, 0]);
  expect(context.statistics.work).toEqual({ run0: 100 * M, run1: 400 * M, run2: 25 * M });
});

test('leads come first, in their order, and are no part of a share', () => {
  const first = setUp([{ weight: 1 }], [{ weight: 0, lead: 7 * M }], [{ weight: 1, lead: 5 * M }, { answersAt: 3 }]);
  expect([first.until(100), first.done()]).toEqual([first.runs[2], [0, 7, 3]]);
  const second = setUp([{ weight: 1 }], [{ weight: 1, lead: 5 * M }]);
  expect([second.until(10), second.done()]).toEqual([undefined, [10, 15]]);
});

test('a run that knows that its lead is too short gets none', () => {
  const { until, done } = setUp(
    [{ weight: 1, lead: 5 * M }, { plannedWork: 6 * M }],
    [{ weight: 1, lead: 5 * M }, { plannedWork: 5 * M }],
  );
  expect([until(0), done()]).toEqual([undefined, [0, 5]]);
});

test('a run that comes late gets no work for the time before', () => {
  const { until, scheduler, budget } = setUp([{ weight: 1 }]);
  until(50);
  const late = new Fake(budget);
  scheduler.add('late', late, { weight: 1 });
  until(60);
  expect(late.done).toBe(10);
});

test('a run whose end is in sight is boosted', () => {
  const { until, runs } = setUp(
    [{ weight: 1 }],
    [
      { weight: 0.1, horizon: 10 },
      { believes: 200, answersAt: 200 },
    ],
  );
  expect(until(1000)).toBe(runs[1]);
  expect(runs[0].done).toBeLessThan(25);
});

test('it is not where another run promises to be faster', () => {
  const { until, done } = setUp(
    [{ weight: 1 }, { believes: 300 }],
    [{ weight: 0.125, horizon: 10, margin: 2 }, { believes: 200 }],
  );
  until(80);
  expect(done()).toEqual([80, 10]);
});

test('the boost is capped, however near the end always seems', () => {
  const { until, runs } = setUp([{ weight: 1 }], [{ weight: 0, lead: 3 * M, horizon: 10 }]);
  Object.defineProperty(runs[1], 'share', { get: () => 1 - runs[1].done ** -2 });
  expect(until(10)).toBeUndefined();
  expect(runs[1].done / (10 * PARAMETERS.boostWeight)).toBeCloseTo(1, 1);
});

test('a run that gives up is closed, and the others go on', () => {
  const { until, runs, done, scheduler } = setUp([{ weight: 1 }, { givesUpAt: 20 }], [{ weight: 1 }, { givesUpAt: 3 }]);
  until(10);
  expect([done(), runs.map(({ isClosed }) => isClosed)]).toEqual([
    [10, 3],
    [false, true],
  ]);
  expect([until(Infinity), scheduler.isAlive, scheduler.failure]).toEqual([undefined, false, undefined]);
});

test('a run that does not fit gives up, and its reason is kept', () => {
  const { until, runs, scheduler } = setUp(
    [{ weight: 1, isKept: true }, { answersAt: 9 }],
    [{ weight: 1 }, { overflowsAt: 2 }],
  );
  expect([until(100), runs[1].isClosed, scheduler.failure?.limit]).toEqual([runs[0], true, 'memory']);
});

test('any other error ends the race', () => {
  const { until } = setUp([{ weight: 1 }], [{ weight: 1 }, { step: () => expect.fail('broken') }]);
  expect(() => until(10)).toThrow('broken');
});

test('under pressure the caches go first, then the runs that can be done without, and never the last', () => {
  const { budget, runs } = setUp(
    [
      { weight: 1, isKept: true },
      { cache: 30, fixed: 20 },
    ],
    [{ weight: 1 }, { fixed: 40 }],
  );
  const state = () => runs.map(({ bytes }) => bytes / MEGABYTE);
  expect([10, 30, 70].map((megabytes) => (budget.reserve(megabytes * MEGABYTE), state()))).toEqual([
    [50, 40],
    [20, 40],
    [20, 0],
  ]);
  expect(() => budget.reserve(90 * MEGABYTE)).toThrow('memory limit');
  expect(runs[0].isClosed).toBe(false);
});

test('with half of the memory used, an idle run is closed unless its end is in sight', () => {
  const idle = { weight: 0, lead: 4 * M, horizon: 2 };
  const { until, runs } = setUp(
    [{ weight: 1 }],
    [idle],
    [idle, { believes: 1000 }],
    [idle, { believes: 7, answersAt: 7 }],
  );
  const closed = () => runs.map(({ isClosed }) => isClosed);
  runs[0].fixed = 60;
  expect(until(10)).toBe(runs[3]);
  expect(closed()).toEqual([false, true, true, false]);
});

test('a cache may take what the others leave, and at least its share by work', () => {
  const { budget, until, runs, entries } = setUp([{ weight: 3 }], [{ weight: 1 }, { cache: 10 }]);
  until(10);
  const allowances = () =>
    entries.map((entry) => ((budget.ledger.running = entry), budget.ledger.allowance / MEGABYTE));
  expect(allowances()).toEqual([60, 70]);
  runs[0].cache = 60;
  expect(allowances()).toEqual([60, 17.5]);
});

test('each run reads its own work on the meter, also in a race within a race', () => {
  const context = new Context();
  const { budget } = context;
  const spending = (total: number) =>
    runOf(function* () {
      const start = budget.work;
      for (let spent = 0; spent < total; spent += M / 4, yield) {
        expect(budget.work - start).toBe(spent);
        budget.work += M / 4;
      }
      return { total };
    }, budget);
  const inner = runOf(() => race([spending(9 * M), spending(3 * M)], undefined, context), budget);
  expect(drive(race([spending(20 * M), inner], undefined, context), budget)).toEqual({ total: 3 * M });
  expect(budget.ledger.holders.size).toBe(0);
});

test('the losers of a race are closed, with the races within them', () => {
  const context = new Context();
  const { budget } = context;
  const [winner, ...losers] = [5, Infinity, Infinity].map((answersAt) =>
    Object.assign(new Fake(budget), { answersAt }),
  );
  expect(drive(race([winner, runOf(() => race(losers, undefined, context), budget)], undefined, context), budget)).toBe(
    winner,
  );
  expect(losers.map(({ isClosed, done }) => isClosed && done > 0)).toEqual([true, true]);
});

test('a run that other threads have finished does not wait for the end of a lead', () => {
  const { until, runs } = setUp([{ weight: 1 }, { answersAt: 0 }], [{ weight: 0, lead: Infinity }]);
  Object.defineProperty(runs[0], 'isFinished', { get: () => runs[1].done >= 5 });
  expect([until(0), runs[1].done]).toEqual([runs[0], 5]);
});
