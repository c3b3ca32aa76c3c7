import type { Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { HIDDEN } from '../formula/problem.js';
import type { Workspace } from './workspace.js';

const MOST_PARTNERS = 200;

/**
 * Drops the clauses whose resolvents on a hidden literal are all tautologies (Järvisalo, Biere and Heule, 2010).
 * Blocking on a defined variable would undo its definition, and models would count twice.
 */
export function* dropBlockedClauses(workspace: Workspace, workLimit: number): Steps {
  const { roles, counts, context } = workspace;
  const marks = new Uint8Array(counts.length);
  const queued = new Uint8Array(counts.length);
  const queue = new IntList();
  const enqueue = (literal: number): void => {
    if (roles[literal >> 1] === HIDDEN && queued[literal] === 0) queue.push(literal);
    queued[literal] = 1;
  };
  for (let literal = 2; literal < counts.length; literal++) enqueue(literal);
  while (queue.size > 0 && context.budget.work < workLimit) {
    const literal = queue.pop();
    queued[literal] = 0;
    if (counts[literal] === 0 || counts[literal ^ 1] > MOST_PARTNERS) continue;
    const partners = workspace.clausesWith(literal ^ 1);
    for (const clause of workspace.clausesWith(literal)) {
      const literals = workspace.literalsOf(clause);
      for (const other of literals) marks[other ^ 1] = other === literal ? 0 : 1;
      const blocked = partners.every((partner) => holdsMarked(workspace, partner, marks));
      for (const other of literals) marks[other ^ 1] = 0;
      if (context.budget.spend(20)) yield;
      if (!blocked) continue;
      for (const other of literals) enqueue(other ^ 1);
      workspace.remove(clause);
      context.statistics.staticBlockedClauses++;
    }
  }
}

function holdsMarked({ literals, starts, sizes, context }: Workspace, clause: number, marks: Uint8Array): boolean {
  context.budget.work += sizes.items[clause];
  for (let k = starts.items[clause], end = k + sizes.items[clause]; k < end; k++) {
    if (marks[literals.items[k]] !== 0) return true;
  }
  return false;
}
