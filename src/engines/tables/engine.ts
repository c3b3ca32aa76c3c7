// A formula that is a product of tables is eliminated as it stands.
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { LimitError } from '../../base/errors.js';
import type { Random } from '../../base/random.js';
import { marginalOf, type Marginal } from '../../circuit/marginals.js';
import { sortByVariable } from '../../formula/cubes.js';
import { reportedVariables } from '../../formula/distribution.js';
import { taskOf, type CheckedFormula } from '../../formula/formula.js';
import type { Answer, WeighedModel } from '../../formula/result.js';
import { certainDigits, FLOAT_DIGITS } from '../../numbers/decimal.js';
import { Float } from '../../numbers/float.js';
import { multiply } from '../../numbers/long.js';
import { divideByPowers, type Powers } from '../../numbers/powers.js';
import type { Rational } from '../../numbers/rational.js';
import { decline, type Answers, type Question } from '../instance.js';
import { runOf, type Run } from '../run.js';
import { contractExactly, EXACT_ONE } from './dense.js';
import { eliminate } from './eliminate.js';
import { networkOf, type Network } from './network.js';
import { Peaks } from './peaks.js';
import { findPlan } from './plan.js';
import { dropBarren, dropImpossible, type Pruned } from './prune.js';
import { contractRounded, toRounded, type Rounded } from './rounded.js';
import { Trace } from './trace.js';

/** Offsets are 32-bit integers, and exact entries live on the heap. */
const MOST_BYTES = { doubles: 2 ** 32, exact: 2 ** 30 };

interface Planned {
  readonly cnf: CheckedFormula;
  readonly network: Network;
  readonly pruned: Pruned;
  readonly order: readonly number[];
}

/** Each gives up on what is out of the ordinary, such as a total of 0 to divide by. */
const ANSWERS: {
  [K in keyof Answers]: (planned: Planned, question: Question<K>, context: Context) => Steps<Answers[K] | undefined>;
} = { count, marginals, sample, best };

export function* openTables<K extends keyof Answers>(
  question: Question<K>,
  isForced: boolean,
  context: Context,
): Steps<Run<Answers[K]> | undefined> {
  const { cnf, kind } = question;
  const { budget, statistics } = context;
  if (cnf.tables === undefined && !isForced) return undefined;
  const network = cnf.multiplier.numerator > 0n ? yield* networkOf(cnf, budget) : undefined;
  if (network === undefined)
    return decline(
      isForced,
      'tables',
      'takes only tables, short clauses and positive weights that fit, and no projection',
    );
  const possible = yield* dropImpossible(network, budget);
  if (possible === undefined) return undefined;
  const mode = { isExact: kind !== 'best' && !isRounded(question), isTraced: kind !== 'count' };
  const pruned = mode.isTraced ? possible : yield* dropBarren(possible, budget);
  const { order, work, bytes } = yield* findPlan(pruned, mode, context);
  if (!(bytes <= Math.min(MOST_BYTES[mode.isExact ? 'exact' : 'doubles'], budget.ledger.room())))
    throw new LimitError('memory', 'the tables of the best order that was found do not fit into the memory');
  budget.phase = 'searching';
  statistics.eliminatedDomains = order.length;
  const run = runOf(() => ANSWERS[kind]({ cnf, network, pruned, order }, question, context), budget);
  return Object.assign(run, { bytes, plannedWork: work });
}

function isRounded({ float, cnf }: Question<keyof Answers>): boolean {
  return float === true && cnf.weights !== undefined;
}

function* count(planned: Planned, question: Question<'count'>, context: Context): Steps<Answers['count'] | undefined> {
  const total = yield* (isRounded(question) ? roundedTotal : exactTotal)(planned, context);
  return total && { task: taskOf(planned.cnf), ...total, statistics: context.statistics };
}

