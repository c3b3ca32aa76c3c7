import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Random } from '../../base/random.js';
import { Propagator } from '../../sat/propagator.js';
import { logWeightsOf } from '../../values/bounds.js';
import { Series, type Evidence, type Subject } from '../evidence.js';
import { propagateBeliefs } from './beliefs.js';
import type { CubeCounter } from './endings.js';
import { Guide } from './guide.js';
import { orderOf, type OrderName } from './orders.js';
import { Path } from './path.js';
import { Tours } from './tours.js';

/** One way to sample. All are unbiased, but each misses other parts of the mass for long. */
export interface Design {
  /** How far the guide trusts the clauses' messages, from 0 to 1. Without it, the guide knows only the weights. */
  readonly trust?: number;
  /** The power to which the clauses' part of a score is raised. Below 1 it mixes the score with a flat one. */
  readonly sharpness?: number;
  readonly order: OrderName;
  readonly followsRisk?: boolean;
  readonly isChecked?: boolean;
}

/** The work of the first stage. Each later one takes as much as all before it. */
const FIRST_STAGE = 1e6;
/** Earlier stages are left out of the mean, since their thresholds were poor. They are an eighth of the work at most. */
const STAGES_KEPT = 4;

/** It never ends of itself. */
export function* sampleByTours(
  { problem, equations }: Subject,
  { trust, sharpness = 1, order: orderName, followsRisk = false, isChecked = false }: Design,
  counter: CubeCounter | undefined,
  random: Random,
  evidence: Evidence,
  context: Context,
): Steps<never> {
  const { budget, statistics } = context;
  const weights = yield* logWeightsOf(problem, budget);
  const beliefs = trust === undefined ? undefined : yield* propagateBeliefs(problem, weights, trust, budget);
  const propagator = yield* Propagator.of(problem.variables, problem.clauses, context, { equations });
  const path = new Path(propagator, yield* Guide.of(problem, weights, beliefs, sharpness, budget));
  const settings = { order: yield* orderOf(problem, orderName, random, budget), followsRisk, isChecked, counter };
  const tours = new Tours(problem, weights, path, settings, random, context);
  const start = budget.work;
  let [stages, earlier] = [[new Series()], new Series()];
  for (let end = context.scaled(FIRST_STAGE); ; statistics.tours++) {
    const [log, stage] = [yield* tours.tour(), stages[stages.length - 1]];
    stage.add(log);
    if (log > -Infinity || stage.count % 64 === 0) evidence.findings = Series.of([earlier, stage]).findings;
    evidence.lower = tours.lower;
    if (budget.work - start < end) continue;
    end = 2 * (budget.work - start);
    stages = stages.slice(1 - STAGES_KEPT);
    earlier = Series.of(stages);
    stages.push(new Series());
  }
}
