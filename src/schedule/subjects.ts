// Preprocessing for the estimators.
import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { Subject } from '../engines/evidence.js';
import { runOf } from '../engines/run.js';
import { partition, separate } from '../formula/parts.js';
import { SHOWN, type Problem, type Reduction } from '../formula/problem.js';
import type { Powers } from '../numbers/powers.js';
import { tangledXors } from '../simplify/parity-system.js';
import { toBigint } from '../values/integer-algebra.js';
import { EXACT } from '../values/value-types.js';
import { ESTIMATING } from './parameters.js';
import { readyForSearch, simplifyFurther } from './prepare.js';
import { countInRounds } from './rounds.js';
import { race } from './scheduler.js';

/** What one pass has made. */
export interface Pass {
  /** What the next pass starts from. */
  readonly latest: Reduction;
  readonly subject: Subject;
  /** The count of the encoded problem is this times the subject's. */
  readonly factor: Powers;
}

export function* runPass(earlier: Reduction, work: number, context: Context): Steps<Pass> {
  const effort = { work: context.scaled(work), keepModels: false };
  const latest = yield* withoutEasyParts(yield* simplifyFurther(earlier, effort, context), context);
  const { problem, factor } = yield* readyForSearch(latest, context.techniques.decideDefined, false, context);
  // A unit rules out each literal of weight 0, so it may as well have a weight with a logarithm.
  const weights = problem.weights?.map((weight, literal, all) => weight || all[literal ^ 1] || 1n);
  return {
    latest,
    subject: { problem: { ...problem, weights }, equations: yield* tangledXors(problem, context) },
    factor,
  };
}

/** Beliefs count a redundant clause twice, so losing many of those makes for better guides. */
export function isEasierToSample(now: Problem, before: Problem): boolean {
  const { shrunk, thinned } = ESTIMATING;
  return now.variables < shrunk * before.variables || now.clauses.length < thinned * before.clauses.length;
}

/** A smaller support makes the XORs shorter. */
export function isEasierToHash(now: Problem, before: Problem): boolean {
  const support = ({ roles }: Problem): number => roles.filter((role) => role === SHOWN).length;
  return (
    support(now) < ESTIMATING.shrunk * support(before) ||
    now.clauses.length < ESTIMATING.thinned * before.clauses.length
  );
}

/** Moves all components but the largest into the factor, if they are quick to count. They would only add variance. */
function* withoutEasyParts(reduction: Reduction, context: Context): Steps<Reduction> {
  const { budget, techniques } = context;
  if (!techniques.components || !techniques.exactEngines) return reduction;
  const { count, partOf, sizes } = yield* partition(reduction.problem, { budget, scale: 0 });
  if (count === 1) return reduction;
  const largest = sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)));
  const halves = { count: 2, partOf: partOf.map((part, variable) => (variable === 0 || part === largest ? 0 : 1)) };
  const [hard, easy] = yield* separate(reduction.problem, halves, budget);
  const work = context.scaled(ESTIMATING.easyParts + ESTIMATING.easyPartsPerLiteral * easy.clauses.length);
  const counting = runOf(() => countInRounds(easy, EXACT, {}, context.with({ engine: 'auto' }).apart()), budget);
  const counted = yield* race([counting], work, context);
  // Without a model of the easy parts, one of the rest would be taken for a model of the whole.
  if (!counted?.satisfiable) return reduction;
  const factor: Powers = [...reduction.factor, ...counted.factor, [yield* toBigint(counted.value), 1]];
  return { ...reduction, problem: hard, factor };
}
