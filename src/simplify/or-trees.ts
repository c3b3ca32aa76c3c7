import type { Budget, Steps } from '../base/budget.js';
import { filled, IntList } from '../base/int-list.js';
import { clauseEnd, DEFINED, HIDDEN, type Problem } from '../formula/problem.js';

/** The search peels a clause one literal at a time, which is quadratic; a tree of or-gates can be halved instead. */
const LONGEST_CLAUSE = 1000;
const GATE_INPUTS = 16;

/** The same count, with each very long clause as a tree of gates. Their outputs are new variables. */
export function* withOrTrees(problem: Problem, budget: Budget): Steps<Problem> {
  const { clauses } = problem;
  let longest = 0;
  for (let from = 0, to; from < clauses.length; from = to + 1)
    longest = Math.max(longest, (to = clauseEnd(clauses, from)) - from);
  if (longest <= LONGEST_CLAUSE) return problem;
  budget.reserve(clauses.byteLength);
  const [result, roles, queue] = [new IntList(clauses.length), new IntList(), new IntList()];
  roles.append(problem.roles);
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    let next = (queue.size = 0);
    queue.append(clauses, from, to);
    for (; to - from > LONGEST_CLAUSE && queue.size - next > GATE_INPUTS; next += GATE_INPUTS) {
      const inputs = queue.items.subarray(next, next + GATE_INPUTS);
      const output = 2 * roles.size;
      roles.push(inputs.some((input) => roles.items[input >> 1] === HIDDEN) ? HIDDEN : DEFINED);
      result.append([output ^ 1, ...inputs, 0]);
      for (const input of inputs) result.append([output, input ^ 1, 0]);
      queue.push(output);
      if (budget.spend(200)) yield;
    }
    result.append(queue.items, next, queue.size);
    result.push(0);
    if (budget.spend(to - from)) yield;
  }
  const origin = new Int32Array(roles.size);
  origin.set(problem.origin);
  const weights = problem.weights?.concat(filled(2 * (roles.size - problem.roles.length), 1n));
  return {
    ...problem,
    variables: roles.size - 1,
    clauses: result.view(),
    roles: Uint8Array.from(roles.view()),
    weights,
    origin,
  };
}
