import assert from 'node:assert/strict';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { withUnits, type CheckedFormula } from '../../src/formula/formula.js';
import { resultOf } from '../../src/formula/result.js';
import { Rational } from '../../src/index.js';
import { solveInput } from '../../src/tasks/count.js';
import { KeptSearch } from '../../src/tasks/queries/kept-search.js';
import { Oracle } from '../../src/tasks/queries/oracle.js';
import { modelsOf, range, weigh, type SmallFormula } from '../support/brute-force.js';
import { weighComplex, withComplexWeights } from '../support/complex.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, finish, rounded } from '../support/steps.js';
import { largerFormula } from './counting.js';

/** Now and then with a literal twice, or with its negation. */
const anyQuery = (random: Random, pool: number[]) =>
  range(pool.length === 0 ? 0 : random.below(4)).map(() => make.signed(random, make.pick(random, pool)));

type Expected = { satisfiable: boolean; value: object };

/** The oracle under any engine, or the kept search alone, which on small formulas would else seldom win. */
export function checkQueries(
  random: Random,
  tally: Tally,
  cnf: CheckedFormula,
  expectedOf: (query: number[]) => Expected,
) {
  const way = make.pick(random, ['oracle', 'oracle', 'shown', 'hidden']);
  const engine = make.pick(
    random,
    cnf.variables > 16 ? (['auto'] as const) : (['auto', 'auto', ...make.GENERAL_ENGINES] as const),
  );
  const context = make.anyContext(random, {
    ...make.anySwitches(random),
    ...(cnf.variables > 16 && { cache: true, components: true }),
    engine,
  });
  const { budget } = context;
  const float = !cnf.weights?.isComplex && make.chance(random, 0.2);
  const oracle =
    way === 'oracle' ? new Oracle(cnf, float, context) : drive(KeptSearch.of(cnf, way === 'hidden', context), budget);
  const [shown, all] = [cnf.projection?.slice() ?? range(cnf.variables), range(cnf.variables)];
  for (let asked = 0; asked < 8; asked++) {
    const query = anyQuery(random, way === 'shown' || make.chance(random, 0.4) ? shown : all);
    const steps = oracle.answer(query, float);
    // Short turns leave the methods in the middle of earlier queries.
    const interrupted = (function* () {
      for (; ; yield) {
        budget.pauseAt = budget.work + make.pick(random, [100, 3000, 1e6]);
        const step = steps.next();
        if (step.done) return step.value;
      }
    })();
    const { satisfiable, value, digits } = finish(resultOf, drive(interrupted, budget));
    const expected = expectedOf(query);
    assert.equal(satisfiable, expected.satisfiable);
    if (digits === undefined) assert.equal(`${value}`, `${expected.value}`);
    else assert.deepEqual(rounded(value as Rational, digits), rounded(expected.value as Rational, digits));
    addUp(tally, { refuted: +!satisfiable, onHidden: +query.some((literal) => !shown.includes(Math.abs(literal))) });
  }
  addUp(tally, { ...context.statistics, [way]: 1, [engine]: 1 });
}

export function queriesMatchBruteForce(random: Random, tally: Tally) {
  const formula: SmallFormula = make.anyFormula(random);
  // With such a weight, every value of a circuit is long.
  if (make.chance(random, 0.05)) formula.weights?.set(1, new Rational(3n ** 6000n));
  const complex = make.chance(random, 0.1) ? withComplexWeights(random, formula) : undefined;
  checkQueries(random, tally, checked(complex ?? formula), (query) => {
    const models = modelsOf({ ...formula, clauses: [...formula.clauses, ...query.map((literal) => [literal])] });
    return { satisfiable: models.length > 0, value: complex ? weighComplex(complex, models) : weigh(formula, models) };
  });
}

/** Large enough for the cache and the learned clauses to matter. */
export function queriesMatchSingleCounts(random: Random, tally: Tally) {
  const cnf = checked(largerFormula(random));
  checkQueries(random, tally, cnf, (query) => {
    const context = new Context();
    return drive(solveInput(withUnits(cnf, query), {}, context), context.budget);
  });
}

export const PROPERTIES = [queriesMatchBruteForce, queriesMatchSingleCounts];
