import type { Budget, Steps } from '../base/budget.js';
import { answering, type Context, type Meters } from '../base/context.js';
import { InputError } from '../base/errors.js';
import { IntList } from '../base/int-list.js';
import { countCircuit } from '../circuit/count.js';
import type { Vtree } from '../circuit/vtree.js';
import type { Source } from '../engines/instance.js';
import { refuseReported } from '../formula/distribution.js';
import { encode, type Encoding } from '../formula/encode.js';
import { taskOf, type CheckedFormula, type Vocabulary } from '../formula/formula.js';
import type { Problem, Targets } from '../formula/problem.js';
import { resultOf, type Result, type Answer } from '../formula/result.js';
import { isComplex } from '../formula/weights.js';
import { expandTables } from '../logic/expand-tables.js';
import { toComplex, unscaled, type Scalar } from '../numbers/complex.js';
import { certainDigits, FLOAT_DIGITS } from '../numbers/decimal.js';
import { isReal, multiplyGaussian } from '../numbers/gaussian.js';
import { divideByPowers, expand, isZero, type Powers } from '../numbers/powers.js';
import { ZERO, type Rational } from '../numbers/rational.js';
import { answerQuestion, forcedEncoding } from '../schedule/formula.js';
import { countInRounds, type Count, type Workers } from '../schedule/rounds.js';
import { solveXorLines } from '../simplify/xor-lines.js';
import { Certainty, type Scaling } from '../values/certainty.js';
import { EXACT, numberTypes, type ValueType } from '../values/value-types.js';
import { forgetHidden } from './forget.js';
import { isQuery, vocabularyOf, type Input } from './input.js';
import type { Resumption } from './resume.js';
import { checkAlongVtree } from './sdd.js';

export interface CountSettings {
  readonly float?: boolean;
  readonly workers?: Workers;
  readonly vtree?: Vtree;
  /** Gets what is certain while the count goes on. */
  readonly certainty?: Certainty;
  /** It needs `workers`, if only those of an empty pool. */
  readonly resumption?: Resumption;
}

/** A literal of weight 0 adds nothing to the count, so its negation becomes a unit clause. */
export interface CountingEncoding extends Encoding {
  /** The problem without those units, if there are any: it may have a model where the other has none. */
  readonly unrestricted?: Problem;
  /** The formula with its XORs solved, which is what was encoded. */
  readonly solved?: CheckedFormula;
}

/** An engine that reads a formula must read the one that was encoded. */
export function sourceOf(cnf: CheckedFormula, encoding: CountingEncoding): Source {
  return { cnf: encoding.solved ?? cnf, encoding };
}

export function countCnf(cnf: CheckedFormula, settings: CountSettings, context: Context): Steps<Answer> {
  if (settings.vtree !== undefined) checkAlongVtree(cnf, settings.vtree, context);
  return answerQuestion(
    { kind: 'count', cnf, float: settings.float, workers: settings.workers },
    (own) => countClauses(cnf, settings, own),
    context,
  );
}

function* countClauses(given: CheckedFormula, settings: CountSettings, context: Context): Steps<Answer> {
  const { budget } = context;
  const { float = false, workers, vtree, certainty, resumption } = settings;
  const cnf = yield* expandTables(given, budget);
  if (context.techniques.engine === 'forget') {
    const inner = context.with({ engine: 'auto' });
    return yield* countClauses(yield* forgetHidden(cnf, inner), settings, inner);
  }
  const encoding: CountingEncoding = yield* forcedEncoding({ cnf, vtree }, context) ?? encodeForCounting(cnf, context);
  const options = { source: { ...sourceOf(cnf, encoding), vtree }, workers };
  const onBounds = context.techniques.bounds ? certainty?.listener(yield* scalingOf(encoding, cnf, budget)) : undefined;
  resumption?.begin(encoding);
  const count = resumption?.count.bind(resumption) ?? countInRounds;
  return yield* answerBy(
    encoding,
    (problem, type) => count(problem, type, problem === encoding.problem ? { ...options, onBounds } : options, context),
    cnf,
    float,
    context,
  );
}

