import type { Steps } from '../base/budget.js';
import { filled, IntList } from '../base/int-list.js';
import { clauseEnd, isTarget, originalLiteral, SHOWN, type Problem, type Reduction } from '../formula/problem.js';
import { areShort, isReal, plus, timesShort, type Gaussian } from '../numbers/gaussian.js';
import { FALSE, TRUE, UNASSIGNED } from '../sat/trail.js';
import type { Workspace } from './workspace.js';

const UNSATISFIABLE: Problem = {
  variables: 0,
  clauses: Int32Array.of(0),
  redundant: new Int32Array(0),
  roles: new Uint8Array(1),
  origin: new Int32Array(1),
};

/**
 * Numbers the variables that still occur from 1, and moves the fixed and the free ones into the factor. That is real,
 * so complex factors stay in the problem, as the weights of auxiliary variables that are true.
 */
export function* renumber(workspace: Workspace): Steps<Reduction> {
  if (workspace.refuted) return { problem: UNSATISFIABLE, factor: [], fixed: new Int32Array(0), removals: [] };
  const { roles, weights, values, gone, factors, origin, targets, removals } = workspace;
  const { budget } = workspace.context;
  const numbers = new Int32Array(workspace.variables + 1);
  const kept = new IntList();
  const fixed = new IntList();
  let doublings = 0;
  const carried: Gaussian[] = [];
  const include = (factor: Gaussian): void => {
    if (isReal(factor)) return factors.include(factor);
    const last = carried.pop() ?? 1n;
    carried.push(...(areShort(last, factor) ? [timesShort(last, factor)] : [last, factor]));
    budget.work += 1000;
  };
  kept.push(0);
  for (let variable = 1; variable <= workspace.variables; variable++) {
    if (budget.spend(2)) yield;
    if (workspace.occurs(variable)) {
      numbers[variable] = kept.size;
      kept.push(variable);
    } else if (roles[variable] !== SHOWN || gone[variable] !== 0) continue;
    else if (values[2 * variable] !== UNASSIGNED) {
      const literal = 2 * variable + (values[2 * variable] === TRUE ? 0 : 1);
      fixed.push(originalLiteral(literal, origin));
      if (weights !== undefined) include(weights[literal]);
    } else if (isTarget(workspace, variable)) {
      const [positive = 1n, negative = 1n] = weights?.slice(2 * variable, 2 * variable + 2) ?? [];
      removals.push({ variable: origin[variable], weights: [positive, negative] });
      budget.work += 30;
    } else if (weights === undefined) doublings++;
    else include(plus(weights[2 * variable], weights[2 * variable + 1]));
  }
  const keptWeights = weights && filled<Gaussian>(2 * kept.size, 1n);
  for (let l = 2; weights && keptWeights && l < 2 * kept.size; l++)
    keptWeights[l] = weights[2 * kept.items[l >> 1] + (l & 1)];
  factors.include(2n, doublings);
  const clauses = workspace.pack();
  for (let i = 0; i < clauses.length; i++) clauses[i] = 2 * numbers[clauses[i] >> 1] + (clauses[i] & 1);
  const problem: Problem = {
    variables: kept.size - 1,
    clauses,
    redundant: renumberRedundant(workspace.redundant.view(), values, numbers),
    roles: Uint8Array.from(kept.view().map((variable) => roles[variable])),
    weights: keptWeights?.some((weight) => weight !== 1n) ? keptWeights : undefined,
    origin: kept.view().map((variable) => origin[variable]),
    targets,
  };
  return { problem: withCarriers(problem, carried), factor: factors.powers, fixed: fixed.view(), removals };
}

function withCarriers(problem: Problem, factors: readonly Gaussian[]): Problem {
  if (factors.length === 0) return problem;
  const variables = problem.variables + factors.length;
  const [clauses, roles, origin] = [
    new IntList(),
    new Uint8Array(variables + 1).fill(SHOWN),
    new Int32Array(variables + 1),
  ];
  clauses.append(problem.clauses);
  for (let carrier = problem.variables + 1; carrier <= variables; carrier++) clauses.append([2 * carrier, 0]);
  roles.set(problem.roles);
  origin.set(problem.origin);
  const weights = (problem.weights ?? filled(2 * problem.roles.length, 1n)).concat(factors.flatMap((own) => [own, 1n]));
  return { ...problem, variables, clauses: clauses.view(), roles, weights, origin };
}

/** Keeps the clauses whose variables all remain, apart from false literals. */
function renumberRedundant(clauses: Int32Array, values: Int8Array, numbers: Int32Array): Int32Array {
  const result = new IntList();
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    const start = result.size;
    let i = from;
    for (; i < to && (values[clauses[i]] === FALSE || numbers[clauses[i] >> 1] !== 0); i++) {
      if (values[clauses[i]] !== FALSE) result.push(2 * numbers[clauses[i] >> 1] + (clauses[i] & 1));
    }
    if (i === to) result.push(0);
    else result.size = start;
  }
  return result.view();
}
