import type { Budget, Steps } from '../base/budget.js';
import { drive, driveAsync, type Watchers } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import { freshSeed } from '../base/random.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Evaluator } from '../circuit/evaluator.js';
import type { Gradient } from '../circuit/gradient.js';
import type { Formula } from '../formula/formula.js';
import type { Result, WeighedModel } from '../formula/result.js';
import type { Complex, Scalar } from '../numbers/complex.js';
import type { Rational } from '../numbers/rational.js';
import { PreparedInput, type Conditions } from '../tasks/queries/prepared.js';
import type { Joint } from '../values/joint.js';
import type { Marginals } from '../values/marginals.js';
import {
  checkColumns,
  checkConditions,
  QUESTION_OPTIONS,
  type QuestionName,
  type QuestionOptions,
} from './conditions.js';
import {
  checkInput,
  checkModelCount,
  checkOptions,
  checkSampleCount,
  contextFor,
  valuesFor,
  warnerOf,
  type ComplexOption,
  type CountOptions,
  type Either,
  type Options,
} from './options.js';
import { Publisher } from './publish.js';

/** The options of one question. Its assumptions add to those of `prepare`. */
type Given<Q extends QuestionName> = Pick<QuestionOptions, (typeof QUESTION_OPTIONS)[Q][number]>;

/**
 * Where there is a function of its name, a method is that function on the prepared input. The time limit holds for each call. Asynchronous calls
 * are answered in turn.
 */
export interface Prepared<V = Rational> {
  /** A list alone is taken for `assume`. */
  solve(options?: Options['assume'] | Given<'count'>): Result<V>;
  marginals(options?: Given<'marginals'>): Marginals<V>;
  sample(howMany: number, options?: Given<'sample'>): number[][];
  best(howMany?: number, options?: Given<'best'>): WeighedModel[];
  /** The weight of each combination of a few variables, which are given by number, name or pattern. */
  joint(variables: readonly (number | string)[], options?: Given<'joint'>): Joint<V>;
  /** The derivatives of the weighted count by the weight of each literal. */
  gradient(options?: Given<'gradient'>): Gradient<V>;
  /** For thousands of weight vectors, as in learning. It needs the whole circuit. */
  evaluator(options?: Given<'evaluator'>): Evaluator;
  solveAsync(options?: Given<'count'> & Watchers): Promise<Result<V>>;
  marginalsAsync(options?: Given<'marginals'> & Watchers): Promise<Marginals<V>>;
  sampleAsync(howMany: number, options?: Given<'sample'> & Watchers): Promise<number[][]>;
  bestAsync(howMany?: number, options?: Given<'best'> & Watchers): Promise<WeighedModel[]>;
  jointAsync(variables: readonly (number | string)[], options?: Given<'joint'> & Watchers): Promise<Joint<V>>;
  gradientAsync(options?: Given<'gradient'> & Watchers): Promise<Gradient<V>>;
  evaluatorAsync(options?: Given<'evaluator'> & Watchers): Promise<Evaluator>;
}

type PrepareOptions = Omit<CountOptions, 'vtree'>;

/** In complex numbers. */
export function prepare(input: Formula<string> | Circuit, options: PrepareOptions & ComplexOption): Prepared<Complex>;
/** For many questions about one input. Each call builds on the work of those before it. */
export function prepare(input: Formula<string> | Circuit, options?: PrepareOptions): Prepared;
export function prepare(input: Formula<string> | Circuit, options: Either<PrepareOptions> = {}): Prepared<Scalar> {
  const context = contextFor(options, ['weights', 'complex', 'float']);
  const { budget } = context;
  const checked = drive(checkInput(input, options, budget, true), budget);
  const convert = valuesFor(checked, options);
  const prepared = drive(PreparedInput.of(checked, options.float ?? false, context), budget);
  const [questions, calls] = [new Questions(prepared, convert, options), new Calls(budget)];
  return {
    solve: (given) => calls.now(questions.solve(isOptions(given) ? given : { assume: given ?? undefined })),
    marginals: (given = {}) => calls.now(questions.marginals(given)),
    sample: (howMany, given = {}) => calls.now(questions.sample(howMany, given)),
    best: (howMany = 1, given = {}) => calls.now(questions.best(howMany, given)),
    joint: (variables, given = {}) => calls.now(questions.joint(variables, given)),
    gradient: (given = {}) => calls.now(questions.gradient(given)),
    evaluator: (given = {}) => calls.now(questions.evaluator(given)),
    solveAsync: (given = {}) => calls.later(given, (own) => questions.solve(own)),
    marginalsAsync: (given = {}) => calls.later(given, (own) => questions.marginals(own)),
    sampleAsync: (howMany, given = {}) => calls.later(given, (own) => questions.sample(howMany, own)),
    bestAsync: (howMany = 1, given = {}) => calls.later(given, (own) => questions.best(howMany, own)),
    jointAsync: (variables, given = {}) => calls.later(given, (own) => questions.joint(variables, own)),
    gradientAsync: (given = {}) => calls.later(given, (own) => questions.gradient(own)),
    evaluatorAsync: (given = {}) => calls.later(given, (own) => questions.evaluator(own)),
  };
}

