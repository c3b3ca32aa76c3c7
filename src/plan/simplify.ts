import type { Steps } from '../formula/budget.js';
import type { Context } from '../formula/context.js';
import { encode } from '../formula/encode.js';
import type { Cnf } from '../formula/formula.js';
import { HIDDEN, toDimacs, type Problem } from '../formula/problem.js';
import { ONE, Rational } from '../formula/rational.js';
import { exactValue } from './count.js';
import { simplifyThoroughly } from './prepare.js';

/** A smaller formula with the same count. Its multiplier holds what was taken out. */
export function* simplifyCnf(cnf: Cnf, context: Context): Steps<Cnf> {
  const encoding = yield* encode(cnf, context.budget);
  const { problem, factor } = yield* simplifyThoroughly(encoding.problem, context);
  const names = new Map<number, string>();
  problem.origin.forEach((original, variable) => {
    const name = cnf.names.get(original);
    if (name !== undefined) names.set(variable, name);
  });
  const result = toCnf(problem, cnf.projection !== undefined, cnf.weights !== undefined);
  return { ...result, names, multiplier: yield* exactValue(factor, encoding) };
}

/** A problem as a formula. Defined variables count as shown, which leaves the count as it is. */
export function toCnf(problem: Problem, projected: boolean, weighted: boolean): Cnf {
  const { variables, clauses, roles } = problem;
  const decidable: number[] = [];
  const weights = new Map<number, Rational>();
  for (let variable = 1; variable <= variables; variable++) {
    if (roles[variable] === HIDDEN) continue;
    decidable.push(variable);
    if (!weighted) continue;
    weights.set(variable, new Rational(problem.weights?.[2 * variable] ?? 1n));
    weights.set(-variable, new Rational(problem.weights?.[2 * variable + 1] ?? 1n));
  }
  return {
    variables,
    clauses: clauses.map(toDimacs),
    xors: [],
    projection: projected || decidable.length < variables ? decidable : undefined,
    weights: weighted ? weights : undefined,
    multiplier: ONE,
    names: new Map(),
  };
}
