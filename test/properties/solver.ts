import assert from 'node:assert/strict';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { fromDimacs } from '../../src/formula/problem.js';
import { SATISFIABLE, UNKNOWN, UNSATISFIABLE } from '../../src/sat/cdcl.js';
import { Solver } from '../../src/sat/solver.js';
import { holds, maskOf, modelsOf, range } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';

/** A long series of queries on one solver, with assumptions pushed and popped and clauses added in between. */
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
    if (make.chance(random, 0.2)) {
      const clause = make.clauseOver(random, all, make.between(random, 2, 5));
      solver.addClause(clause.map(fromDimacs));
      models = models.filter((model) => clause.some((literal) => holds(model, literal)));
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

/** Large enough for many levels and conflicts. A model is checked, and a refutation compared with the plain solver's. */
export function graphBacktrackingAgrees(random: Random, tally: Tally) {
  const { variables, clauses } = make.threeSat(random, make.between(random, 30, 70), 3.6 + random.fraction());
  const packed = Int32Array.from(clauses.flatMap((clause) => [...clause.map(fromDimacs), 0]));
  const contexts = [make.anyContext(random, { ...make.anySwitches(random), graphBacktracking: true }), new Context()];
  const solvers = contexts.map((context) => drive(Solver.of(variables, packed, context), context.budget));
  for (let query = 0; query < 5; query++) {
    const assumed = make.clauseOver(random, range(variables), random.below(4)).map(fromDimacs);
    const [verdict, expected] = solvers.map(
      (solver, i) => (solver.assumeOnly(assumed), drive(solver.solve(Infinity), contexts[i].budget)),
    );
    assert.equal(verdict, expected);
    const isTrue = (literal: number) => solvers[0].values[literal] > 0;
    if (verdict === SATISFIABLE)
      assert.ok(assumed.every(isTrue) && clauses.every((clause) => clause.map(fromDimacs).some(isTrue)));
    addUp(tally, { [verdict === SATISFIABLE ? 'satisfiable' : 'unsatisfiable']: 1 });
  }
  addUp(tally, contexts[0].statistics);
}

/** One solver, under one guarded system of XORs after another, lists just the models of each. */
export function solverWithXorsMatchesBruteForce(random: Random, tally: Tally) {
  const formula = make.threeSat(random, make.between(random, 6, 13), 3.5 * random.fraction());
  const [all, context, systems] = [range(formula.variables), make.anyContext(random), 4];
  const clauses = Int32Array.from(formula.clauses.flatMap((clause) => [...clause.map(fromDimacs), 0]));
  // Unused variables in between spread the columns over several words.
  const variables = formula.variables + systems + 70;
  const hashed = Int32Array.from(make.shuffled(random, [...all, ...range(70, formula.variables + systems + 1)]));
  const solver = drive(Solver.of(variables, clauses, context, { equations: [], hashed }), context.budget);
  const models = modelsOf(formula);
  for (const guard of range(systems, formula.variables + 1)) {
    const equations = range(make.between(random, formula.variables - 6, formula.variables + 1)).map(() => ({
      variables: all.filter(() => make.chance(random, 0.5)),
      parity: random.below(2),
    }));
    solver.retract(0);
    solver.propagator.parity!.clear(2 * guard);
    for (const equation of equations) solver.propagator.parity!.add(equation);
    solver.assume(2 * guard);
    const found: number[] = [];
    while (drive(solver.solve(Infinity), context.budget) === SATISFIABLE) {
      found.push(maskOf(all.filter((v) => solver.values[2 * v] > 0)));
      solver.addClause([2 * guard + 1, ...all.map((v) => 2 * v + +(solver.values[2 * v] > 0))]);
    }
    const fits = (model: number) =>
      equations.every(({ variables, parity }) => variables.filter((v) => holds(model, v)).length % 2 === parity);
    assert.deepEqual(
      found.sort((a, b) => a - b),
      models.filter(fits),
    );
    solver.retract(0);
    solver.addUnit(2 * guard + 1);
    addUp(tally, { [found.length > 0 ? 'satisfiable' : 'unsatisfiable']: 1 });
  }
  addUp(tally, context.statistics);
}

export const PROPERTIES = [solverMatchesBruteForce, graphBacktrackingAgrees, solverWithXorsMatchesBruteForce];
