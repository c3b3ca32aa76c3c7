import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { partition, separate } from '../formula/parts.js';
import type { Problem } from '../formula/problem.js';
import { Decomposer } from '../order/decomposer.js';
import type { Guide } from '../order/guide.js';
import type { Algebra } from '../values/algebra.js';
import type { Outcome } from '../values/engine.js';
import type { ValueType } from '../values/value-types.js';
import type { EngineKind } from './engines.js';

export interface TrialSettings extends Omit<Guide, 'guidance'> {
  /** The most that the trial may take. */
  readonly work: number;
  /** A component of fewer variables is left to the search. */
  readonly least: number;
  /** Most trials fail, so where a search is under way, the progress that the user sees stays that of the search. */
  readonly showsProgress: boolean;
}

/** The product of some components, and the problem of the others, unless there are none. */
export interface TrialResult<T> extends Outcome<T> {
  readonly rest?: Problem;
  /** The user's numbers of the variables that the value covers. */
  readonly covered: Int32Array;
  /** One that can multiply the value with that of the rest. */
  readonly algebra: Algebra<T>;
}

/** Of the patience: the work on the decomposition of a component. */
const DECOMPOSING_SHARE = 0.1;
/** Leaving a search for a new one on the rest pays if this share of the variables is settled, or this many. */
const SETTLED_SHARE = 0.07;
const SETTLED_VARIABLES = 500;

/** Tries an engine on each component, with a share of the work that goes by its size. Gives nothing if that is no gain. */
export function* runTrial<T>(
  kind: EngineKind,
  problem: Problem,
  type: ValueType<T>,
  settings: TrialSettings,
  context: Context,
): Steps<TrialResult<T> | undefined> {
  const { budget, statistics } = context;
  const whole = yield* partition(problem, context);
  if (whole.sizes.every((size) => size < settings.least)) return undefined;
  const values: T[] = [];

  const unsettled = new Uint8Array(whole.count);
  for (const [index, part] of (yield* separate(problem, whole, budget)).entries()) {
    unsettled[index] = 1;
    if (part.variables < settings.least) continue;
    const share = (part.clauses.length + 1) / (problem.clauses.length + 1);
    const patience = share * settings.patience;
    let { decomposition } = settings;
    if (part !== problem && decomposition !== undefined) {
      decomposition = yield* (yield* Decomposer.of(part, context)).improve(DECOMPOSING_SHARE * patience);
    }
    const guide: Guide = { ...settings, decomposition, guidance: 'strict', patience };
    const own = yield* type.algebraFor(part, budget);
    const engine = kind.open(part, own, guide, context);
    if (settings.showsProgress) budget.estimateShare = () => (index + engine.share) / whole.count;
    const outcome = yield* engine.run(share * settings.work);
    if (outcome === undefined) continue;
    if (!outcome.satisfiable || part === problem) return { ...outcome, covered: problem.origin, algebra: own };
    values.push(outcome.value);
    unsettled[index] = 0;
  }
  const partOf = whole.partOf.map((part, variable) => (variable === 0 ? 1 : unsettled[part]));
  const covered = problem.origin.filter((_, variable) => partOf[variable] === 0);
  const isWorthIt =
    covered.length >= Math.min(SETTLED_SHARE * problem.variables, SETTLED_VARIABLES) && covered.length > 0;
  if (unsettled.includes(1) && !isWorthIt) return undefined;
  // Only the algebra of the whole is ready for values as long as the product.
  const algebra = yield* type.algebraFor(problem, budget);
  const product = { satisfiable: true, value: algebra.product(values, 0, values.length), covered, algebra };
  if (!unsettled.includes(1)) return product;
  statistics.settledParts += values.length;
  return { ...product, rest: (yield* separate(problem, { count: 2, partOf }, budget))[1] };
}
