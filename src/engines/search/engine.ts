import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import type { Problem } from '../../formula/problem.js';
import type { Equation } from '../../sat/parity.js';
import type { Algebra } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import type { Instance } from '../instance.js';
import type { SavedJobs } from '../jobs.js';
import type { Run } from '../run.js';
import { prioritiesFor, type Guidance, type Guide } from './priority.js';
import { Search, type SearchSettings } from './search.js';

/** Of the variables. Along a narrower decomposition the cache does the kernel's job, and does each part only once. */
const WIDE_SHARE = 0.25;
/** A decomposition as wide as this says nothing, and in a small formula a score can afford to look at every clause. */
const DENSE_SHARE = 0.5;
const MOST_DENSE_VARIABLES = 400;

export function* openSearch<T>(
  instance: Instance<T>,
  guidance: Guidance,
  equations?: readonly Equation[],
): Steps<Run<Outcome<T>>> {
  const { problem, type, decomposition, context } = instance;
  const algebra = yield* type.algebraFor(problem, context.budget);
  const saved = instance.saved as SavedJobs<SearchSettings> | undefined;
  const search = yield* saved === undefined
    ? searchAlong(problem, algebra, { decomposition, guidance }, context, equations)
    : searchAsSaved(problem, algebra, saved, context);
  return instance.onAllThreads(search, type.transfer, saved);
}

function searchAsSaved<T>(
  problem: Problem,
  algebra: Algebra<T>,
  { settings, learned }: SavedJobs<SearchSettings>,
  context: Context,
): Steps<Search<T>> {
  const redundant = new IntList();
  for (const clauses of learned === undefined ? [] : [learned.units, learned.redundant]) redundant.append(clauses);
  const own = { ...settings, cacheBytes: context.budget.ledger.capacity };
  return Search.of({ ...problem, redundant: redundant.view() }, algebra, own, context);
}

export function* searchAlong<T>(
  problem: Problem,
  algebra: Algebra<T>,
  guide: Guide,
  context: Context,
  equations?: readonly Equation[],
): Steps<Search<T>> {
  const { budget, techniques } = context;
  const priority = yield* prioritiesFor(problem, guide, budget);
  const widthShare = (guide.decomposition?.width ?? Infinity) / problem.variables;
  const isDense = problem.variables <= MOST_DENSE_VARIABLES && widthShare >= DENSE_SHARE;
  const settings = {
    priority,
    equations,
    cacheBytes: budget.ledger.capacity,
    kernel: techniques.kernel && (widthShare >= WIDE_SHARE || guide.guidance === 'none'),
    thinning: techniques.thinning && isDense && guide.guidance === 'weighed' && !problem.targets?.areMaximized,
  };
  return yield* Search.of(problem, algebra, settings, context);
}
