import type { Steps } from '../base/budget.js';
import type { Instance } from '../engines/instance.js';
import { runOf, type Gauge, type Run } from '../engines/run.js';
import { partition, separate } from '../formula/parts.js';
import type { Problem } from '../formula/problem.js';
import { Decomposer } from '../order/decomposer.js';
import type { Algebra } from '../values/algebra.js';
import type { Outcome } from '../values/outcome.js';
import { PARAMETERS } from './parameters.js';

/** The value of a problem, or only of some of its components. */
export interface Counted<T> extends Outcome<T> {
  readonly partial?: {
    /** The problem of the other components. */
    readonly rest: Problem;
    /** The user's numbers of the variables that the value covers. */
    readonly covered: Int32Array;
    /** One that can multiply the value with that of the rest. */
    readonly algebra: Algebra<T>;
  };
}

/** An engine that counts within an allowance, or gives nothing. */
type Attempt = <T>(instance: Instance<T>, algebra: Algebra<T>, gauge: Gauge) => Steps<Outcome<T> | undefined>;

/** Makes a run that attempts each component, with a share of the allowance that goes by its size. */
export function byComponents(attempt: Attempt, needsOrders = false) {
  // eslint-disable-next-line require-yield
  return function* <T>(instance: Instance<T>): Steps<Run<Counted<T>> | undefined> {
    if (needsOrders && !(instance.allowance.findsOrders && instance.decomposition)) return undefined;
    return runOf((gauge) => attemptEach(attempt, instance, gauge), instance.context.budget);
  };
}

/** Gives nothing if too little was counted to be worth a new search on the rest. */
function* attemptEach<T>(attempt: Attempt, instance: Instance<T>, gauge: Gauge): Steps<Counted<T> | undefined> {
  const { problem, type, allowance, context } = instance;
  const { budget, statistics } = context;
  const whole = yield* partition(problem, context);
  if (whole.sizes.every((size) => size < allowance.leastVariables)) return undefined;
  const values: T[] = [];
  const isLeft = new Uint8Array(whole.count).fill(1);
  for (const [index, part] of (yield* separate(problem, whole, budget)).entries()) {
    if (part.variables < allowance.leastVariables) continue;
    const share = (part.clauses.length + 1) / (problem.clauses.length + 1);
    const own = { ...allowance, unconditional: share * allowance.unconditional, limit: share * allowance.limit };
    let { decomposition } = instance;
    if (part !== problem && decomposition !== undefined)
      decomposition = yield* (yield* Decomposer.of(part, context)).improve(
        PARAMETERS.decomposingShare * own.unconditional,
      );
    const algebra = yield* type.algebraFor(part, budget);
    const outcome = yield* attempt({ ...instance, problem: part, decomposition, allowance: own }, algebra, gauge);
    if (outcome === undefined) continue;
    if (!outcome.satisfiable || part === problem) return outcome;
    values.push(outcome.value);
    isLeft[index] = 0;
  }
  const partOf = whole.partOf.map((part, variable) => (variable === 0 ? 1 : isLeft[part]));
  const covered = problem.origin.filter((_, variable) => partOf[variable] === 0);
  const least = Math.max(1, Math.min(PARAMETERS.settledShare * problem.variables, PARAMETERS.settledVariables));
  if (isLeft.includes(1) && covered.length < least) return undefined;
  // Only the algebra of the whole is ready for values as long as the product.
  const algebra = yield* type.algebraFor(problem, budget);
  const product = { satisfiable: true, value: algebra.product(values, 0, values.length) };
  if (!isLeft.includes(1)) return product;
  statistics.settledParts += values.length;
  const [, rest] = yield* separate(problem, { count: 2, partOf }, budget);
  return { ...product, partial: { rest, covered, algebra } };
}
