import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Problem } from '../../formula/problem.js';
import type { Guide } from '../../order/guide.js';
import type { Algebra } from '../../values/algebra.js';
import { prioritiesFor } from './priority.js';
import { Search } from './search.js';

/** The most that a cache may take of the memory. The rest is for garbage, stacks and later rounds. */
const CACHE_SHARE = 0.7;
/** Of the variables. Along a narrower decomposition the cache does the kernel's job, and does each part only once. */
const WIDE_SHARE = 0.25;
/** A decomposition as wide as this says nothing, and in a small formula a score can afford to look at every clause. */
const DENSE_SHARE = 0.5;
const MOST_DENSE_VARIABLES = 400;

export function* openSearch<T>(
  problem: Problem,
  algebra: Algebra<T>,
  guide: Pick<Guide, 'decomposition' | 'guidance'>,
  context: Context,
): Steps<Search<T>> {
  const { budget, techniques } = context;
  const priority = yield* prioritiesFor(problem, guide, budget);
  const widthShare = (guide.decomposition?.width ?? Infinity) / problem.variables;
  const isDense = problem.variables <= MOST_DENSE_VARIABLES && widthShare >= DENSE_SHARE;
  const settings = {
    priority,
    cacheBytes: CACHE_SHARE * budget.memoryBytes,
    kernel: techniques.kernel && (widthShare >= WIDE_SHARE || guide.guidance === 'none'),
    thinning: techniques.thinning && isDense && guide.guidance === 'weighed',
  };
  return yield* Search.of(problem, algebra, settings, context);
}