function* marginals(planned: Planned, _: unknown, context: Context): Steps<Answers['marginals'] | undefined> {
  const { cnf, network, pruned, order } = planned;
  const trace = yield* Trace.of(pruned, order, context.budget);
  if (trace.total === 0n) return undefined;
  const flows = new Map<number, bigint>();
  for (const [domain, weights] of (yield* trace.marginals()).entries()) {
    const literals = network.domains[domain];
    for (const literal of literals) flows.set(literal, 0n);
    pruned.values[domain].forEach((value, index) => flows.set(literals[value], weights[index]));
  }
  const variables: Marginal[] = [];
  for (const variable of reportedVariables(cnf)) {
    const flow = flows.get(variable) ?? trace.total - (flows.get(-variable) ?? 0n);
    variables.push(marginalOf(variable, flow, trace.total, yield* unscale(flow, planned, context), cnf));
  }
  return { total: yield* unscale(trace.total, planned, context), variables };
}

function* sample(planned: Planned, _: unknown, { budget }: Context): Steps<Answers['sample'] | undefined> {
  const trace = yield* Trace.of(planned.pruned, planned.order, budget);
  function* draw(random: Random): Steps<number[]> {
    return modelOf(yield* trace.sample(random), planned);
  }
  return trace.total === 0n ? undefined : draw;
}

function* best(planned: Planned, { most = 1 }: Question<'best'>, context: Context): Steps<Answers['best']> {
  const peaks = yield* Peaks.of(planned.pruned, planned.order, context.budget);
  const models: WeighedModel[] = [];
  for (const { values, weight } of yield* peaks.heaviest(most))
    models.push({ literals: modelOf(values, planned), weight: yield* unscale(weight, planned, context) });
  return models;
}

/** From a value for each pruned domain. */
function modelOf(values: Int32Array, { network, pruned }: Planned): number[] {
  const model = network.domains.flatMap((literals, domain) => {
    const chosen = literals[pruned.values[domain][values[domain]]];
    return literals
      .filter((literal) => literal !== -chosen)
      .map((literal) => (literal === chosen ? literal : -literal));
  });
  return sortByVariable(model);
}

type Total = Pick<Answer, 'satisfiable' | 'value'> | undefined;

/** No weight is negative, and an entry of 0 is no model. So there is one just if the total is above 0. */
function* exactTotal(planned: Planned, context: Context): Steps<Total> {
  const { tables, sizes } = planned.pruned;
  const { entries } = yield* eliminate(tables, planned.order, sizes, {
    one: EXACT_ONE,
    contract: (a, b, contraction) => contractExactly(a, b, contraction, sizes, context.budget),
  });
  return { satisfiable: entries[0] > 0n, value: yield* unscale(entries[0], planned, context) };
}

function* roundedTotal(planned: Planned, { budget }: Context): Steps<Total> {
  const { sizes } = planned.pruned;
  const tables: Rounded[] = [];
  for (const table of planned.pruned.tables) tables.push(yield* toRounded(table, budget));
  const { entries, exponent, roundings, least } = yield* eliminate(tables, planned.order, sizes, {
    one: yield* toRounded(EXACT_ONE, budget),
    contract: (a, b, contraction) => contractRounded(a, b, contraction, sizes, budget),
  });
  if (least === 0 || entries[0] === 0) return undefined;
  const interval = Float.rounded(entries[0], roundings).toInterval();
  const scales: [Powers, Powers] = [[[planned.cnf.multiplier.numerator, 1]], denominatorOf(planned)];
  const parts = yield* certainDigits(
    [{ ...interval, exponent: interval.exponent + exponent }],
    scales,
    FLOAT_DIGITS,
    budget,
  );
  return parts && { satisfiable: true, value: parts[0] };
}

function* unscale(value: bigint, planned: Planned, { budget }: Context): Steps<Rational> {
  return yield* divideByPowers(
    yield* multiply(value, planned.cnf.multiplier.numerator, budget),
    denominatorOf(planned),
    budget,
  );
}

function denominatorOf({ cnf, network }: Planned): Powers {
  return [...network.denominator, [cnf.multiplier.denominator, 1]];
}
