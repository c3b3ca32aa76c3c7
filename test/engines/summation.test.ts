import { expect, test } from 'vitest';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import { Summation } from '../../src/engines/algebraic-diagrams/summation.js';
import { summationMatchesBruteForce } from '../properties/summing.js';
import { checkEngine } from '../support/engines.js';
import { check } from '../support/property.js';

test('sums on algebraic diagrams agree with brute force', async () => {
  const { summed, diagramLeaves, walks } = await check(summationMatchesBruteForce, 1500);
  expect(summed).toBeGreaterThan(2000);
  expect(diagramLeaves).toBeGreaterThan(0);
  expect(walks).toBeGreaterThan(100);
});

test.each([[[]], [[[]]]])('with no variable to sum out, the clauses %j still decide', (clauses) => {
  const context = new Context();
  const none = new Int32Array(0);
  checkEngine({ variables: 3, clauses }, context, (problem, algebra) => {
    const summation = new Summation(
      problem,
      { variables: none, covered: none },
      none,
      algebra,
      algebra.equality!,
      context,
    );
    const outcome = drive(summation.step(Infinity), context.budget);
    if (typeof outcome === 'string') return expect.fail(outcome);
    expect(outcome.satisfiable).toBe(clauses.length === 0);
    return outcome;
  });
});
