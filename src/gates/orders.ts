import type { Budget, Steps } from '../base/budget.js';
import { fold } from '../base/fold.js';
import { inputsOf, type Gate } from '../formula/gates.js';

/** The part of a netlist between one module and those below it. Its leaves have no gate. */
export interface Cone {
  readonly root: number;
  gateOf(node: number): Gate | undefined;
}

/** Of the inputs of a gate, those come first that have the lowest rank. `size` counts the leaves below, with repeats. */
export type Preference = (size: number) => number;

/** None wins on all trees, and the loser can need a hundred times the nodes. */
export const PREFERENCES: readonly Preference[] = [(size) => -size, (size) => size, () => 0];

/** The leaves as a depth-first walk meets them, which keeps those of one gate together. */
export function* orderLeaves(cone: Cone, preference: Preference, budget: Budget): Steps<number[]> {
  const below = (node: number): number[] => inputsOf(cone.gateOf(node) ?? ['and']).map(Math.abs);
  const sizes = new Map<number, number | undefined>();
  const sum = (_: number, parts: number[]): number => Math.min(parts.reduce((a, b) => a + b, 0) || 1, 1e300);
  yield* fold(cone.root, { childrenOf: below, combine: sum }, budget, sizes);
  const rank = (node: number): number => preference(sizes.get(node) ?? 0);
  const leaves: number[] = [];
  const childrenOf = (node: number): number[] => below(node).sort((a, b) => rank(a) - rank(b));
  yield* fold(cone.root, { childrenOf, combine: (node) => (cone.gateOf(node) ? 0 : leaves.push(node)) }, budget);
  return leaves;
}