function isOptions(given: Options['assume'] | Given<'count'>): given is Given<'count'> {
  return typeof given === 'object' && given !== null && !Array.isArray(given);
}

/** Checks each question, and gives its answer the library's form. */
class Questions {
  constructor(
    private readonly prepared: PreparedInput,
    private readonly convert: (value: Scalar) => Scalar,
    private readonly options: Either<PrepareOptions>,
  ) {}

  *solve(given: Given<'count'>): Steps<Result<Scalar>> {
    const { task, satisfiable, value, statistics } = yield* this.prepared.count(yield* this.check('count', given));
    return { task, satisfiable, ...(yield* this.publisher().value(value)), statistics: structuredClone(statistics) };
  }

  *marginals(given: Given<'marginals'>): Steps<Marginals<Scalar>> {
    return yield* this.publisher().marginals(yield* this.prepared.marginals(yield* this.check('marginals', given)));
  }

  *sample(howMany: number, given: Given<'sample'>): Steps<number[][]> {
    const conditions = yield* this.check('sample', given);
    return yield* this.prepared.sample(checkSampleCount(howMany), given.seed ?? freshSeed(), conditions);
  }

  *best(howMany: number, given: Given<'best'>): Steps<WeighedModel[]> {
    const [conditions, publisher] = [yield* this.check('best', given), this.publisher()];
    const onImprove = publisher.listener(given.onImprove);
    return yield* publisher.models(yield* this.prepared.best(checkModelCount(howMany), { ...conditions, onImprove }));
  }

  *joint(variables: unknown, given: Given<'joint'>): Steps<Joint<Scalar>> {
    const listed = yield* checkColumns(variables, this.prepared, warnerOf(this.options));
    return yield* this.publisher().joint(yield* this.prepared.joint(listed, yield* this.check('joint', given)));
  }

  *gradient(given: Given<'gradient'>): Steps<Gradient<Scalar>> {
    return yield* this.publisher().gradient(yield* this.prepared.gradient(yield* this.check('gradient', given)));
  }

  *evaluator(given: Given<'evaluator'>): Steps<Evaluator> {
    const conditions = yield* this.check('evaluator', given);
    return yield* this.prepared.evaluator(given.log ?? false, conditions);
  }

  private *check(question: QuestionName, given: QuestionOptions): Steps<Conditions> {
    const conditions = yield* checkConditions(given, QUESTION_OPTIONS[question], this.prepared, warnerOf(this.options));
    // This refuses complex weights, unless they are expected.
    valuesFor(conditions, this.options);
    return conditions;
  }

  private publisher(): Publisher {
    return new Publisher(this.convert, this.prepared.context.budget);
  }
}

/** Runs one call at a time, since all work on the same circuit and search. */
class Calls {
  private waiting = 0;
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly budget: Budget) {}

  now<T>(steps: Steps<T>): T {
    if (this.waiting > 0) throw new InputError('this prepared input is still busy with an asynchronous call');
    this.budget.restartClock();
    return drive(steps, this.budget);
  }

  later<O extends object, T>(given: O & Watchers, start: (options: O) => Steps<T>): Promise<T> {
    const run = async (): Promise<T> => {
      if (typeof given !== 'object' || given === null || Array.isArray(given))
        throw new InputError('options must be an object');
      const { signal, onProgress, ...options } = given;
      checkOptions({ signal, onProgress }, ['signal', 'onProgress']);
      this.budget.restartClock();
      return await driveAsync(start(options as O), this.budget, { signal, onProgress });
    };
    this.waiting++;
    const result = this.last.then(run).finally(() => this.waiting--);
    this.last = result.catch(() => {});
    return result;
  }
}
