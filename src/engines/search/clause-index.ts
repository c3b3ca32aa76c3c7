import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import { IntLists } from '../../base/int-lists.js';
import { clauseEnd, HIDDEN, type Problem } from '../../formula/problem.js';

/**
 * The original clauses, laid out for component analysis. A binary clause is live just when both its variables are
 * unassigned, so it is only an edge. All other clauses are listed, and so are binary ones that may become blocked.
 */
export interface ClauseIndex {
  /** The number of listed clauses. */
  readonly count: number;
  /** Listed clause `c` is `literals[starts[c] .. starts[c + 1])`. */
  readonly starts: Int32Array;
  readonly literals: Int32Array;
  /** The edges of variable `v` are `edges[edgeStarts[v] .. edgeStarts[v + 1])`: pairs of a word index and its bits. */
  readonly edgeStarts: Int32Array;
  readonly edges: Int32Array;
}

export function* indexClauses(problem: Problem, blocking: boolean, budget: Budget): Steps<ClauseIndex> {
  const { variables, clauses, roles } = problem;
  budget.reserve(24 * clauses.length + 64 * variables);
  const starts = new IntList();
  const literals = new IntList();
  const neighbours = new IntLists(new Int32Array(variables + 1));
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    if (budget.spend(2 * (to - from))) yield;
    if (to - from < 2) continue;
    const a = clauses[from] >> 1;
    const b = clauses[from + 1] >> 1;
    if (to - from === 2 && !(blocking && (roles[a] === HIDDEN || roles[b] === HIDDEN))) {
      neighbours.push(a, b);
      neighbours.push(b, a);
    } else {
      starts.push(literals.size);
      literals.append(clauses, from, to);
    }
  }
  starts.push(literals.size);

  const edgeStarts = new Int32Array(variables + 2);
  const edges = new IntList();
  const words = new Int32Array((variables >> 5) + 1);
  for (let v = 1; v <= variables; v++) {
    const { items, start, end } = neighbours;
    for (let i = start[v]; i < end[v]; i++) words[items[i] >> 5] |= 1 << items[i];
    for (let i = start[v]; i < end[v]; i++) {
      const word = items[i] >> 5;
      if (words[word] === 0) continue;
      edges.push(word);
      edges.push(words[word]);
      words[word] = 0;
    }
    edgeStarts[v + 1] = edges.size;
    if (budget.spend(2 * neighbours.size(v))) yield;
  }
  return { count: starts.size - 1, starts: starts.items, literals: literals.items, edgeStarts, edges: edges.items };
}
