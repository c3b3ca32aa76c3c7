import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Problem } from '../formula/problem.js';
import type { Guide } from '../order/guide.js';
import type { Algebra } from '../values/algebra.js';
import type { Engine } from '../values/engine.js';
import { prioritiesFor } from './priority.js';
import { Search } from './search.js';

/** The most that a cache may take of the memory. The rest is for garbage, stacks and later rounds. */
const CACHE_SHARE = 0.5;

export function* openSearch<T>(
  problem: Problem,
  algebra: Algebra<T>,
  guide: Pick<Guide, 'decomposition' | 'guidance'>,
  context: Context,
): Steps<Engine<T>> {
  const { budget } = context;
  const priority = yield* prioritiesFor(problem, guide, budget);
  return yield* Search.of(problem, algebra, { priority, cacheBytes: CACHE_SHARE * budget.memoryBytes }, context);
}
