import { expect, test } from 'vitest';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import { raceOrders, type Diagram } from '../../src/engines/gates/build.js';
import type { Run } from '../../src/engines/run.js';
import type { Gate } from '../../src/formula/gates.js';
import { race } from '../../src/schedule/scheduler.js';
import { recoveredGatesMatchBruteForce } from '../properties/recovering.js';
import { check, unreached } from '../support/property.js';

test('gates that are recovered from clauses give the count of brute force', async () => {
  expect(unreached(await check(recoveredGatesMatchBruteForce, 1500), ['whole', 'projected', 'modules'])).toEqual([]);
});

test('if the first orders give up, a later one builds the diagram', () => {
  const context = new Context();
  const gates: Record<number, Gate> = { 4: ['and', 1, 2], 5: ['and', -2, 3], 6: ['and', -4, -5] };
  let heats = 0;
  const failFirst = (runs: Run<Diagram>[]) => race(heats++ === 0 ? [] : runs, undefined, context);
  const steps = raceOrders({ root: 6, gateOf: (node) => gates[node] }, new Map(), Infinity, failFirst, context);
  const { bdd, root, leaves } = drive(steps, context.budget)!;
  expect([heats, leaves]).toEqual([2, [2, 1, 3]]);
  expect([0, 1].map((value) => leaves[bdd.levelOf(bdd.childOf(root, value))])).toEqual([3, 1]);
});