export function* scalingOf(encoding: Encoding, vocabulary: Vocabulary, budget: Budget): Steps<Scaling> {
  const { problem, factor, denominator } = encoding;
  let isSigned = isComplex(vocabulary) || factor.some(([base]) => base < 0n);
  yield* budget.each(problem.weights ?? [], 2, (weight) => (isSigned ||= !isReal(weight) || weight < 0n));
  return { factor, denominator, isSigned, isWhole: denominator.length === 0 };
}

/** In floating point if that is wanted and gives enough digits, and else exactly. */
export function* answerBy(
  encoding: CountingEncoding,
  evaluate: <T>(problem: Problem, type: ValueType<T>) => Steps<Count<T>>,
  vocabulary: Vocabulary,
  float: boolean,
  { budget, statistics }: Meters,
): Steps<Answer> {
  const complex = isComplex(vocabulary);
  const types = numberTypes(complex);
  let [satisfiable, value]: [boolean, Answer['value'] | undefined] = [false, undefined];
  if (float && vocabulary.weights !== undefined) {
    const solution = yield* evaluate(encoding.problem, types.float);
    const [parts, factor] = [types.float.toIntervals(solution.value), solution.factor.concat(encoding.factor)];
    satisfiable = solution.satisfiable;
    if (parts.length === 0 || isZero(factor)) value = complex ? toComplex(ZERO) : ZERO;
    else {
      const [real, imaginary] =
        (yield* certainDigits(parts, [factor, encoding.denominator], FLOAT_DIGITS, budget)) ?? [];
      value = imaginary === undefined ? real : { real, imaginary };
    }
  }
  if (value === undefined) {
    const solution = yield* evaluate(encoding.problem, types.exact);
    const count = yield* types.exact.toGaussian(solution.value);
    budget.phase = 'evaluating';
    const factor = count === 0n ? 0n : yield* expand(solution.factor.concat(encoding.factor), budget);
    satisfiable = solution.satisfiable;
    value = yield* unscaled(yield* multiplyGaussian(count, factor, budget), encoding.denominator, complex, budget);
  }
  if (!satisfiable && encoding.unrestricted !== undefined)
    ({ satisfiable } = yield* evaluate(encoding.unrestricted, EXACT));
  return { task: taskOf(vocabulary), satisfiable, value, statistics };
}

export function* encodeForCounting(cnf: CheckedFormula, context: Context, targets?: Targets): Steps<CountingEncoding> {
  context.budget.phase = 'simplifying';
  const solved = yield* solveXorLines(cnf, context, targets);
  const encoding = { ...(yield* encode(solved, context.budget, { targets })), solved };
  const { problem } = encoding;
  if (!problem.weights?.includes(0n)) return encoding;
  const clauses = new IntList();
  problem.weights.forEach((weight, literal) => weight === 0n && clauses.append([literal ^ 1, 0]));
  clauses.append(problem.clauses);
  // With nothing shown, counting is the question of satisfiability.
  const unrestricted = {
    ...problem,
    roles: new Uint8Array(problem.roles.length),
    weights: undefined,
    targets: undefined,
  };
  return { ...encoding, problem: { ...problem, clauses: clauses.view() }, unrestricted };
}

/** The formula's value, from the count of its encoding. */
export function* exactValue(count: Powers, { factor, denominator }: Encoding, budget: Budget): Steps<Rational> {
  budget.phase = 'evaluating';
  return yield* divideByPowers(yield* expand(count.concat(factor), budget), denominator, budget);
}

export function countInput(input: Input, settings: CountSettings, context: Context): Steps<Answer> {
  refuseReported(vocabularyOf(input));
  if (isQuery(input) && settings.vtree !== undefined)
    throw new InputError('a vtree guides the search on a formula, but this is a circuit');
  return isQuery(input)
    ? answering('circuit', countCircuit(input, settings.float ?? false, context), context)
    : countCnf(input, settings, context);
}

/** The same, but a limit says what is certain by then. */
export function countWithBounds(input: Input, settings: CountSettings, context: Context): Steps<Answer> {
  const { certainty = new Certainty() } = settings;
  context.budget.readKnown = () => certainty.known;
  return countInput(input, { ...settings, certainty }, context);
}

export function* solveInput(input: Input, settings: CountSettings, context: Context): Steps<Result<Scalar>> {
  return yield* resultOf(yield* countWithBounds(input, settings, context), context.budget);
}
