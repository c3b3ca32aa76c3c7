import assert from 'node:assert/strict';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { openDomains } from '../../src/engines/domains/engine.js';
import { parseCnf, solve } from '../../src/index.js';
import { combine, splitCnf } from '../../src/parallel/split.js';
import { workersFrom } from '../../src/parallel/workers.js';
import { solveInput } from '../../src/tasks/count.js';
import { range } from '../support/brute-force.js';
import { checkEngine, instanceOf } from '../support/engines.js';
import * as make from '../support/generators.js';
import { network } from '../support/networks.js';
import { simulatedPool } from '../support/pool.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, finish, rounded, textOfCnf } from '../support/steps.js';
import { largerFormula } from './counting.js';

const anySize = (random: Random) => (make.chance(random, 0.3) ? largerFormula(random) : make.anyFormula(random));

export function poolsAgreeWithOneThread(random: Random, tally: Tally) {
  const engine = make.pick(random, ['search', 'search', 'domains', 'auto'] as const);
  const hasGroups = engine !== 'search' && make.chance(random, 0.7);
  const formula = hasGroups ? make.withTask(random, network(random, make.between(random, 14, 34))) : anySize(random);
  const switches = {
    ...make.anySwitches(random),
    engine,
    ...(hasGroups && { cache: true }),
    components: true,
    simplify: make.chance(random, 0.3),
  };
  const context = new Context(
    new Budget({ memory: make.pick(random, [0.01, 16]) }),
    switches,
    make.pick(random, [1e-5, 1e-4]),
  );
  if (make.chance(random, 0.2)) context.budget.stride = 600;
  const settings = {
    workers: workersFrom(simulatedPool(make.between(random, 1, 4), random, context), context),
    float: make.chance(random, 0.2),
  };
  const { satisfiable, value, digits, statistics, task } = drive(
    solveInput(checked(formula), settings, context),
    context.budget,
  );
  const expected = solve(formula);
  assert.equal(satisfiable, expected.satisfiable);
  if (digits === undefined) assert.equal(value.toString(), expected.value.toString());
  else assert.deepEqual(rounded(value, digits), rounded(expected.value, digits));
  addUp(tally, { [task]: statistics.jobs, [engine]: statistics.jobs, importedClauses: statistics.importedClauses });
}

/** The sets of models travel between the threads as diagrams. Under a small limit, those of a worker outgrow their room. */
export function sharedUnionsAgreeWithTheSearch(random: Random, tally: Tally) {
  const formula = make.withTask(random, network(random, make.between(random, 14, 50)));
  const budget = new Budget({ memory: make.pick(random, [0.01, 64]) });
  const context = new Context(budget, { ...make.anySwitches(random), cache: true }, 1e-5);
  const workers = workersFrom(simulatedPool(make.between(random, 1, 3), random, context), context);
  const { satisfiable, value } = solve(formula, { domains: false });
  checkEngine(
    formula,
    context,
    (problem, _, type) => {
      const onAllThreads = workers.share.bind(workers);
      const run = drive(
        openDomains({ ...instanceOf(problem, type, context), onAllThreads }, { anyOrder: true, isLoose: false }),
        budget,
      );
      const turn = run && drive(run.step(Infinity), budget);
      run?.close?.();
      addUp(tally, { [turn === 'gave-up' ? 'outgrown' : 'shared']: context.statistics.jobs });
      return typeof turn === 'string' ? undefined : turn;
    },
    { satisfiable, value: `${value}` },
  );
}

export function jobsAgreeWithOneCount(random: Random, tally: Tally) {
  const formula = anySize(random);
  const most = make.pick(random, [1, 2, 3, 8, 40]);
  const context = make.anyContext(random);
  const split = drive(splitCnf(checked(formula), most, context), context.budget);
  assert.ok(split.recipe.jobs <= most);
  const results = range(split.recipe.jobs, 0).map((index) => {
    const { satisfiable, value } = solve(
      parseCnf(textOfCnf(drive(split.job(index), context.budget)), { strict: true }),
    );
    assert.equal(value.denominator, 1n);
    return { satisfiable, value: value.numerator };
  });
  const [merged, expected] = [finish(combine, split.recipe, results), solve(formula)];
  assert.deepEqual(
    [merged.task, merged.satisfiable, merged.value],
    [expected.task, expected.satisfiable, expected.value],
  );
  const multiplies = split.recipe.nodes.some(
    (node) => typeof node !== 'number' && node.some(({ nodes }) => nodes.length > 1),
  );
  addUp(tally, {
    [merged.task]: +(results.length > 1),
    multiplied: +multiplies,
    witnessed: +(split.recipe.witness !== undefined),
  });
}

export const PROPERTIES = [poolsAgreeWithOneThread, sharedUnionsAgreeWithTheSearch, jobsAgreeWithOneCount];
