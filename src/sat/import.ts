import { clauseEnd } from '../formula/problem.js';
import type { Propagator } from './propagator.js';
import { UNIT_REASON } from './trail.js';

/**
 * Takes in clauses that follow from the propagator's own, wherever its search stands (Pollitt, 2024). Nothing is undone.
 * The next propagation implies a clause's last open literal at the level where it belongs, or meets it as a conflict;
 * if that literal is true on a higher level, the clause becomes its spare reason.
 */
export function importClauses(propagator: Propagator, clauses: Int32Array): void {
  const { trail, context } = propagator;
  const reimplication = propagator.useReimplication();
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    const clause = trail.inWatchOrder(Array.from(clauses.subarray(from, (to = clauseEnd(clauses, from)))));
    const { length } = clause;
    reimplication.offer(clause[0], length === 1 ? UNIT_REASON : propagator.attach(clause, 0, length, length));
    context.statistics.importedClauses++;
  }
  context.budget.work += 30 * clauses.length;
}
