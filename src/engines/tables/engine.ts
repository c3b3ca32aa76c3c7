// A formula that is a product of tables is eliminated as it stands, in a race with the engines on its clauses.
import { MEGABYTE, type Steps } from '../../base/budget.js';
import { answering, type Context } from '../../base/context.js';
import { race } from '../../base/race.js';
import type { Random } from '../../base/random.js';
import { marginalOf, type Marginal, type Marginals } from '../../circuit/marginals.js';
import { sortByVariable } from '../../formula/cubes.js';
import { reportedVariables } from '../../formula/distribution.js';
import { taskOf, type CheckedFormula } from '../../formula/formula.js';
import type { Answer, WeighedModel } from '../../formula/result.js';
import type { Scalar } from '../../numbers/complex.js';
import { certainDigits, FLOAT_DIGITS } from '../../numbers/decimal.js';
import { Float } from '../../numbers/float.js';
import { multiply } from '../../numbers/long.js';
import { divideByPowers, type Powers } from '../../numbers/powers.js';
import type { Rational } from '../../numbers/rational.js';
import { contractExactly, EXACT_ONE } from './dense.js';
import { eliminate } from './eliminate.js';
import { networkOf, type Network } from './network.js';
import { Peaks } from './peaks.js';
import { findPlan, type Mode } from './plan.js';
import { dropBarren, dropImpossible, type Pruned } from './prune.js';
import { contractRounded, toRounded, type Rounded } from './rounded.js';
import { Trace } from './trace.js';

/** Up to this much work, the tables are done before the search could be. */
const SHORT_WORK = 3e8;
/** Their end is known and that of the search is not, so they get most of the turns. */
const TURNS = 4;
/** Offsets are 32-bit integers, and exact entries live on the heap. */
const MOST_BYTES = { doubles: 2 ** 32, exact: 2 ** 30 };
const TRACED: Mode = { isExact: true, isTraced: true };

interface Planned {
  readonly cnf: CheckedFormula;
  readonly network: Network;
  readonly pruned: Pruned;
  readonly order: readonly number[];
}

export type Sampler = (random: Random) => Steps<number[]>;

export function countOnTables(
  cnf: CheckedFormula,
  float: boolean,
  search: Steps<Answer>,
  context: Context,
): Steps<Answer> {
  const isRounded = float && cnf.weights !== undefined;
  return raceTables(cnf, { isExact: !isRounded, isTraced: false }, search, context, function* (planned) {
    const value = yield* (isRounded ? roundedTotal : exactTotal)(planned, context);
    return value && { task: taskOf(cnf), ...value, statistics: context.statistics };
  });
}

export function marginalsOnTables(
  cnf: CheckedFormula,
  search: Steps<Marginals<Scalar>>,
  context: Context,
): Steps<Marginals<Scalar>> {
  return raceTables<Marginals<Scalar>>(cnf, TRACED, search, context, function* (planned) {
    const { network, pruned, order } = planned;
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
  });
}

/** Gives a sampler of models, or else what the search gives. */
export function samplerOnTables<T>(cnf: CheckedFormula, search: Steps<T>, context: Context): Steps<Sampler | T> {
  return raceTables<Sampler | T>(cnf, TRACED, search, context, function* (planned) {
    const trace = yield* Trace.of(planned.pruned, planned.order, context.budget);
    function* draw(random: Random): Steps<number[]> {
      return modelOf(yield* trace.sample(random), planned);
    }
    return trace.total === 0n ? undefined : draw;
  });
}

export function bestOnTables(
  cnf: CheckedFormula,
  most: number,
  search: Steps<WeighedModel[]>,
  context: Context,
): Steps<WeighedModel[]> {
  return raceTables(cnf, { isExact: false, isTraced: true }, search, context, function* (planned) {
    const peaks = yield* Peaks.of(planned.pruned, planned.order, context.budget);
    const models: WeighedModel[] = [];
    for (const { values, weight } of yield* peaks.heaviest(most))
      models.push({ literals: modelOf(values, planned), weight: yield* unscale(weight, planned, context) });
    return models;
  });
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

/** Whatever is out of the ordinary, such as a total of 0 to divide by, is left to the search. */
function* raceTables<T>(
  cnf: CheckedFormula,
  mode: Mode,
  search: Steps<T>,
  context: Context,
  run: (planned: Planned) => Steps<T | undefined>,
): Steps<T> {
  const { budget, techniques, statistics } = context;
  const applies = techniques.denseTables && techniques.engine === 'auto' && cnf.multiplier.numerator > 0n;
  const network = applies ? yield* networkOf(cnf, budget) : undefined;
  const possible = network && (yield* dropImpossible(network, budget));
  if (network === undefined || possible === undefined) return yield* search;
  const pruned = mode.isTraced ? possible : yield* dropBarren(possible, budget);
  const { order, work, bytes } = yield* findPlan(pruned, mode, context);
  if (!(bytes <= Math.min(MOST_BYTES[mode.isExact ? 'exact' : 'doubles'], Math.max(MEGABYTE, budget.room() / 2))))
    return yield* search;
  budget.phase = 'searching';
  statistics.eliminatedDomains = order.length;
  const lead = work <= context.scaled(SHORT_WORK) ? Infinity : 0;
  return yield* race(
    search,
    answering('tables', run({ cnf, network, pruned, order }), context),
    { lead, turns: TURNS },
    budget,
  );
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
