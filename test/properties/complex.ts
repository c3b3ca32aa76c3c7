import assert from 'node:assert/strict';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { encode } from '../../src/formula/encode.js';
import {
  compile,
  formatCircuit,
  marginals,
  parseCircuit,
  parseCnf,
  solve,
  weightedCount,
  type Complex,
} from '../../src/index.js';
import { toPlainCnf } from '../../src/logic/plain-cnf.js';
import { gaussianOf, unscaled } from '../../src/numbers/complex.js';
import { timesShort } from '../../src/numbers/gaussian.js';
import { expand } from '../../src/numbers/powers.js';
import { combine, splitCnf } from '../../src/parallel/split.js';
import { workersFrom } from '../../src/parallel/workers.js';
import { solveInput } from '../../src/tasks/count.js';
import { simplifyCnf } from '../../src/tasks/simplify.js';
import { numberTypes } from '../../src/values/value-types.js';
import { holds, modelsOf, range, shownOf } from '../support/brute-force.js';
import { isRoundingOf, weighComplex, withComplexWeights } from '../support/complex.js';
import * as make from '../support/generators.js';
import { network } from '../support/networks.js';
import { simulatedPool } from '../support/pool.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, finish, textOfCnf } from '../support/steps.js';
import { summedAlone } from './summing.js';

function anyComplexFormula(random: Random) {
  const plain = make.chance(random, 0.1) ? make.withTask(random, network(random, 13)) : make.anyFormula(random);
  const formula = withComplexWeights(random, plain);
  const models = modelsOf({ ...formula, weights: undefined });
  return { formula, models, total: weighComplex(formula, models) };
}

/** Under every engine, exactly and in floating point, on one thread and on several. */
export function complexCountsMatchBruteForce(random: Random, tally: Tally) {
  const { formula, models, total } = anyComplexFormula(random);
  const engine = make.pick(random, ['auto', 'auto', 'search', ...make.GENERAL_ENGINES] as const);
  const switches = { ...make.anySwitches(random), engine };
  const isShared = engine === 'search' && make.chance(random, 0.5);
  const context = isShared
    ? new Context(new Budget(), { ...switches, simplify: false }, 1e-5)
    : make.anyContext(random, switches);
  const workers = isShared ? workersFrom(simulatedPool(2, random, context), context) : undefined;
  const steps = solveInput(checked(formula), { float: make.chance(random, 0.4), workers }, context);
  const { satisfiable, value, digits, statistics } = drive(steps, context.budget);
  assert.equal(satisfiable, models.length > 0);
  if (digits === undefined) assert.equal(`${value}`, `${total}`);
  else assert.ok(isRoundingOf(value as Complex, digits, total), `${value} is not ${total} to ${digits} digits`);
  addUp(tally, { ...statistics, [engine]: 1, rounded: +(digits !== undefined) });
}

export function complexSumsMatchBruteForce(random: Random, tally: Tally) {
  const [{ formula, total }, context] = [anyComplexFormula(random), new Context()];
  const [cnf, type] = [checked(formula), numberTypes(true).exact];
  const encoding = drive(encode(cnf, context.budget), context.budget);
  const outcome = summedAlone(encoding.problem, finish(type.algebraFor, encoding.problem), random, context);
  if (outcome === undefined) return;
  const count = drive(type.toGaussian(outcome.value), context.budget);
  const scaled = timesShort(count, finish(expand, encoding.factor));
  assert.equal(`${finish(unscaled, scaled, encoding.denominator, true)}`, `${total}`);
  addUp(tally, context.statistics);
}

/** Through every file that is written. */
export function complexWeightsAreCarried(random: Random, tally: Tally) {
  const { formula, models, total } = anyComplexFormula(random);
  const cnf = checked(formula);
  const countOf = (text: string) => solve(parseCnf(text), { complex: true });
  const context = make.anyContext(random);
  assert.equal(`${countOf(textOfCnf(finish(toPlainCnf, cnf))).value}`, `${total}`);
  assert.equal(`${countOf(textOfCnf(drive(simplifyCnf(cnf, context), context.budget))).value}`, `${total}`);

  const split = drive(splitCnf(cnf, make.pick(random, [1, 3, 8]), context), context.budget);
  const results = range(split.recipe.jobs, 0).map((index) => {
    const { satisfiable, value } = countOf(textOfCnf(drive(split.job(index), context.budget)));
    return { satisfiable, value: gaussianOf(value) };
  });
  const merged = finish(combine, split.recipe, results);
  assert.deepEqual([merged.satisfiable, `${merged.value}`], [models.length > 0, `${total}`]);

  const { text, sidecar } = formatCircuit(compile(formula), make.pick(random, ['c2d', 'd4']));
  const circuit = parseCircuit(text, { sidecar });
  assert.equal(`${weightedCount(circuit, { complex: true })}`, `${total}`);
  assert.deepEqual(
    marginals(circuit, { complex: true }).variables.map(({ value }) => `${value}`),
    shownOf({ ...formula, weights: undefined }).map(
      (v) =>
        `${weighComplex(
          formula,
          models.filter((model) => holds(model, v)),
        )}`,
    ),
  );
  addUp(tally, { severalJobs: +(results.length > 1) });
}

export const PROPERTIES = [complexSumsMatchBruteForce, complexCountsMatchBruteForce, complexWeightsAreCarried];
