import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Backbone } from '../formula/analyses.js';
import { reportedVariables } from '../formula/distribution.js';
import type { Feature } from '../formula/features.js';
import { toDimacs } from '../formula/problem.js';
import { findBackbone } from '../sat/backbone.js';
import type { Solver } from '../sat/solver.js';
import { FALSE, TRUE } from '../sat/trail.js';
import { asFormula, type Input, type ReportSettings } from './input.js';
import { solverFor } from './solving.js';

export function* backboneOf(input: Input, { report }: ReportSettings, context: Context): Steps<Backbone> {
  const cnf = yield* asFormula(input, context.budget);
  const reported = Array.from(reportedVariables(cnf, report));
  const { solver, clauses } = yield* solverFor(cnf, context);
  const candidates = reported.flatMap((variable) => [2 * variable, 2 * variable + 1]);
  const found = yield* findBackbone(solver, candidates, { clauses });
  const literals = (found ?? []).sort((a, b) => a - b).map(toDimacs);
  const [core, dead] = [
    literals.filter((literal) => literal > 0),
    literals.filter((literal) => literal < 0).map(Math.abs),
  ];
  if (cnf.features === undefined) return { satisfiable: found !== undefined, core, dead };
  const live = new Set(found && reported);
  for (const variable of dead) live.delete(variable);
  const optional = cnf.features.filter(
    ({ variable, parent, group }) => group !== 'mandatory' && parent !== 0 && live.has(variable),
  );
  return { satisfiable: found !== undefined, core, dead, falseOptional: yield* forcedByParent(optional, solver) };
}

/** Those of the features that are in the backbone once their parent is assumed. */
function* forcedByParent(features: readonly Feature[], solver: Solver): Steps<number[]> {
  const { values, propagator } = solver;
  const children = new Map<number, number[]>();
  for (const { variable, parent } of features)
    if (children.get(parent)?.push(variable) === undefined) children.set(parent, [variable]);
  // A model that was found for one parent settles the children of many others.
  const unsettled = new Map(features.map(({ variable, parent }) => [variable, parent]));
  const onModel = (): void => {
    for (const [variable, parent] of unsettled)
      if (values[2 * parent] === TRUE && values[2 * variable] === FALSE) unsettled.delete(variable);
    propagator.context.budget.work += 10 * unsettled.size;
  };
  const forced: number[] = [];
  for (const [parent, own] of children) {
    const candidates = own.filter((variable) => unsettled.has(variable)).map((variable) => 2 * variable);
    if (candidates.length === 0) continue;
    solver.assumeOnly([2 * parent]);
    for (const literal of (yield* findBackbone(solver, candidates, { onModel })) ?? []) forced.push(literal >> 1);
  }
  return forced.sort((a, b) => a - b);
}
