import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { filled, IntList } from '../base/int-list.js';
import { onVariables } from '../formula/parts.js';
import { clauseEnd, isTarget, SHOWN, type Problem } from '../formula/problem.js';
import type { Gaussian } from '../numbers/gaussian.js';

/** Merging gives a problem weights, which some techniques cannot take. So it waits for a clause with this many. */
const LEAST_MERGED = 1000;

/**
 * The same count with fewer variables. A literal is private if its variable is shown, unweighted and in no other clause.
 * Of k such literals in a clause it only matters whether one is true, so they become one literal of weight 2^k - 1.
 */
export function* mergePrivateLiterals(problem: Problem, context: Context): Steps<Problem> {
  const { variables, clauses, roles, weights } = problem;
  const { budget, techniques } = context;
  const least = Math.max(2, context.scaled(LEAST_MERGED));
  if (!techniques.simplify || !techniques.elimination || variables < least) return problem;
  budget.reserve(5 * variables);
  const occurrences = new Uint8Array(variables + 1);
  for (let k = 0; k < clauses.length; k++) occurrences[clauses[k] >> 1] = occurrences[clauses[k] >> 1] === 0 ? 1 : 2;
  const isPrivate = (literal: number): boolean =>
    occurrences[literal >> 1] === 1 &&
    roles[literal >> 1] === SHOWN &&
    !isTarget(problem, literal >> 1) &&
    (weights === undefined || (weights[literal] === 1n && weights[literal ^ 1] === 1n));

  /** By the literal that stands for them: how many were merged. */
  const merged = new Map<number, number>();
  const isDropped = new Uint8Array(variables + 1);
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    const own = to - from < least ? undefined : clauses.subarray(from, to).filter(isPrivate);
    if (own !== undefined && own.length >= least) {
      merged.set(own[0], own.length);
      for (let i = 1; i < own.length; i++) isDropped[own[i] >> 1] = 1;
    }
    if (own !== undefined && budget.spend(10 * (to - from))) yield;
  }
  if (merged.size === 0) return problem;

  const [kept, numbers, left] = [[0], new Int32Array(variables + 1), new IntList()];
  yield* budget.each(isDropped.keys(), 2, (variable) => {
    if (variable > 0 && isDropped[variable] === 0) numbers[variable] = kept.push(variable) - 1;
  });
  const renamed = (literal: number): number => 2 * numbers[literal >> 1] + (literal & 1);
  yield* budget.each(clauses, 2, (literal) => isDropped[literal >> 1] === 1 || left.push(renamed(literal)));
  const smaller = onVariables(problem, kept, left.view());
  const ownWeights = smaller.weights?.slice() ?? filled<Gaussian>(2 * kept.length, 1n);
  for (const [literal, count] of merged) ownWeights[renamed(literal)] = (1n << BigInt(count)) - 1n;
  return { ...smaller, weights: ownWeights };
}
