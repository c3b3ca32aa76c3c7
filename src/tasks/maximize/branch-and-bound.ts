import type { Steps } from '../../base/budget.js';

/** What is known of the assignments to the targets that extend a cube. */
export type Relaxed<N> = { readonly bound: N } &
  /** None weighs more than the bound. They are divided by this literal, which is tried first. */
  (
    | { readonly split: number }
    /** This one weighs just the bound. */
    | { readonly literals: number[] }
  );

export interface Relaxation<N> {
  /** It may give nothing if none of them can improve on the best so far. */
  relax(cube: readonly number[]): Steps<Relaxed<N> | undefined>;
  exceeds(a: N, b: N): Steps<boolean>;
  /** Whether a bound is above the weight of the best assignment so far. */
  mayImprove(bound: N): Steps<boolean>;
  improve(literals: number[], weight: N): Steps;
}

interface Branch<N> {
  readonly cube: readonly number[];
  /** Its own, or its parent's if it has not been relaxed yet. */
  readonly bound: N;
  readonly relaxed?: Relaxed<N>;
}

/** Depth first, the branch with the higher bound first. At its end the last improvement is the best there is. */
export function* branchAndBound<N>(relaxation: Relaxation<N>): Steps {
  function* branchFor(cube: readonly number[]): Steps<Branch<N>[]> {
    const relaxed = yield* relaxation.relax(cube);
    return relaxed === undefined ? [] : [{ cube, bound: relaxed.bound, relaxed }];
  }
  const open = yield* branchFor([]);
  for (let branch = open.pop(); branch !== undefined; branch = open.pop()) {
    const { cube, bound, relaxed } = branch;
    if (!(yield* relaxation.mayImprove(bound))) continue;
    if (relaxed === undefined) open.push(...(yield* branchFor(cube)));
    else if ('literals' in relaxed) yield* relaxation.improve(relaxed.literals, bound);
    else {
      const [first, other] = [yield* branchFor([...cube, relaxed.split]), [...cube, -relaxed.split]];
      // A branch that keeps the whole bound cannot be beaten by the other one, which may then never be needed.
      const isWhole = first.length > 0 && !(yield* relaxation.exceeds(bound, first[0].bound));
      const both = [...(isWhole ? [{ cube: other, bound }] : yield* branchFor(other)), ...first];
      if (both.length === 2 && !isWhole && (yield* relaxation.exceeds(both[0].bound, both[1].bound))) both.reverse();
      open.push(...both);
    }
  }
}
