import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { shownMarks, type CheckedFormula } from '../formula/formula.js';
import type { Count } from '../schedule/rounds.js';

/** Where the rewrites have kept the models: the shown variables that are neither in the value nor fixed. */
export function* freeVariables(
  cnf: CheckedFormula,
  { covered, fixed }: Count<unknown>,
  budget: Budget,
): Steps<Int32Array> {
  const [marks, free] = [shownMarks(cnf), new IntList()];
  for (const list of [...covered, fixed]) yield* budget.each(list, 2, (literal) => (marks[Math.abs(literal)] = 0));
  yield* budget.each(marks.keys(), 2, (variable) => marks[variable] === 0 || free.push(variable));
  return free.view();
}
