import type { Budget, Steps } from '../../base/budget.js';
import { answering, type Context } from '../../base/context.js';
import { ExactValuation } from '../../circuit/exact.js';
import { FloatValuation } from '../../circuit/floating.js';
import { MaxSumPass } from '../../circuit/max-sum-pass.js';
import type { Query } from '../../circuit/query.js';
import { ascend, type Valuation } from '../../circuit/valuation.js';
import type { Gaussian } from '../../numbers/gaussian.js';
import { FLOAT_REALS, INTEGER_REALS, type Reals } from '../../values/reals.js';
import { branchAndBound } from './branch-and-bound.js';
import type { Incumbent } from './incumbent.js';

/** Branch and bound, with one pass over a circuit for each bound. Gives nothing if no model weighs more than 0. */
export function* boundOnCircuit(
  query: Query,
  variables: readonly number[],
  float: boolean,
  incumbent: Incumbent,
  context: Context,
): Steps<number[] | undefined> {
  const { budget } = context;
  const steps = float
    ? search(yield* FloatValuation.of(query, budget), FLOAT_REALS, variables, incumbent, budget)
    : search(
        yield* ExactValuation.of(query, false, budget),
        INTEGER_REALS as Reals<Gaussian>,
        variables,
        incumbent,
        budget,
      );
  return yield* answering('circuit', steps, context);
}

function* search<N>(
  valuation: Valuation<N>,
  reals: Reals<N>,
  variables: readonly number[],
  incumbent: Incumbent,
  budget: Budget,
): Steps<number[] | undefined> {
  const pass = yield* MaxSumPass.of(yield* ascend(valuation, budget), reals, variables, budget);
  let best: number[] | undefined;
  let greatest = reals.zero;
  function* exceeds(a: N, b: N): Steps<boolean> {
    if (budget.spend(valuation.cost)) yield;
    return reals.exceeds(a, b);
  }
  yield* branchAndBound<N>({
    *relax(cube) {
      const bound = yield* pass.boundUnder(cube);
      if (!reals.exceeds(bound, greatest)) return undefined;
      return { bound, ...(yield* pass.trace()) };
    },
    exceeds,
    mayImprove: (bound) => exceeds(bound, greatest),
    *improve(literals, weight) {
      [best, greatest] = [literals, weight];
      const value = yield* valuation.readout.read(weight);
      if (value !== undefined) yield* incumbent.offer(literals, value);
    },
  });
  return best;
}
