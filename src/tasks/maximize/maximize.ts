// Max#SAT and marginal MAP: the assignment to some variables that leaves the greatest count of the other shown ones.
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { InputError } from '../../base/errors.js';
import type { Query } from '../../circuit/query.js';
import { runOf } from '../../engines/run.js';
import { ascendingSet, shownMarks, withUnits, type CheckedFormula } from '../../formula/formula.js';
import { describeLiteral } from '../../formula/names.js';
import { asRounded, type Value, type WeighedModel } from '../../formula/result.js';
import { answerQuestion } from '../../schedule/formula.js';
import { race } from '../../schedule/scheduler.js';
import { FLOAT_REALS, INTEGER_REALS } from '../../values/reals.js';
import { bestOfCircuit, checkOrdered, findBest } from '../best.js';
import { toQuery } from '../compile.js';
import { countInput } from '../count.js';
import { isQuery, vocabularyOf, type Input } from '../input.js';
import { boundOnCircuit } from './circuit-bounds.js';
import { searchConstrained } from './constrained.js';
import { anyAssignment, boundByCounts, climb, type Maximizing } from './count-bounds.js';
import { Incumbent } from './incumbent.js';

export interface MaximumSettings {
  /** Then assignments whose weights differ by no more than the roundings are taken to be equal. */
  readonly float?: boolean;
  /** Hears of each assignment that is better than those before it, and is not yet known to be the best. */
  readonly onImprove?: (model: WeighedModel<Value>) => Steps;
}

/** What a method has proved: the best assignment, or that none weighs more than 0. */
interface Proved {
  readonly literals: number[] | undefined;
}

/** The variables are ascending. Gives nothing if there is no model. */
export function* findMaximum(
  given: Input,
  variables: readonly number[],
  settings: MaximumSettings,
  context: Context,
): Steps<WeighedModel<Value> | undefined> {
  const { budget } = context;
  const input = isQuery(given) ? refuseHidden(given, variables) : yield* showing(given, variables, context);
  yield* checkOrdered(vocabularyOf(input), budget);
  const float = settings.float === true && input.weights !== undefined;
  const incumbent = new Incumbent(settings.onImprove, budget);
  const literals = isQuery(input)
    ? ((yield* boundOnCircuit(input, variables, float, incumbent, context)) ??
      (yield* anyIn(input, variables, context)))
    : ((yield* onFormula({ cnf: input, variables, float, incumbent }, context)) ??
      (yield* anyAssignment(input, variables, context)));
  if (literals === undefined) return undefined;
  const known = incumbent.best?.literals === literals ? incumbent.best.weight : undefined;
  const assumed = isQuery(input)
    ? { ...input, assumptions: input.assumptions.concat(literals) }
    : withUnits(input, literals);
  const weight = known ?? (yield* countInput(assumed, { float }, context)).value;
  return { literals, weight: float ? yield* asRounded(weight, budget) : weight };
}

function* onFormula(task: Maximizing, context: Context): Steps<number[] | undefined> {
  const { cnf, variables, float } = task;
  const question = { kind: 'maximum', cnf, float, reported: variables } as const;
  return (yield* answerQuestion(question, (own) => raceMethods(task, own), context)).literals;
}

/**
 * No method is best everywhere. Deciding the targets first can make a narrow formula wide; a circuit has no such order, but may be
 * out of reach; and counts have every rewrite, but share nothing.
 */
function* raceMethods(task: Maximizing, context: Context): Steps<Proved> {
  const { cnf, variables, float, incumbent } = task;
  const { budget, techniques } = context;
  const { engine } = techniques;
  const searches = engine === 'auto' || engine === 'search';
  const methods: (() => Steps<Proved | undefined>)[] = [];
  if (techniques.constrainedSearch && searches)
    methods.push(function* () {
      const steps = float
        ? searchConstrained(cnf, variables, FLOAT_REALS, context)
        : searchConstrained(cnf, variables, INTEGER_REALS, context);
      return { literals: yield* steps };
    });
  if (techniques.circuitBounds && (searches || engine === 'bottom-up' || engine === 'gates'))
    methods.push(function* () {
      return { literals: yield* boundOnCircuit(yield* toQuery(cnf, context), variables, float, incumbent, context) };
    });
  if (techniques.countBounds || methods.length === 0)
    methods.push(function* () {
      yield* boundByCounts(task, context);
      return { literals: incumbent.best?.literals };
    });
  if (techniques.localSearch)
    methods.push(function* () {
      yield* climb(task, context);
      return undefined;
    });
  const proved = yield* race(
    methods.map((method) => runOf(method, budget)),
    undefined,
    context,
  );
  if (proved === undefined) throw budget.outOfMemory();
  return proved;
}

/** A target is shown, even where the projection does not list it. */
function* showing(cnf: CheckedFormula, variables: readonly number[], { budget }: Context): Steps<CheckedFormula> {
  if (cnf.projection === undefined) return cnf;
  return { ...cnf, projection: yield* ascendingSet(cnf.projection.concat(variables), cnf.variables, budget) };
}

function refuseHidden(query: Query, variables: readonly number[]): Query {
  const { vocabulary } = query.circuit;
  const shown = shownMarks(vocabulary);
  const hidden = variables.find((variable) => shown[variable] === 0);
  if (hidden === undefined) return query;
  const name = describeLiteral(hidden, vocabulary.names);
  throw new InputError(`cannot maximise over ${name}: the circuit was compiled without that hidden variable`);
}

/** The values of the targets in some model of a circuit. */
function* anyIn(query: Query, variables: readonly number[], { budget }: Context): Steps<number[] | undefined> {
  const [[model], targets] = [yield* bestOfCircuit(query, 1, budget), new Set(variables)];
  return (model as WeighedModel | undefined)?.literals.filter((literal) => targets.has(Math.abs(literal)));
}

/** The heaviest models or, where some variables are to be maximised, the one best assignment to those. */
export function* findHeaviest(
  input: Input,
  most: number,
  settings: MaximumSettings & { readonly maximize?: readonly number[] },
  context: Context,
): Steps<WeighedModel<Value>[]> {
  const { maximize } = settings;
  if (maximize === undefined) return yield* findBest(input, most, context);
  if (most !== 1) throw new InputError('maximising gives only the one best assignment, so ask for one');
  const found = yield* findMaximum(input, maximize, settings, context);
  return found === undefined ? [] : [found];
}
