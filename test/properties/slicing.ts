import assert from 'node:assert/strict';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import type { Rational } from '../../src/index.js';
import { findMarginals } from '../../src/tasks/marginals.js';
import { shownOf } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, rounded } from '../support/steps.js';
import { countWith } from './counting.js';
import { assertMarginals } from './floating.js';

/** On formulas that are wide enough for the kernel to learn to slice, its counts and marginals are those of the plain search. */
export function slicesMatchTheSearch(random: Random, tally: Tally) {
  const plain = make.uniform(random, make.between(random, 20, 38), 1.5 + 1.5 * random.fraction());
  const formula = make.withTask(random, plain, { negative: make.chance(random, 0.3) });
  const switches = { simplify: false, decomposition: false, engine: 'search' } as const;
  const without = new Context(new Budget(), { ...switches, kernel: false });
  const scale = make.pick(random, [1e-3, 3e-3, 1e-2]);
  const context = new Context(new Budget(), { ...switches, tables: make.chance(random, 0.5) }, scale);
  const float = make.chance(random, 0.7);
  const [expected, found] = [countWith(formula, without), countWith(formula, context, float)];
  assert.equal(found.satisfiable, expected.satisfiable);
  if (found.digits === undefined) assert.deepEqual(found.value, expected.value);
  else assert.deepEqual(rounded(found.value, found.digits), rounded(expected.value, found.digits));
  addUp(tally, { slices: context.statistics.slices, hidden: formula.projection ? context.statistics.slices : 0 });
  addUp(tally, { residues: context.statistics.residueKernels > 0 ? context.statistics.slices : 0 });
  if (expected.value.numerator === 0n) return;

  const report = shownOf(formula).filter(() => make.chance(random, 0.5));
  const exact = drive(findMarginals(checked(formula), { report }, without), without.budget);
  const values = exact.variables.map(({ variable, value }) => [variable, value] as [number, Rational]);
  const before = context.statistics.slices;
  const marginals = drive(findMarginals(checked(formula), { report, float }, context), context.budget);
  if (float) assertMarginals(marginals, exact.total as Rational, values);
  else assert.deepEqual(marginals.variables, exact.variables);
  addUp(tally, { flows: context.statistics.slices - before });
}

export const PROPERTIES = [slicesMatchTheSearch];
