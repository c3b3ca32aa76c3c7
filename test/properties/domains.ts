import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { openDomains } from '../../src/engines/domains/engine.js';
import { solve } from '../../src/index.js';
import { checkEngine, instanceOf } from '../support/engines.js';
import * as make from '../support/generators.js';
import { latinSquare, network } from '../support/networks.js';
import { addUp, type Tally } from '../support/property.js';
import { bruteForce, range, type SmallFormula } from '../support/brute-force.js';

function checkBothOrders(
  formula: SmallFormula,
  expected: ReturnType<typeof bruteForce>,
  random: Random,
  tally: Tally,
  needed = {},
) {
  for (const order of [0, 1]) {
    const budget = new Budget({ memory: make.pick(random, [0.003, 64]) });
    if (make.chance(random, 0.2)) budget.stride = 600;
    const context = new Context(budget, { ...make.anySwitches(random), unions: true, ...needed }, 1e-2);
    checkEngine(
      formula,
      context,
      (problem, _, type) => {
        const engine = drive(
          openDomains(instanceOf(problem, type, context), { anyOrder: order === 1, isLoose: false }),
          budget,
        );
        // In pieces, as the schedule runs it.
        for (let work = 100; engine !== undefined && work < 1e8; work *= 2) {
          const outcome = drive(engine.step(work), budget);
          if (outcome === 'gave-up') break;
          if (outcome === 'paused') continue;
          addUp(tally, { [order === 0 ? 'byClass' : 'byUnion']: +outcome.satisfiable });
          return outcome;
        }
        return undefined;
      },
      expected,
    );
    addUp(tally, context.statistics);
  }
}

/** The engine on finite domains alone, on formulas with groups and without. */
export function domainsMatchBruteForce(random: Random, tally: Tally) {
  const formula = make.chance(random, 0.7) ? make.withTask(random, network(random, 14)) : make.anyFormula(random);
  checkBothOrders(formula, bruteForce(formula), random, tally);
}

/** With more groups than fit in a word, and enough for a look ahead. */
export function domainsMatchTheSearch(random: Random, tally: Tally) {
  const plain = network(random, make.between(random, 40, 160));
  const formula = make.chance(random, 0.3) ? plain : make.withTask(random, plain);
  const { satisfiable, value } = solve(formula, { domains: false });
  checkBothOrders(formula, { satisfiable, value: value.toString() }, random, tally, { cache: true });
}

/** With some clauses missing, so that not every cover is in a whole line, or follows from the rest. */
export function squaresMatchTheSearch(random: Random, tally: Tally) {
  const { variables, clauses } = latinSquare(make.between(random, 3, 4));
  const [missingLong, missingShort] = [make.pick(random, [0, 0.05, 0.5]), make.pick(random, [0, 0, 0.01, 0.1])];
  const kept = clauses.filter((clause) => !make.chance(random, clause.length > 2 ? missingLong : missingShort));
  const units = range(random.below(6)).map(() => [make.between(random, 1, variables) * make.pick(random, [1, -1, -1])]);
  const plain = { variables, clauses: [...kept, ...units] };
  const formula = make.chance(random, 0.6) ? plain : make.withTask(random, plain);
  const { satisfiable, value } = solve(formula, { domains: false });
  checkBothOrders(formula, { satisfiable, value: value.toString() }, random, tally, { cache: true });
}

export const PROPERTIES = [domainsMatchBruteForce, domainsMatchTheSearch, squaresMatchTheSearch];
