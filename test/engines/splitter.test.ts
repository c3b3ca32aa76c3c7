import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import { indexClauses } from '../../src/engines/search/clause-index.js';
import { Components, recordsIn, wholeComponent } from '../../src/engines/search/components.js';
import { encode } from '../../src/formula/encode.js';
import type { SmallFormula } from '../support/brute-force.js';
import { checked } from '../support/steps.js';

const context = new Context();
const { budget } = context;

/** Splits the whole formula anew on each call, with these variables false. */
function splitterOf(formula: SmallFormula, falsified: number[] = []) {
  const { problem } = drive(encode(checked(formula), budget), budget);
  const index = drive(indexClauses(problem, false, budget), budget);
  const values = new Int8Array(2 * problem.variables + 2);
  for (const variable of falsified) values.set([-1, 1], 2 * variable);
  const components = new Components(index, problem.roles, values, new Uint8Array(index.count), context);
  const whole = wholeComponent(problem.variables, index);
  return () => {
    const { stack, free } = components;
    stack.size = 0;
    stack.append(whole);
    components.split(0);
    return {
      children: recordsIn(stack.items, whole.length, stack.size).map((own) => [...own]),
      free: [...free.view()],
    };
  };
}

const SMALL = { variables: 8, clauses: [[1, 2, 6], [-1, 3, 4, 8], [4, 5], [5, 7, 3]] }; // prettier-ignore
const SPLIT = {
  children: [
    [2, 1, 2, 2, 6, 1],
    [4, 1, 4, 3, 4, 5, 7, 4],
  ],
  free: [8],
};

test('a split drops satisfied clauses, marks shortened ones, and frees what is in none', () => {
  expect(splitterOf(SMALL, [1])()).toEqual(SPLIT);
});

test('a formula that others have crowded out of the shared memory moves in again, and a large one has its own', () => {
  const [small, large] = [splitterOf(SMALL, [1]), splitterOf(families.random3Sat(20_000, 2, 1))];
  const [first, others] = [
    large(),
    Array.from({ length: 12 }, (_, seed) => splitterOf(families.random3Sat(3000, 3, seed))),
  ];
  for (const other of others) {
    expect(small()).toEqual(SPLIT);
    expect(other()).toEqual(other());
  }
  expect(large()).toEqual(first);
});
