import assert from 'node:assert/strict';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { advance, drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { solve, type Known, type Rational } from '../../src/index.js';
import { log10 } from '../../src/numbers/rational.js';
import { splitCnf } from '../../src/parallel/split.js';
import { boundsOfJob, knownOfSplit } from '../../src/parallel/unfinished.js';
import { workersFrom } from '../../src/parallel/workers.js';
import { countWithBounds, solveInput } from '../../src/tasks/count.js';
import { modelsOf, range, weigh, type SmallFormula } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { simulatedPool } from '../support/pool.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, finish } from '../support/steps.js';
import { largerFormula } from './counting.js';

export interface Truth {
  satisfiable: boolean;
  value: Rational;
}

export function truthOf(formula: SmallFormula): Truth {
  if (formula.variables > 16) return solve(formula, { bounds: false });
  const models = modelsOf(formula);
  return { satisfiable: models.length > 0, value: weigh(formula, models) };
}

export const log10Of = (value: Rational) => (value.numerator === 0n ? -Infinity : log10(value));

export function checkKnown({ hasModel, log10Lower, log10Upper }: Known, { satisfiable, value }: Truth, tally: Tally) {
  assert.ok(satisfiable || !hasModel, 'a model is claimed');
  assert.ok(value.numerator >= 0n || (log10Lower === null && log10Upper === null), 'a negative value is bounded');
  const truth = log10Of(value);
  assert.ok((log10Lower ?? -Infinity) <= truth + 1e-13, `${log10Lower} is above ${truth}`);
  assert.ok((log10Upper ?? Infinity) >= truth - 1e-13, `${log10Upper} is below ${truth}`);
  addUp(tally, {
    hasModel: +hasModel,
    nearLower: +(log10Lower !== null && truth > 1 && log10Lower > truth - 0.3),
    nearUpper: +(log10Upper !== null && truth > 1 && log10Upper < truth + 0.3),
  });
}

/** A limit can strike at any pause, so what is known is checked at each. */
export function boundsHoldAtEveryPause(random: Random, tally: Tally) {
  const hubs = () => make.withTask(random, make.hubs(random));
  const formula: SmallFormula = make.pick(random, [make.anyFormula, hubs, largerFormula])(random);
  const switches = { ...make.anySwitches(random), bounds: true, components: true, simplify: make.chance(random, 0.3) };
  // A larger formula may be too wide for that engine to count by itself.
  if (switches.engine === 'bottom-up' && formula.variables > 30) switches.engine = 'auto';
  const context = new Context(new Budget({ memory: 16 }), switches, make.pick(random, [1e-5, 1e-4]));
  if (make.chance(random, 0.2)) context.budget.stride = 600;
  const pool = make.chance(random, 0.4) ? simulatedPool(make.between(random, 1, 3), random, context) : undefined;
  const settings = { workers: pool && workersFrom(pool, context), float: make.chance(random, 0.3) };
  const [truth, steps] = [truthOf(formula), countWithBounds(checked(formula), settings, context)];
  for (let isDone = false; !isDone; checkKnown(context.budget.readKnown()!, truth, tally))
    isDone = advance(steps, context.budget).done!;
  addUp(tally, { jobs: context.statistics.jobs });
}

export function boundsHoldWhileJobsAreMissing(random: Random, tally: Tally) {
  const formula = make.chance(random, 0.5) ? largerFormula(random) : make.anyFormula(random);
  const context = new Context(new Budget(), { simplify: make.chance(random, 0.3) }, 0.01);
  const { budget } = context;
  const { recipe, job } = drive(splitCnf(checked(formula), make.between(random, 1, 12), context), budget);
  const jobs = range(recipe.jobs, 0).map((index) => {
    const cnf = drive(job(index), budget);
    if (make.chance(random, 0.3)) return finish(boundsOfJob, cnf);
    const { satisfiable, value } = drive(solveInput(cnf, {}, context), budget);
    return { satisfiable, value: (value as Rational).numerator };
  });
  checkKnown(finish(knownOfSplit, recipe, jobs), truthOf(formula), tally);
}

export const PROPERTIES = [boundsHoldAtEveryPause, boundsHoldWhileJobsAreMissing];
