import assert from 'node:assert/strict';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { fromDimacs } from '../../src/formula/problem.js';
import { SATISFIABLE, UNKNOWN, UNSATISFIABLE } from '../../src/sat/cdcl.js';
import { Solver } from '../../src/sat/solver.js';
import { holds, maskOf, modelsOf, range } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';

/** A long series of queries on one solver, with assumptions pushed and popped and units added in between. */
export function solverMatchesBruteForce(random: Random, tally: Tally) {
  const formula = make.threeSat(random, make.between(random, 8, 15), 2.5 + 2 * random.fraction());
  const all = range(formula.variables);
  const context = make.anyContext(random);
  const clauses = Int32Array.from(formula.clauses.flatMap((clause) => [...clause.map(fromDimacs), 0]));
  const solver = drive(Solver.of(formula.variables, clauses, context), context.budget);
  let models = modelsOf(formula);
  const assumed: number[] = [];
  for (let query = 0; query < 20; query++) {
    assumed.length = random.below(assumed.length + 1);
    solver.retract(assumed.length);
    if (make.chance(random, 0.05)) {
      const unit = make.signed(random, make.pick(random, all));
      solver.addUnit(fromDimacs(unit));
      models = models.filter((model) => holds(model, unit));
    }
    for (const literal of make.clauseOver(random, all, random.below(3))) {
      assumed.push(literal);
      solver.assume(fromDimacs(literal));
    }
    const possible = models.filter((model) => assumed.every((literal) => holds(model, literal)));
    const conflicts = make.pick(random, [1, Infinity, Infinity]);
    const verdict = drive(solver.solve(conflicts), context.budget);
    if (verdict === SATISFIABLE) assert.ok(possible.includes(maskOf(all.filter((v) => solver.values[2 * v] > 0))));
    else if (verdict === UNSATISFIABLE) assert.equal(possible.length, 0);
    else assert.equal(conflicts, 1);
    addUp(tally, {
      satisfiable: +(verdict === SATISFIABLE),
      unsatisfiable: +(verdict === UNSATISFIABLE),
      unknown: +(verdict === UNKNOWN),
    });
  }
  addUp(tally, context.statistics);
}

export const PROPERTIES = [solverMatchesBruteForce];
