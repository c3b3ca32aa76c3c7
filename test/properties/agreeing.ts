import assert from 'node:assert/strict';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { withWeightMap } from '../../src/formula/to-formula.js';
import { formatCircuit, LimitError, parseCircuit, Rational, solve, type Formula } from '../../src/index.js';
import { combine, splitCnf } from '../../src/parallel/split.js';
import { workersFrom } from '../../src/parallel/workers.js';
import { compileCnf } from '../../src/tasks/compile.js';
import { solveInput, type CountSettings } from '../../src/tasks/count.js';
import { range, shownOf } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { simulatedPool } from '../support/pool.js';
import { addUp, type Tally } from '../support/property.js';
import { structured } from '../support/shapes.js';
import { checked, finish } from '../support/steps.js';

/** Without these, a formula of this size would take for ever. */
const NEEDED = { cache: true, components: true, decomposition: true, learning: true };

/** A few formulas are hard under some switches all the same. A bound on work, unlike one on time, lets a seed repeat. */
class BoundedBudget extends Budget {
  override renew() {
    if (this.work > 2e8) throw new LimitError('time', 'too much work');
    super.renew();
  }
}

/** Beyond brute force, every way to the count must agree with every other. */
export function runsAgreeOnStructuredFormulas(random: Random, tally: Tally) {
  try {
    compareRuns(random, tally);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    addUp(tally, { tooHard: 1 });
  }
}

function compareRuns(random: Random, tally: Tally) {
  const formula = structured(random);
  const anyContext = () =>
    new Context(new BoundedBudget(), { ...make.anySwitches(random), ...NEEDED }, make.pick(random, [1, 1, 1e-1, 1e-2]));
  const counted = (own: Formula, context = anyContext(), settings: CountSettings = {}) => {
    const { satisfiable, value, task } = drive(solveInput(checked(own), settings, context), context.budget);
    addUp(tally, { ...context.statistics, [task]: +satisfiable });
    return { satisfiable, value };
  };
  const expected = counted(formula, new Context(new BoundedBudget()));

  const ways = {
    switches: () => counted(make.renamed(random, formula)),
    threads() {
      const context = new Context(
        new BoundedBudget(),
        { ...NEEDED, diagrams: false, rounds: make.chance(random, 0.5) },
        1e-3,
      );
      return counted(formula, context, { workers: workersFrom(simulatedPool(2, random, context), context) });
    },
    split() {
      const context = anyContext();
      const { recipe, job } = drive(splitCnf(checked(formula), make.between(random, 2, 6), context), context.budget);
      const results = range(recipe.jobs, 0).map((index) =>
        counted(finish(withWeightMap, drive(job(index), context.budget))),
      );
      return finish(
        combine,
        recipe,
        results.map(({ satisfiable, value }) => ({ satisfiable, value: value.numerator })),
      );
    },
    compile() {
      const context = anyContext();
      const circuit = drive(compileCnf(checked(formula), context), context.budget);
      const { text, sidecar } = formatCircuit(circuit, make.pick(random, ['c2d', 'd4'] as const));
      return solve(parseCircuit(text, { sidecar, strict: true }));
    },
    cofactors() {
      const x = make.pick(random, shownOf(formula));
      const [a, b] = [x, -x].map((literal) => counted({ ...formula, clauses: [...formula.clauses, [literal]] }));
      const top = a.value.numerator * b.value.denominator + b.value.numerator * a.value.denominator;
      return {
        satisfiable: a.satisfiable || b.satisfiable,
        value: new Rational(top, a.value.denominator * b.value.denominator),
      };
    },
  };
  for (const [name, way] of Object.entries(ways)) {
    const { satisfiable, value } = way();
    assert.deepEqual({ satisfiable, value }, expected, `by ${name}`);
  }
}

export const PROPERTIES = [runsAgreeOnStructuredFormulas];
