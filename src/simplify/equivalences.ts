import type { Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { IntLists } from '../base/int-lists.js';
import { isTarget, SHOWN } from '../formula/problem.js';
import { areShort, timesShort } from '../numbers/gaussian.js';
import type { Workspace } from './workspace.js';

/** Unless two equal literals are merged afterwards, clauses that say so would only add edges. */
export function wantsEquivalences({ context, keepModels }: Workspace): boolean {
  return context.techniques.equivalences && !keepModels;
}

/** Leaves it to `mergeEquivalences` to choose which of the two stays. */
export function equate(workspace: Workspace, a: number, b: number): void {
  if (!wantsEquivalences(workspace)) return;
  workspace.add([a, b ^ 1]);
  workspace.add([a ^ 1, b]);
}

/** Literals on a cycle of binary implications are equal, so one can stand for all, with the product of their weights. */
export function* mergeEquivalences(workspace: Workspace): Steps {
  const { roles, weights, gone, context } = workspace;
  const classes = yield* stronglyConnected(yield* implications(workspace), workspace);
  const rankOf = (literal: number): number => roles[literal >> 1] + Number(isTarget(workspace, literal >> 1));
  // By class: its literal of the highest rank. The negated class gets the negated literal.
  const representatives = new Int32Array(classes.length);
  for (let literal = 2; literal < classes.length; literal++) {
    if (classes[literal] === classes[literal ^ 1]) workspace.refuted = true;
    const best = representatives[classes[literal]];
    if (best === 0 || rankOf(literal) > rankOf(best)) representatives[classes[literal]] = literal;
  }
  if (workspace.refuted) return;
  const merged: number[] = [];
  for (let literal = 2; literal < classes.length; literal += 2) {
    const kept = representatives[classes[literal]];
    if (context.budget.spend(kept === literal || weights === undefined ? 0 : 1000)) yield;
    if (kept === literal || (workspace.keepModels && roles[literal >> 1] === SHOWN)) continue;
    if (weights !== undefined) {
      if (!(areShort(weights[kept], weights[literal]) && areShort(weights[kept ^ 1], weights[literal ^ 1]))) continue;
      weights[kept] = timesShort(weights[kept], weights[literal]);
      weights[kept ^ 1] = timesShort(weights[kept ^ 1], weights[literal ^ 1]);
    }
    workspace.removeFor(literal >> 1, kept);
    merged.push(literal, literal ^ 1);
    context.statistics.mergedVariables++;
  }
  const substitute = (literal: number): number => (gone[literal >> 1] ? representatives[classes[literal]] : literal);
  for (const literal of merged) {
    for (const clause of workspace.clausesWith(literal)) {
      workspace.replace(clause, workspace.literalsOf(clause).map(substitute));
      if (context.budget.spend(0)) yield;
    }
  }
}

/** By literal: the literals that it implies through a binary clause. */
function* implications(workspace: Workspace): Steps<IntLists> {
  const [literals, starts, sizes] = [workspace.literals.items, workspace.starts.items, workspace.sizes.items];
  const graph = new IntLists(workspace.counts.map((_, literal) => workspace.counts[literal ^ 1]));
  for (let clause = 0; clause < workspace.clauseCount; clause++) {
    if (sizes[clause] !== 2) continue;
    graph.push(literals[starts[clause]] ^ 1, literals[starts[clause] + 1]);
    graph.push(literals[starts[clause] + 1] ^ 1, literals[starts[clause]]);
    if (workspace.context.budget.spend(6)) yield;
  }
  return graph;
}

/** Tarjan's algorithm, without recursion. Gives each literal the root of its component. It uses up the graph. */
function* stronglyConnected({ items, start, end }: IntLists, { context }: Workspace): Steps<Int32Array> {
  const roots = new Int32Array(start.length);
  const order = new Int32Array(start.length);
  const lowest = new Int32Array(start.length);
  const path = new IntList();
  const open = new IntList();
  let time = 0;
  for (let first = 2; first < start.length; first++) {
    if (order[first] === 0) path.push(first);
    while (path.size > 0) {
      const node = path.items[path.size - 1];
      if (order[node] === 0) {
        order[node] = lowest[node] = ++time;
        open.push(node);
      }
      if (start[node] < end[node]) {
        const next = items[start[node]];
        if (order[next] === 0) path.push(next);
        else {
          if (roots[next] === 0 && lowest[next] < lowest[node]) lowest[node] = lowest[next];
          start[node]++;
        }
        continue;
      }
      path.pop();
      if (lowest[node] === order[node]) while (roots[node] === 0) roots[open.pop()] = node;
      if (context.budget.spend(8)) yield;
    }
  }
  return roots;
}
