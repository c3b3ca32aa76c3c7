import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { refuseReported } from '../formula/distribution.js';
import { encode } from '../formula/encode.js';
import type { CheckedFormula } from '../formula/formula.js';
import type { Aliases } from '../formula/names.js';
import { HIDDEN, toDimacs, type Problem } from '../formula/problem.js';
import { weightMap, type Weights } from '../formula/weights.js';
import { expandTables } from '../logic/expand-tables.js';
import { scalarOf } from '../numbers/complex.js';
import { ONE } from '../numbers/rational.js';
import { simplifyThoroughly } from '../schedule/prepare.js';
import { exactValue } from './count.js';

/** A smaller formula with the same count. Its multiplier holds what was taken out. */
export function* simplifyCnf(given: CheckedFormula, context: Context): Steps<CheckedFormula> {
  const { budget } = context;
  refuseReported(given);
  const cnf = yield* expandTables(given, budget);
  const encoding = yield* encode(cnf, budget);
  const { problem, factor } = yield* simplifyThoroughly(encoding.problem, context);
  const names = new Map<number, string>();
  const numbers = new Int32Array(cnf.variables + 1);
  yield* budget.each(problem.origin.entries(), 20, ([variable, original]) => {
    const name = cnf.names.get(original);
    if (name !== undefined) names.set(variable, name);
    numbers[original] = variable;
  });
  const aliases: Aliases[number][] = [];
  yield* budget.each(cnf.aliases, 50, ([name, literals]) => {
    const kept = literals.map((literal) => Math.sign(literal) * numbers[Math.abs(literal)]);
    if (kept.length > 0 && !kept.includes(0)) aliases.push([name, kept]);
  });
  const result = yield* toCnf(problem, cnf.projection !== undefined, cnf.weights, budget);
  return { ...result, names, aliases, multiplier: yield* exactValue(factor, encoding, budget) };
}

/** A problem as a formula, with weights if `like` has any. Defined variables count as shown, which keeps the count. */
export function* toCnf(
  problem: Problem,
  projected: boolean,
  like: Weights | undefined,
  budget: Budget,
): Steps<CheckedFormula> {
  const { variables, clauses, roles } = problem;
  const branchable: number[] = [];
  const weights = like && weightMap(like.isComplex);
  for (let variable = 1; variable <= variables; variable++) {
    if (budget.spend(weights ? 100 : 2)) yield;
    if (roles[variable] === HIDDEN) continue;
    branchable.push(variable);
    weights?.set(variable, scalarOf(problem.weights?.[2 * variable] ?? 1n));
    weights?.set(-variable, scalarOf(problem.weights?.[2 * variable + 1] ?? 1n));
  }
  budget.reserve(clauses.byteLength);
  return {
    variables,
    clauses: clauses.map(toDimacs),
    xors: [],
    projection: projected || branchable.length < variables ? branchable : undefined,
    weights,
    multiplier: ONE,
    names: new Map(),
    aliases: [],
  };
}
