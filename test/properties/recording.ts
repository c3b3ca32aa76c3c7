import assert from 'node:assert/strict';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { marginals, solve, type Rational } from '../../src/index.js';
import { workersFrom } from '../../src/parallel/workers.js';
import type { Workers } from '../../src/schedule/rounds.js';
import { byCones } from '../../src/tasks/cone-marginals.js';
import { findMarginals } from '../../src/tasks/marginals.js';
import { holds, modelsOf, shownOf, weigh, type SmallFormula } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { network } from '../support/networks.js';
import { simulatedPool } from '../support/pool.js';
import { addUp, type Tally } from '../support/property.js';
import { checked } from '../support/steps.js';
import { largerFormula } from './counting.js';
import { assertMarginals } from './floating.js';

type Expected = { total: Rational; values: [number, Rational][] };

function check(
  random: Random,
  formula: SmallFormula,
  { total, values }: Expected,
  context: Context,
  workers?: Workers,
) {
  const float = make.chance(random, 0.5);
  const settings = { float, workers, report: values.map(([variable]) => variable) };
  const found = drive(findMarginals(checked(formula), settings, context), context.budget);
  if (float) return assertMarginals(found, total, values);
  assert.deepEqual([found.total, found.variables.map(({ variable, value }) => [variable, value])], [total, values]);
}

function someShown(random: Random, formula: SmallFormula) {
  const share = make.pick(random, [1, 1, 0.5, 0.15]);
  return shownOf(formula).filter(() => make.chance(random, share));
}

/** The variables that are not reported are open to every rewrite. */
export function recordedMarginalsMatchBruteForce(random: Random, tally: Tally) {
  const engine = make.pick(random, ['auto', 'auto', 'search', 'search', 'bottom-up', 'domains'] as const);
  const hasGroups = engine === 'domains' && make.chance(random, 0.7);
  const formula = hasGroups ? make.withTask(random, network(random, 14)) : make.anyFormula(random);
  const switches = { ...make.anySwitches(random), engine, tape: true };
  const context = new Context(new Budget({ memory: 16 }), switches, make.pick(random, [1, 1, 1e-2, 1e-4]));
  const models = modelsOf(formula);
  const total = weigh(formula, models);
  if (total.numerator === 0n) {
    const reason = models.length > 0 ? /total weight is 0/ : /there is no model/;
    return assert.throws(() => check(random, formula, { total, values: [] }, context), reason);
  }
  const valueOf = (variable: number) => weigh(formula, models.filter((model) => holds(model, variable))); // prettier-ignore
  check(random, formula, { total, values: someShown(random, formula).map((v) => [v, valueOf(v)]) }, context);
  addUp(tally, context.statistics);
}

/** Each worker has a tape of its own, whose nodes reach the main one with the values. */
export function sharedTapesAgreeWithACircuit(random: Random, tally: Tally) {
  const engine = make.pick(random, ['search', 'search', 'domains', 'auto'] as const);
  const hasGroups = engine === 'domains' || make.chance(random, 0.2);
  const formula = hasGroups
    ? make.withTask(random, network(random, make.between(random, 14, 34)))
    : largerFormula(random);
  if (solve(formula).value.numerator === 0n) return;
  const switches = { ...make.anySwitches(random), engine, tape: true, cache: true, components: true };
  const context = new Context(new Budget({ memory: 64 }), switches, make.pick(random, [1e-5, 1e-4, 1e-2]));
  const { total, variables } = marginals(formula, { tape: false, report: someShown(random, formula) });
  const workers = workersFrom(simulatedPool(make.between(random, 1, 3), random, context), context);
  check(
    random,
    formula,
    { total, values: variables.map(({ variable, value }) => [variable, value]) },
    context,
    workers,
  );
  addUp(tally, { [engine]: context.statistics.jobs, kernels: context.statistics.kernels });
}

/** On so small a formula the one count for all variables would win the race. */
export function conesMatchBruteForce(random: Random, tally: Tally) {
  const formula = make.withTask(random, make.circuit(random, make.between(random, 3, 5), make.between(random, 8, 14)));
  const [models, reported, context] = [modelsOf(formula), someShown(random, formula), make.anyContext(random)];
  const total = weigh(formula, models);
  if (total.numerator === 0n) return;
  const found = drive(
    byCones(checked(formula), reported, false, () => {}, context),
    context.budget,
  );
  const values = reported.map((v) => [v, weigh(formula, models.filter((model) => holds(model, v)))]); // prettier-ignore
  if (found !== undefined)
    assert.deepEqual([found.total, found.variables.map(({ variable, value }) => [variable, value])], [total, values]);
  addUp(tally, context.statistics);
}

export const PROPERTIES = [conesMatchBruteForce, recordedMarginalsMatchBruteForce, sharedTapesAgreeWithACircuit];
