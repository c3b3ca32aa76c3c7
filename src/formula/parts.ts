import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { filled, IntList } from '../base/int-list.js';
import { UnionFind } from '../base/union-find.js';
import type { Gaussian } from '../numbers/gaussian.js';
import type { Problem } from './problem.js';

/** Components of at most this many variables are easy for any engine, and not worth a part of their own. */
const TRIVIAL_VARIABLES = 20;

/** By variable: the number of its part. A part is a component, and the first one also has all that are trivial. */
export interface Partition {
  readonly count: number;
  readonly partOf: Int32Array;
}

export function* partition(
  { variables, clauses }: Problem,
  { budget, scale }: Pick<Context, 'budget' | 'scale'>,
): Steps<Partition & { sizes: Int32Array }> {
  const sets = new UnionFind(variables + 1);
  for (let k = 1; k < clauses.length; k++) {
    if (clauses[k] !== 0 && clauses[k - 1] !== 0)
      sets.attach(sets.find(clauses[k] >> 1), sets.find(clauses[k - 1] >> 1));
    if (budget.spend(2)) yield;
  }
  const sizes = new Int32Array(variables + 1);
  const partOf = new Int32Array(variables + 1);
  for (let v = 1; v <= variables; v++) sizes[sets.find(v)]++;
  let count = 0;
  for (let v = 1; v <= variables; v++) if (sizes[v] > TRIVIAL_VARIABLES * scale) partOf[v] = count++;
  for (let v = 1; v <= variables; v++) partOf[v] = partOf[sets.find(v)];
  sizes.fill(0);
  for (let v = 1; v <= variables; v++) sizes[partOf[v]]++;
  count = Math.max(1, count);
  return { count, partOf, sizes: sizes.subarray(0, count) };
}

/** Problems whose counts multiply to that of the whole. No clause may span two parts. */
export function* separate(problem: Problem, { count, partOf }: Partition, budget: Budget): Steps<Problem[]> {
  if (count === 1) return [problem];
  budget.reserve(12 * problem.clauses.length + 30 * problem.variables);
  const lists = Array.from({ length: count }, () => ({ variables: [0], clauses: new IntList() }));
  const numbers = new Int32Array(problem.variables + 1);
  for (let v = 1; v <= problem.variables; v++) numbers[v] = lists[partOf[v]].variables.push(v) - 1;
  let previous = 0;
  for (const literal of problem.clauses) {
    lists[partOf[(literal || previous) >> 1]].clauses.push(2 * numbers[literal >> 1] + (literal & 1));
    previous = literal;
    if (budget.spend(3)) yield;
  }
  const parts: Problem[] = [];
  yield* budget.each(lists, 1000, ({ variables, clauses }) =>
    parts.push(onVariables(problem, variables, clauses.view())),
  );
  return parts;
}

/** The problem of some clauses, in which variable i is `kept[i]` of the given one. `kept[0]` is 0. */
export function onVariables(
  { roles, weights, origin, targets }: Problem,
  kept: readonly number[],
  clauses: Int32Array,
): Problem {
  const own = weights && filled<Gaussian>(2 * kept.length, 1n);
  const [keptRoles, keptOrigin] = [new Uint8Array(kept.length), new Int32Array(kept.length)];
  for (let i = 1; i < kept.length; i++) {
    keptRoles[i] = roles[kept[i]];
    keptOrigin[i] = origin[kept[i]];
    for (let sign = 0; own && sign < 2; sign++) own[2 * i + sign] = weights[2 * kept[i] + sign];
  }
  return {
    variables: kept.length - 1,
    clauses,
    redundant: new Int32Array(0),
    roles: keptRoles,
    weights: own,
    origin: keptOrigin,
    targets,
  };
}
