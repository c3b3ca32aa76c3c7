import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Problem } from '../formula/problem.js';
import { columnsFor, type Equation } from '../sat/parity.js';
import { Workspace } from './workspace.js';
import { recoverXors } from './xors.js';

/** The matrix is dense, and is looked at after each round of propagation. */
const MOST_ENTRIES = 2 ** 19;

/**
 * The XORs among the clauses for which a parity matrix pays. One with a variable that no other has cannot be part of a sum
 * that says anything new about the others, so those are peeled off. Gives none if too many are left.
 */
export function* tangledXors(problem: Problem, context: Context): Steps<Equation[]> {
  const { budget, techniques } = context;
  if (!techniques.gaussJordan) return [];
  const xors = new Set(yield* recoverXors(yield* Workspace.of(problem, context, true)));
  const holders = new Map<number, Set<Equation>>();
  yield* budget.each(xors, 200, (xor) => {
    for (const variable of xor.variables) holders.set(variable, (holders.get(variable) ?? new Set()).add(xor));
  });
  const pending = [...holders.keys()];
  const kept = new Set<Equation>(xors);
  for (let variable = pending.pop(); variable !== undefined; variable = pending.pop()) {
    const [xor, other] = holders.get(variable) ?? [];
    if (budget.spend(50)) yield;
    if (xor === undefined || other !== undefined) continue;
    kept.delete(xor);
    for (const own of xor.variables) if (holders.get(own)?.delete(xor)) pending.push(own);
  }
  const equations = Array.from(kept, ({ variables, parity }) => ({ variables, parity }));
  return equations.length * columnsFor(equations).length <= MOST_ENTRIES ? equations : [];
}
