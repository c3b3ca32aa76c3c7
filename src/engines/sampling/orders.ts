// The orders in which a sampler decides variables. Samples agree best where constraints are closed soon after they are begun.
import type { Budget, Steps } from '../../base/budget.js';
import { Heap } from '../../base/heap.js';
import { IntList } from '../../base/int-list.js';
import { IntLists } from '../../base/int-lists.js';
import type { Random } from '../../base/random.js';
import { clauseEnd, HIDDEN, SHOWN, type Problem } from '../../formula/problem.js';

/**
 * `near` goes on with the variable that is most tied to those before it. `busy` takes the most frequent first. `inputs`
 * takes only the shown ones, in the order of the file, which in a circuit makes propagation do the rest.
 */
export type OrderName = 'near' | 'busy' | 'inputs';

/** A longer clause ties its variables too loosely to be worth its square. */
const LONGEST_TIE = 40;
/** What frequency counts for beside a tie. */
const TIE_BREAK = 1e-3;

export function* orderOf(problem: Problem, name: OrderName, random: Random, budget: Budget): Steps<Int32Array> {
  const { variables, clauses, roles } = problem;
  if (name === 'inputs') return Int32Array.from(roles.keys()).filter((v) => roles[v] === SHOWN);
  budget.reserve(12 * clauses.length + 40 * variables);
  const scores = Float64Array.from(roles, () => TIE_BREAK * TIE_BREAK * random.fraction());
  const occurrences = new IntLists(new Int32Array(variables + 1));
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    for (let k = from; k < to; k++) {
      scores[clauses[k] >> 1] += TIE_BREAK / (to - from);
      if (name === 'near' && to - from <= LONGEST_TIE) occurrences.push(clauses[k] >> 1, from);
    }
    if (budget.spend(5 * (to - from))) yield;
  }
  const [heap, order] = [new Heap(scores), new IntList()];
  for (let v = 1; v <= variables; v++) heap.insert(v);
  while (heap.size > 0) {
    const variable = heap.pop();
    if (roles[variable] !== HIDDEN) order.push(variable);
    for (const from of occurrences.view(variable)) {
      const to = clauseEnd(clauses, from);
      for (let k = from; k < to; k++) {
        scores[clauses[k] >> 1] += 1 / (to - from - 1);
        heap.raise(clauses[k] >> 1);
      }
      if (budget.spend(5 * (to - from))) yield;
    }
    if (budget.spend(30)) yield;
  }
  return order.view();
}
