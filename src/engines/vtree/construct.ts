import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList, sortRange } from '../../base/int-list.js';
import { positionsOf, VtreeBuilder, type Vtree } from '../../circuit/vtree.js';
import { SHOWN, withoutDefinitions, type Problem } from '../../formula/problem.js';
import { Decomposer } from '../../order/decomposer.js';
import { PseudoTree } from '../../order/pseudo-tree.js';

const DECOMPOSITION_WORK = 50e6;

/**
 * A decision vtree, from the pseudo-tree of an elimination order: a variable becomes a Shannon node, with its children
 * side by side on the right. It has a leaf for each shown variable, and for each of the user's first `variables`.
 */
export function* decisionVtreeFor(problem: Problem, variables: number, context: Context): Steps<Vtree> {
  const { budget } = context;
  const { roles, origin } = problem;
  const order = yield* topDownOrder(problem, context);
  const tree = yield* pseudoTreeOf(problem, order, context);
  const builder = new VtreeBuilder();
  const sideBySide = (nodes: number[], from = 0, to = nodes.length, half = (from + to) >> 1): number =>
    to - from === 1 ? nodes[from] : builder.join(sideBySide(nodes, from, half), sideBySide(nodes, half, to));
  budget.reserve(100 * variables);
  const [nodes, isPlaced] = [new Int32Array(order.length), new Uint8Array(variables + 1)];
  const below = (level: number): number[] =>
    tree.childrenOf(level).flatMap((child) => (roles[order[child]] === SHOWN ? [nodes[child]] : []));
  for (let level = order.length - 1; level >= 0; level--) {
    if (roles[order[level]] !== SHOWN) continue;
    const [leaf, children] = [builder.leaf(origin[order[level]]), below(level)];
    nodes[level] = children.length === 0 ? leaf : builder.join(leaf, sideBySide(children));
    isPlaced[origin[order[level]]] = 1;
    if (budget.spend(100)) yield;
  }
  const tops = below(order.length);
  yield* budget.each(
    isPlaced.keys(),
    20,
    (variable) => variable > 0 && !isPlaced[variable] && tops.push(builder.leaf(variable)),
  );
  sideBySide(tops);
  return builder.finish();
}

/** The same leaves in the same order, with Shannon nodes only. */
export function rightLinear(vtree: Vtree): Vtree {
  const byPosition = new Int32Array(vtree.variables.length);
  positionsOf(vtree).forEach((position, node) => (byPosition[position] = vtree.variables[node]));
  const builder = new VtreeBuilder();
  let right = builder.leaf(byPosition[byPosition.length - 1]);
  for (let position = byPosition.length - 3; position >= 0; position -= 2)
    right = builder.join(builder.leaf(byPosition[position]), right);
  return builder.finish();
}

/** The shown variables come first, so that all others hang below them. */
function* topDownOrder(problem: Problem, context: Context): Steps<number[]> {
  let order = [...problem.roles.keys()].slice(1);
  if (context.techniques.decomposition && order.length > 0) {
    const decomposer = yield* Decomposer.of(withoutDefinitions(problem), context);
    const decomposition = yield* decomposer.improve(context.scaled(DECOMPOSITION_WORK));
    context.statistics.width = decomposition.width;
    order = [...decomposition.order, ...decomposition.core].reverse();
  }
  const isShown = (variable: number): boolean => problem.roles[variable] === SHOWN;
  return order.filter(isShown).concat(order.filter((variable) => !isShown(variable)));
}

function* pseudoTreeOf({ clauses }: Problem, order: readonly number[], { budget }: Context): Steps<PseudoTree> {
  const levelOf = new Int32Array(order.length + 1);
  order.forEach((variable, level) => (levelOf[variable] = level));
  const [starts, levels] = [new IntList(), new IntList(clauses.length)];
  starts.push(0);
  yield* budget.each(clauses, 10, (literal) => {
    if (literal !== 0) return levels.push(levelOf[literal >> 1]);
    sortRange(levels.items, starts.items[starts.size - 1], levels.size);
    starts.push(levels.size);
  });
  return yield* PseudoTree.of(order.length, { starts: starts.view(), levels: levels.view() }, budget);
}
