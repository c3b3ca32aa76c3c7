import type { Budget, Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { InputError, quote } from '../../base/errors.js';
import { runOf } from '../../engines/run.js';
import { refuseReported } from '../../formula/distribution.js';
import type { Estimate } from '../../formula/estimate.js';
import { shownMarks, taskOf, type CheckedFormula } from '../../formula/formula.js';
import { isExact, type Answer, type Value } from '../../formula/result.js';
import { isComplex } from '../../formula/weights.js';
import { expandTables } from '../../logic/expand-tables.js';
import type { Rounded } from '../../numbers/decimal.js';
import { logOf, logOfPowers } from '../../numbers/logs.js';
import { log10, Rational } from '../../numbers/rational.js';
import { Estimators, isSettled, type EstimatorSettings } from '../../schedule/estimators.js';
import { ESTIMATING, PARAMETERS } from '../../schedule/parameters.js';
import { countInRounds, type Workers } from '../../schedule/rounds.js';
import { race, Scheduler } from '../../schedule/scheduler.js';
import { logOfScaling } from '../../values/certainty.js';
import { EXACT } from '../../values/value-types.js';
import { countInput, encodeForCounting, exactValue, scalingOf, sourceOf, type CountSettings } from '../count.js';
import { isQuery, vocabularyOf, type Input } from '../input.js';
import type { Estimation } from './estimation.js';

export const DEFAULT_TOLERANCE = { epsilon: 0.8, delta: 0.2 };
/** In seconds. It leaves time to start and to print within a minute. */
export const DEFAULT_TIMEOUT = 59;

export interface EstimateSettings extends Omit<EstimatorSettings, 'seed'> {
  /** For the exact engines. */
  readonly float?: boolean;
  readonly workers?: Workers;
  readonly onWarning: (message: string) => void;
}

/** Ends with the first exact or guaranteed answer. At a limit, `estimation` has the best that there is. */
export function* estimateInput(
  input: Input,
  settings: EstimateSettings,
  estimation: Estimation,
  context: Context,
): Steps<Estimate<Value>> {
  const { budget, techniques } = context;
  const { certainty } = estimation;
  refuseReported(vocabularyOf(input));
  if (isComplex(input)) throw new InputError('complex weights have no estimate; count them instead');
  budget.readKnown = () => certainty.known;
  budget.readEstimate = () => estimation.best;
  const counting = function* (): Steps<Estimate<Value>> {
    return asEstimate(
      yield* countQuickly(input, { float: settings.float, workers: settings.workers, certainty }, context),
      estimation,
    );
  };
  if (isQuery(input)) return yield* counting();
  const negative = yield* negativeWeightOf(input, budget);
  if (negative !== undefined) {
    if (!techniques.exactEngines) throw new InputError(`${negative} is negative, so there is no estimate`);
    settings.onWarning(`${negative} is negative, so there is no estimate; only the count is tried`);
    return yield* counting();
  }

  const scheduler = new Scheduler<Estimate<Value>>(context);
  try {
    const terms = { weight: ESTIMATING.exactWeights.alone, lead: context.scaled(ESTIMATING.exactLead) };
    const exact = techniques.exactEngines ? scheduler.add(undefined, runOf(counting, budget), terms) : undefined;
    const estimating = runOf(() => runEstimators(input, settings, estimation, context), budget);
    scheduler.add(undefined, estimating, { weight: 1, isKept: true });
    while (scheduler.isAlive) {
      const won = yield* scheduler.runUntil(scheduler.clock + context.scaled(10 * PARAMETERS.shortestTurn));
      if (won !== undefined) return won.answer;
      if (exact !== undefined) exact.terms.weight = exactWeightAfter(exact.work, estimation, context);
    }
    throw scheduler.failure ?? new InputError('none of the methods that are switched on takes this formula');
  } finally {
    scheduler.close();
  }
}

function exactWeightAfter(work: number, { findings, isPromising }: Estimation, context: Context): number {
  const { alone, early, late, besideHashing, settled } = ESTIMATING.exactWeights;
  if (isSettled(findings)) return settled;
  if (work > context.scaled(ESTIMATING.exactPatience)) return isPromising ? besideHashing : late;
  return findings.length === 0 ? alone : early;
}

function* runEstimators(
  given: CheckedFormula,
  settings: EstimateSettings,
  estimation: Estimation,
  context: Context,
): Steps<Estimate<Value> | undefined> {
  const { budget, statistics } = context;
  const cnf = yield* expandTables(given, budget);
  const encoding = yield* encodeForCounting(cnf, context);
  const scaling = yield* scalingOf(encoding, cnf, budget);
  if (scaling.isSigned) return undefined;
  const [shift, onBounds] = [logOfScaling(scaling), estimation.certainty.listener(scaling)];
  const estimators = new Estimators(
    sourceOf(cnf, encoding),
    { ...settings, seed: estimation.seed },
    (findings, bounds, isPromising) => {
      onBounds(bounds);
      estimation.isPromising = isPromising;
      // Under a factor of 0 there is nothing to estimate.
      estimation.findings = shift === -Infinity ? [] : findings.map((own) => ({ ...own, log: own.log + shift }));
    },
    context,
  );
  const answer = yield* estimators.run();
  if (answer === undefined) return undefined;
  const { log, models, factor } = answer;
  if (models === undefined) return estimation.guaranteed(log + logOfPowers(factor) + shift, settings);
  const { unrestricted } = encoding;
  const satisfiable =
    models > 0 || (unrestricted !== undefined && (yield* countInRounds(unrestricted, EXACT, {}, context)).satisfiable);
  const value = yield* exactValue([...factor, [BigInt(models), 1]], encoding, budget);
  return asEstimate({ task: taskOf(cnf), satisfiable, value, statistics }, estimation);
}

/** Weights are far quicker in floating point, so that comes first. A count that was easy is done again as a fraction. */
function* countQuickly(input: Input, settings: CountSettings, context: Context): Steps<Answer> {
  const { budget } = context;
  const start = budget.work;
  const rounded = yield* countInput(input, { ...settings, float: true }, context);
  const work = context.scaled(ESTIMATING.fractionWork);
  if (isExact(rounded.value) || settings.float || budget.work - start > work) return rounded;
  return (yield* race([runOf(() => countInput(input, {}, context), budget)], work, context)) ?? rounded;
}

function asEstimate({ task, satisfiable, value, statistics }: Answer, { seed }: Estimation): Estimate<Value> {
  const own = value as Rational | Rounded;
  const top = own instanceof Rational ? own.numerator : own.significand;
  const log = top === 0n ? null : own instanceof Rational ? log10(own) : logOf(top) / Math.LN10 + own.exponent;
  const slack =
    own instanceof Rational ? 0 : 10 ** (1 - own.digits) + 2 * Number.EPSILON * (own.digits + Math.abs(log ?? 0));
  const log10Interval = log === null || top < 0n ? ([null, null] as const) : ([log - slack, log + slack] as const);
  const known = { hasModel: satisfiable, log10Lower: log10Interval[0], log10Upper: log10Interval[1] };
  return { task, guarantee: 'exact', log10: log, log10Interval, ...known, value, seed, statistics };
}

/** Names the first weight that is below 0. Sampling and hashing both need a measure. */
function* negativeWeightOf(cnf: CheckedFormula, budget: Budget): Steps<string | undefined> {
  if (cnf.multiplier.numerator < 0n) return 'the multiplier';
  const isShown = cnf.weights && shownMarks(cnf);
  for (const [literal, weight] of cnf.weights ?? []) {
    if (budget.spend(50)) yield;
    if ((weight as Rational).numerator >= 0n || !isShown?.[Math.abs(literal)]) continue;
    const name = cnf.names.get(Math.abs(literal));
    return `the weight of ${name === undefined ? `literal ${literal}` : quote(literal < 0 ? `-${name}` : name)}`;
  }
  return undefined;
}
