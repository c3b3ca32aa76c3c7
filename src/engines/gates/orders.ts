// Orders of a cone's leaves. Each comes from a depth-first walk, which keeps the leaves of one gate together.
import type { Budget, Steps } from '../../base/budget.js';
import { fold } from '../../base/fold.js';
import { inputsOf, type Gate } from '../../formula/gates.js';

/** The part of a netlist between one module and those below it. Its leaves have no gate. */
export interface Cone {
  readonly root: number;
  gateOf(node: number): Gate | undefined;
}

type Order = (cone: Cone, budget: Budget) => Steps<number[]>;

/** The orders of a heat race, and the next heat begins if all outgrow the memory. None wins on all trees, and a loser can need twenty times the nodes. */
export const HEATS: readonly (readonly Order[])[] = [[largestFirst, fewestNewFirst], [mostUsedFirst]];

function below(cone: Cone, node: number): number[] {
  return inputsOf(cone.gateOf(node) ?? ['and']).map(Math.abs);
}

/** At each gate: its own leaves, the most used first, and then its gates, the largest first. */
function* largestFirst(cone: Cone, budget: Budget): Steps<number[]> {
  const { sizeOf, usesOf } = yield* measure(cone, budget);
  return yield* depthFirst(cone, (node) => (cone.gateOf(node) ? 1 / sizeOf(node) : -usesOf(node)), budget);
}

/** At each gate: its gates and then its own leaves, each the most used first. */
function* mostUsedFirst(cone: Cone, budget: Budget): Steps<number[]> {
  const { usesOf } = yield* measure(cone, budget);
  return yield* depthFirst(cone, (node) => (cone.gateOf(node) ? -usesOf(node) : 1 / usesOf(node)), budget);
}

/** A node's size is its number of leaves, as if none were shared. */
function* measure(cone: Cone, budget: Budget): Steps<Record<'sizeOf' | 'usesOf', (node: number) => number>> {
  const [sizes, uses] = [new Map<number, number | undefined>(), new Map<number, number>()];
  const combine = (node: number, parts: number[]): number => {
    for (const input of below(cone, node)) uses.set(input, (uses.get(input) ?? 0) + 1);
    return Math.min(parts.reduce((sum, part) => sum + part, 0) || 1, 1e300);
  };
  yield* fold(cone.root, { childrenOf: (node) => below(cone, node), combine }, budget, sizes);
  return { sizeOf: (node) => sizes.get(node) ?? 1, usesOf: (node) => uses.get(node) ?? 0 };
}

/** The inputs of a gate are taken from the lowest rank up. */
function* depthFirst(cone: Cone, rank: (node: number) => number, budget: Budget): Steps<number[]> {
  const leaves: number[] = [];
  const childrenOf = (node: number): number[] => below(cone, node).sort((a, b) => rank(a) - rank(b));
  yield* fold(cone.root, { childrenOf, combine: (node) => (cone.gateOf(node) ? 0 : leaves.push(node)) }, budget);
  return leaves;
}

/** At each gate: next comes the input that adds the fewest leaves to the order. It can take quadratic time. */
function* fewestNewFirst(cone: Cone, budget: Budget): Steps<number[]> {
  const visited = new Set<number>();
  function* countNew(input: number, most: number): Steps<number> {
    let count = 0;
    const reached = new Set([input]);
    for (const node of reached) {
      if (visited.has(node)) continue;
      if (cone.gateOf(node) === undefined && ++count === most) break;
      const inputs = below(cone, node);
      for (const own of inputs) reached.add(own);
      if (budget.spend(30 + 10 * inputs.length)) yield;
    }
    return count;
  }

  const leaves: number[] = [];
  for (const path = [new Set([cone.root])]; path.length > 0;) {
    const waiting = path[path.length - 1];
    let [next, fewest] = [0, Infinity];
    for (const input of waiting) {
      const count = waiting.size === 1 ? 0 : yield* countNew(input, fewest);
      if (count < fewest) [next, fewest] = [input, count];
      if (fewest <= 1) break;
    }
    if (!waiting.delete(next)) path.pop();
    else if (!visited.has(next)) {
      visited.add(next);
      if (cone.gateOf(next) === undefined) leaves.push(next);
      else path.push(new Set(below(cone, next)));
    }
    if (budget.spend(50)) yield;
  }
  return leaves;
}
