import { expect, test, vi } from 'vitest';
import { families } from '../../bench/families.js';
import { compile, count, solve } from '../../src/api/library.js';
import { atOnce, Budget, type Steps } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { advance, drive, driveAsync } from '../../src/base/drive.js';
import { LimitError } from '../../src/base/errors.js';
import { IntList } from '../../src/base/int-list.js';
import { scramble } from '../../src/base/random.js';
import { Cache } from '../../src/engines/cache.js';
import { encode } from '../../src/formula/encode.js';
import { NODE_HOST } from '../../src/node/host.js';
import { Workspace } from '../../src/simplify/workspace.js';
import { findBest } from '../../src/tasks/best.js';
import { countInput } from '../../src/tasks/count.js';
import { countWith } from '../properties/counting.js';
import { range } from '../support/brute-force.js';
import { HARD } from '../support/command.js';
import { checked } from '../support/steps.js';

const pause = () => new Promise((resolve) => setTimeout(resolve, 40));

test('a time limit is a typed error', () => {
  expect(() => count(HARD, { timeout: 0.05 })).toThrow(LimitError);
  expect(() => count(HARD, { timeout: 0.05 })).toThrow(expect.objectContaining({ limit: 'time' }));
});

test('in Node, a step that never pauses is cut off all the same', async () => {
  function* endless(): Steps {
    yield;
    for (;;);
  }
  await expect(driveAsync(endless(), new Budget({ timeout: 0.2 }, NODE_HOST), {})).rejects.toMatchObject({
    limit: 'time',
  });
});

/** `longest` is the most work between two pauses. */
function inSteps<T>(steps: Steps<T>, budget: Budget) {
  let [step, longest] = [advance(steps, budget), 0];
  for (let before = budget.work; !step.done; before = budget.work) {
    step = advance(steps, budget);
    longest = Math.max(longest, budget.work - before);
  }
  return { result: step.value, longest };
}

test('no step of a count with long weights takes more work than a few strides', () => {
  const weights = new Map(range(60).flatMap((v) => [[v, '1e-3000'] as const, [-v, '1/3'] as const]));
  const formula = { ...families.chain(60), weights, multiplier: `1/${7n ** 9000n}` };
  const expected = solve(formula).value;
  const circuit = compile(formula);
  for (const input of [checked(formula), { circuit, assumptions: [], weights: circuit.vocabulary.weights }]) {
    const context = new Context();
    const { budget } = context;
    budget.stride = 100_000;
    const { result, longest } = inSteps(countInput(input, {}, context), budget);
    expect(result.value).toEqual(expected);
    expect(longest).toBeLessThan(10 * budget.stride);
  }
});

test('a long ranking finds only the candidates that its models need, and pauses in between', () => {
  const cnf = checked(families.weighted(families.grid(8)));
  const [one, many] = [1, 1000].map((most) => {
    const context = new Context(new Budget(), { engine: 'search' });
    return { ...inSteps(findBest(cnf, most, context), context.budget), work: context.budget.work };
  });
  expect(many.result).toHaveLength(1000);
  expect(many.work - one.work).toBeLessThan(500 * many.result.length * cnf.variables);
  expect(many.longest).toBeLessThan(2 * new Budget().pauseAt);
});

test('clauses that a chain of units shortens are written anew only once', () => {
  const chain = range(300);
  const long = range(50, 0).map((i) => [...chain.map((v) => -v), 301 + 2 * i, 302 + 2 * i]);
  const clauses = [...chain.slice(1).map((v) => [1 - v, v]), ...long, [1]];
  const { problem } = atOnce(encode(checked({ variables: 400, clauses }), new Budget()));
  const context = new Context();
  const workspace = drive(Workspace.of(problem, context, false), context.budget);
  expect(workspace.pack()).toHaveLength(3 * 50);
  expect(workspace.literals.size).toBeLessThan(problem.clauses.length);
});

test('a formula that does not fit is refused before it is loaded', () => {
  expect(() => count(families.pairs(200_000), { memory: 2 })).toThrow(expect.objectContaining({ limit: 'memory' }));
});

test('a list asks the running budget before it grows', () => {
  function* hoard(): Steps {
    yield;
    for (const list = new IntList(); ;) list.push(1);
  }
  expect(() => drive(hoard(), new Budget({ memory: 4 }))).toThrow(/memory limit of 4 MB/);
});

test('an array whose positions would overflow is a limit, never a wrong count', () => {
  expect(() => new IntList().reserve(2 ** 31)).toThrow(LimitError);
});

test.each([
  ['gets tight, the cache shrinks', 95],
  ['runs out, the cache is dropped', 200],
])('when memory %s and the count goes on', (_, megabytes) => {
  // The process seems to fill up once, long before the cache's own allowance is used.
  let dropped = false;
  const clear = Cache.prototype.clear;
  const spy = vi.spyOn(Cache.prototype, 'clear').mockImplementation(function (this: Cache<unknown>) {
    dropped = true;
    clear.call(this);
  });
  const usedMemory = () => (budget.ledger.held > (megabytes > 100 ? 1.2e6 : 2e5) && !dropped ? megabytes : 1) * 2 ** 20;
  const budget: Budget = new Budget({ memory: 100 }, { usedMemory });
  const formula = families.random3Sat(66, 2.4, 1);
  const { value, statistics } = countWith(formula, new Context(budget, { engine: 'search', kernel: false }));
  spy.mockRestore();
  expect(value.numerator).toBe(count(formula));
  expect([dropped, statistics.evictedEntries > 0]).toEqual([megabytes > 100, true]);
});

test('memory that stays tight shrinks the cache only once, and a peak that has passed not at all', async () => {
  let megabytes = 0;
  const budget = new Budget({ memory: 100 }, { usedMemory: () => megabytes * 2 ** 20 });
  const signals = [];
  for (megabytes of [95, 95, 95, 50, 95, 50]) {
    budget.renew();
    signals.push(budget.tight);
    if (signals.length === 1) budget.tight = false;
    await pause();
  }
  expect(signals).toEqual([true, false, false, false, true, false]);
});

test("after a peak the cache's capacity has a floor, and grows again with the free memory", () => {
  let megabytes = 95;
  const context = new Context(new Budget({ memory: 100 }, { usedMemory: () => megabytes * 2 ** 20 }));
  const cache = new Cache<number>(1.6e6, context);
  const mostHeld = () =>
    range(50_000).reduce((most, key) => {
      cache.store(Int32Array.of(key), 0, 1, scramble(key), key, 0, 100);
      atOnce(cache.maintain());
      return Math.max(most, cache.bytes);
    }, 0);
  context.budget.tight = true;
  atOnce(cache.maintain());
  expect(mostHeld() / 1e5).toBeCloseTo(1, 1);
  megabytes = 10;
  expect(mostHeld() / 1.6e6).toBeCloseTo(1, 1);
});
