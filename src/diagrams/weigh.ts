import type { Budget, Steps } from '../base/budget.js';
import { filled } from '../base/int-list.js';
import { weightOfFree, weightOfLiteral, type Algebra } from '../values/algebra.js';
import type { Bdd } from './bdd.js';
import { HIGH, LEVEL, LOW, TRUE_BDD } from './nodes.js';

/** The weights on one level: of a variable, or of a module. One that is constant has no weight for its other value. */
export interface Level<T> {
  readonly whenFalse: T | undefined;
  readonly whenTrue: T | undefined;
  readonly either: T;
  /** In the problem, or 0 for a module. */
  readonly variable: number;
  /** How many variables it stands for. */
  readonly covered: number;
}

export function variableLevel<T>(variable: number, algebra: Algebra<T>): Level<T> {
  return {
    whenFalse: weightOfLiteral(2 * variable + 1, algebra),
    whenTrue: weightOfLiteral(2 * variable, algebra),
    either: weightOfFree(variable, algebra),
    variable,
    covered: 1,
  };
}

/**
 * The weighted count of a binary diagram that has no other nodes than those of its root: the weight of the paths that end
 * in one of the two terminals, or nothing if there is none.
 */
export function* weigh<T>(
  { bdd, root }: { readonly bdd: Bdd; readonly root: number },
  terminal: number,
  levels: readonly Level<T>[],
  algebra: Algebra<T>,
  budget: Budget,
): Steps<T | undefined> {
  const { nodes, size } = bdd;
  const skipped = rangeProducts(
    levels.map(({ either }) => either),
    algebra,
  );
  const work = 60 + (algebra.bytesPerVariable * levels.reduce((sum, { covered }) => sum + covered, 0)) / 4;
  const values = filled<T | undefined>(size, undefined);
  values[terminal] = algebra.one;
  // A value may be long, so it goes with its last parent.
  const lastParents = new Int32Array(size);
  for (let node = TRUE_BDD + 1; node < size; node++)
    lastParents[nodes[4 * node + LOW]] = lastParents[nodes[4 * node + HIGH]] = node;
  const factors: T[] = [];
  const along = (weight: T | undefined, from: number, child: number): T | undefined => {
    const [value, to] = [values[child], nodes[4 * child + LEVEL]];
    if (value === undefined || weight === undefined) return undefined;
    factors[0] = weight;
    factors[1] = from < to ? skipped(from, to) : value;
    factors[2] = value;
    return algebra.product(factors, 0, from < to ? 3 : 2);
  };
  for (let node = TRUE_BDD + 1; node < size; node++) {
    const [level, low, high] = [nodes[4 * node + LEVEL], nodes[4 * node + LOW], nodes[4 * node + HIGH]];
    const { whenFalse, whenTrue, variable } = levels[level];
    // Below a node there are paths to both terminals, so at least one branch has a value.
    const [first, second] = [along(whenTrue, level + 1, high), along(whenFalse, level + 1, low)];
    values[node] =
      first === undefined || second === undefined ? (first ?? second) : algebra.sum(variable, first, second);
    if (lastParents[low] === node) values[low] = undefined;
    if (lastParents[high] === node) values[high] = undefined;
    if (budget.spend(work)) yield;
  }
  return along(algebra.one, 0, root);
}

/** Each range is cut at its roundest point, so that ranges share their parts and the recursion is shallow. */
function rangeProducts<T>(items: readonly T[], algebra: Algebra<T>): (from: number, to: number) => T {
  const known = new Map<number, T>();
  return function productOf(from, to): T {
    if (to - from === 1) return items[from];
    const key = from * (items.length + 1) + to;
    let product = known.get(key);
    if (product !== undefined) return product;
    const cut = (to - 1) & (-1 << (31 - Math.clz32(from ^ (to - 1))));
    known.set(key, (product = algebra.product([productOf(from, cut), productOf(cut, to)], 0, 2)));
    return product;
  };
}
