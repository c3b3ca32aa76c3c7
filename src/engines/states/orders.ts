import type { Steps } from '../../base/budget.js';
import { topDown } from '../../order/decomposer.js';
import { branchByBranch, layOut, type Layout } from '../../order/layout.js';
import { Sweeper } from '../../order/sweep.js';
import type { Instance } from '../instance.js';

/** Of the unconditional work: the work on further sweeps. */
const SWEEPING_SHARE = 0.25;
const SWEEP_WORK_PER_LITERAL = 100;
const MOST_SWEEPS = 200;

/** The decomposition's order and the best of some sweeps, the narrowest first. None has a cost above `widest`. */
export function* narrowLayouts<T>(instance: Instance<T>, widest: number): Steps<Layout[]> {
  const { problem, decomposition } = instance;
  const { random, unconditional, findsOrders } = instance.allowance;
  const { budget } = instance.context;
  const start = budget.work;
  budget.phase = 'decomposing';
  function* improved(order: Int32Array): Steps<Layout> {
    const layout = yield* layOut(problem, order, budget);
    const other = isEnough(layout) ? undefined : yield* branchByBranch(layout, budget);
    return other === undefined ? layout : narrower(layout, yield* layOut(problem, other, budget));
  }
  // Looking for a better order should not cost more than following this one.
  const isEnough = ({ cost }: Layout): boolean => 2 ** cost * 10 < budget.work - start;
  const maySweep = findsOrders && unconditional >= SWEEP_WORK_PER_LITERAL * problem.clauses.length;
  const layouts: Layout[] = [];
  if (decomposition !== undefined && (maySweep || decomposition.cost <= widest))
    layouts.push(yield* improved(topDown(decomposition, problem.variables)));
  if (maySweep && !layouts.some(isEnough)) {
    const sweeper = yield* Sweeper.of(problem, budget);
    yield* sweeper.sweep(0);
    let best = yield* improved(yield* sweeper.sweep(0));
    // Short clauses can pull the front lengthwise, as those of a sequential counter do.
    if (best.cost > widest) best = narrower(best, yield* layOut(problem, yield* sweeper.sweep(0, 0), budget));
    const mayImprove = (): boolean =>
      best.cost < 2 * widest && !isEnough(best) && budget.work - start < SWEEPING_SHARE * unconditional;
    for (let i = 0; i < MOST_SWEEPS && mayImprove(); i++) {
      if (i % 2 === 1) sweeper.startAt(random);
      best = narrower(best, yield* layOut(problem, yield* sweeper.sweep(random.fraction()), budget));
    }
    layouts.push(best);
  }
  return layouts.filter(({ cost }) => cost <= widest).sort((a, b) => a.cost - b.cost);
}

function narrower(a: Layout, b: Layout): Layout {
  return b.cost < a.cost ? b : a;
}
