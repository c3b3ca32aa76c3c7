import { expect, test } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { Deadline } from '../../src/engines/states/deadline.js';

test.each([
  [300, 600, true],
  [300, 800, false],
  [800, 700, true],
  [800, 900, false],
  [1500, 400, true],
  [1500, 600, false],
])('with 1,000 allowed, an attempt that has had %i and needs %i goes on: %s', (done, left, goesOn) => {
  const budget = new Budget();
  const deadline = new Deadline(100, 0, budget.work + 1000, budget);
  budget.work += done;
  expect(deadline.allowsWork(left)).toBe(goesOn);
});
