import type { Steps } from '../../base/budget.js';
import { topDown } from '../../order/decomposer.js';
import { branchByBranch, layOut, type Layout } from '../../order/layout.js';
import { Wavefront } from '../../order/wavefront.js';
import type { Instance } from '../instance.js';

/** Of the unconditional work: the work on further wavefronts. */
const WAVEFRONT_SHARE = 0.25;
const WAVEFRONT_WORK_PER_LITERAL = 100;
const MOST_WAVEFRONTS = 200;

/** The decomposition's order and the best of some wavefronts, the narrowest first. None has a cost above `widest`. */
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
  const mayCross =
    (findsOrders || decomposition === undefined) &&
    unconditional >= WAVEFRONT_WORK_PER_LITERAL * problem.clauses.length;
  const layouts: Layout[] = [];
  if (decomposition !== undefined && (mayCross || decomposition.cost <= widest))
    layouts.push(yield* improved(topDown(decomposition, problem.variables)));
  if (mayCross && !layouts.some(isEnough)) {
    const wavefront = yield* Wavefront.of(problem, budget);
    yield* wavefront.cross(0);
    let best = yield* improved(yield* wavefront.cross(0));
    // Short clauses can pull the front lengthwise, as those of a sequential counter do.
    if (best.cost > widest) best = narrower(best, yield* layOut(problem, yield* wavefront.cross(0, 0), budget));
    const mayImprove = (): boolean =>
      best.cost < 2 * widest && !isEnough(best) && budget.work - start < WAVEFRONT_SHARE * unconditional;
    for (let i = 0; i < MOST_WAVEFRONTS && mayImprove(); i++) {
      if (i % 2 === 1) wavefront.startAt(random);
      best = narrower(best, yield* layOut(problem, yield* wavefront.cross(random.fraction()), budget));
    }
    layouts.push(best);
  }
  return layouts.filter(({ cost }) => cost <= widest).sort((a, b) => a.cost - b.cost);
}

function narrower(a: Layout, b: Layout): Layout {
  return b.cost < a.cost ? b : a;
}
