// The answers that an elimination gives. Each gives up on what is out of the ordinary, such as a total of 0 to divide by.
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { sortByVariable } from '../../formula/cubes.js';
import { taskOf } from '../../formula/formula.js';
import type { WeighedModel } from '../../formula/result.js';
import type { Rational } from '../../numbers/rational.js';
import { listMarginals } from '../../values/marginals.js';
import { exactReadout, scaleOf, sumsOfOthers } from '../../values/readout.js';
import type { Answers, Question } from '../instance.js';
import type { Arithmetic } from './arithmetic.js';
import type { Scoped } from './dense.js';
import { eliminate } from './eliminate.js';
import { domainsOf, type Network } from './network.js';
import { Peaks } from './peaks.js';
import type { Pruned } from './prune.js';
import { Trace } from './trace.js';

/** A network that is ready to be eliminated, in one kind of table. */
export interface Planned<T extends Scoped, N> {
  readonly network: Network;
  readonly pruned: Pruned;
  readonly order: readonly number[];
  readonly arithmetic: Arithmetic<T, N>;
}

export const ANSWERS: {
  [K in keyof Answers]: <T extends Scoped, N>(
    planned: Planned<T, N>,
    question: Question<K>,
    context: Context,
  ) => Steps<Answers[K] | undefined>;
} = { count, marginals, sample, best, maximum };

/** No weight is negative, and an entry of 0 is no model. So there is one just if the total is above 0. */
function* count<T extends Scoped, N>(
  planned: Planned<T, N>,
  { cnf }: Question<'count'>,
  { statistics }: Context,
): Steps<Answers['count'] | undefined> {
  const { pruned, order, arithmetic } = planned;
  const [total] =
    arithmetic.entriesOf(yield* eliminate(yield* tablesOf(planned), order, pruned.sizes, arithmetic)) ?? [];
  if (total === undefined) return undefined;
  const value = yield* arithmetic.readout.read(total);
  return value && { task: taskOf(cnf), satisfiable: !arithmetic.readout.isZero(total), value, statistics };
}

function* marginals<T extends Scoped, N>(
  planned: Planned<T, N>,
  { cnf, reported = [] }: Question<'marginals'>,
  { budget }: Context,
): Steps<Answers['marginals'] | undefined> {
  const { network, pruned, arithmetic } = planned;
  const { readout } = arithmetic;
  const [trace, total] = (yield* traceOf(planned)) ?? [];
  if (trace === undefined || total === undefined) return undefined;
  const wanted = domainsOf(reported, network);
  const [tables, flows] = [yield* trace.marginals(wanted), new Map<number, N>()];
  for (const domain of wanted) {
    const table = tables.get(domain);
    const weights = table === undefined ? [total] : arithmetic.entriesOf(table);
    if (weights === undefined) return undefined;
    const literals = network.domains[domain];
    const byValue = literals.map(() => readout.zero);
    pruned.values[domain].forEach((value, index) => (byValue[value] = weights[index]));
    const others = yield* sumsOfOthers(byValue, readout, budget);
    literals.forEach((literal, value) => flows.set(literal, byValue[value]).set(-literal, others[value]));
  }
  function* of(literal: number): Steps<N> {
    if (budget.spend(20)) yield;
    return flows.get(literal) as N;
  }
  return yield* listMarginals({ total, of }, reported, cnf.names, readout, budget);
}

function* sample<T extends Scoped, N>(
  planned: Planned<T, N>,
  _: unknown,
  { budget }: Context,
): Steps<Answers['sample'] | undefined> {
  const [trace] = (yield* traceOf(planned)) ?? [];
  if (trace === undefined) return undefined;
  return function* (random) {
    return modelOf(yield* trace.sample(random, budget), planned);
  };
}

function* best<T extends Scoped, N>(
  planned: Planned<T, N>,
  { cnf, most = 1 }: Question<'best'>,
  { budget }: Context,
): Steps<Answers['best']> {
  const peaks = yield* Peaks.of(planned.pruned, planned.order, budget);
  const readout = exactReadout(
    scaleOf(cnf.multiplier, planned.network.denominator),
    { isComplex: false, float: false },
    budget,
  );
  const models: WeighedModel[] = [];
  for (const { values, weight } of yield* peaks.heaviest(most))
    models.push({ literals: modelOf(values, planned), weight: (yield* readout.read(weight)) as Rational });
  return models;
}

function* maximum<T extends Scoped, N>(
  planned: Planned<T, N>,
  { reported = [] }: Question<'maximum'>,
  { budget }: Context,
): Steps<Answers['maximum'] | undefined> {
  const [trace] = (yield* traceOf(planned, domainsOf(reported, planned.network))) ?? [];
  if (trace === undefined) return undefined;
  const targets = new Set(reported);
  return {
    literals: modelOf(yield* trace.maximum(budget), planned).filter((literal) => targets.has(Math.abs(literal))),
  };
}

function* tablesOf<T extends Scoped, N>({ pruned, arithmetic }: Planned<T, N>): Steps<T[]> {
  const tables: T[] = [];
  for (const table of pruned.tables) tables.push(yield* arithmetic.convert(table));
  return tables;
}

/** With its total, if that is certain to be above 0. */
function* traceOf<T extends Scoped, N>(
  planned: Planned<T, N>,
  maximized?: ReadonlySet<number>,
): Steps<[Trace<T, N>, N] | undefined> {
  const { pruned, order, arithmetic } = planned;
  const trace = yield* Trace.of(yield* tablesOf(planned), order, pruned.sizes, arithmetic, maximized);
  const [total] = arithmetic.entriesOf(trace.root) ?? [];
  return total === undefined || arithmetic.readout.isZero(total) ? undefined : [trace, total];
}

/** From a value for each pruned domain. */
function modelOf(values: Int32Array, { network, pruned }: { network: Network; pruned: Pruned }): number[] {
  const model = network.domains.flatMap((literals, domain) => {
    const chosen = literals[pruned.values[domain][values[domain]]];
    return literals
      .filter((literal) => literal !== -chosen)
      .map((literal) => (literal === chosen ? literal : -literal));
  });
  return sortByVariable(model);
}
