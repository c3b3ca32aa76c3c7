import type { Budget, Steps } from '../base/budget.js';
import { drive, driveAsync, type Watchers } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Evaluator } from '../circuit/evaluator.js';
import type { Gradient } from '../circuit/gradient.js';
import type { Backbone, CoveringSample, CutSets, Explanation, Importance, SequenceValue } from '../formula/analyses.js';
import type { Formula } from '../formula/formula.js';
import type { Result, WeighedModel } from '../formula/result.js';
import type { Complex, Scalar } from '../numbers/complex.js';
import type { Rational } from '../numbers/rational.js';
import { PreparedInput } from '../tasks/queries/prepared.js';
import type { Joint } from '../values/joint.js';
import type { Marginals } from '../values/marginals.js';
import {
  checkInput,
  checkOptions,
  contextFor,
  valuesFor,
  type ComplexOption,
  type CountOptions,
  type Either,
  type Options,
} from './options.js';
import { Questions, type Given } from './questions.js';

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
  explain(options?: Given<'explain'>): Explanation;
  backbone(options?: Given<'backbone'>): Backbone;
  coveringSample(t: number, options?: Given<'cover'>): CoveringSample;
  importance(options?: Given<'importance'>): Importance;
  cutSets(options?: Given<'cutsets'>): CutSets;
  sequences(options?: Given<'sequences'>): SequenceValue<V>[];
  solveAsync(options?: Given<'count'> & Watchers): Promise<Result<V>>;
  marginalsAsync(options?: Given<'marginals'> & Watchers): Promise<Marginals<V>>;
  sampleAsync(howMany: number, options?: Given<'sample'> & Watchers): Promise<number[][]>;
  bestAsync(howMany?: number, options?: Given<'best'> & Watchers): Promise<WeighedModel[]>;
  jointAsync(variables: readonly (number | string)[], options?: Given<'joint'> & Watchers): Promise<Joint<V>>;
  gradientAsync(options?: Given<'gradient'> & Watchers): Promise<Gradient<V>>;
  evaluatorAsync(options?: Given<'evaluator'> & Watchers): Promise<Evaluator>;
  explainAsync(options?: Given<'explain'> & Watchers): Promise<Explanation>;
  backboneAsync(options?: Given<'backbone'> & Watchers): Promise<Backbone>;
  coveringSampleAsync(t: number, options?: Given<'cover'> & Watchers): Promise<CoveringSample>;
  importanceAsync(options?: Given<'importance'> & Watchers): Promise<Importance>;
  cutSetsAsync(options?: Given<'cutsets'> & Watchers): Promise<CutSets>;
  sequencesAsync(options?: Given<'sequences'> & Watchers): Promise<SequenceValue<V>[]>;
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
    explain: (given = {}) => calls.now(questions.explain(given)),
    backbone: (given = {}) => calls.now(questions.backbone(given)),
    coveringSample: (t, given = {}) => calls.now(questions.coveringSample(t, given)),
    importance: (given = {}) => calls.now(questions.importance(given)),
    cutSets: (given = {}) => calls.now(questions.cutSets(given)),
    sequences: (given = {}) => calls.now(questions.sequences(given)),
    solveAsync: (given = {}) => calls.later(given, (own) => questions.solve(own)),
    marginalsAsync: (given = {}) => calls.later(given, (own) => questions.marginals(own)),
    sampleAsync: (howMany, given = {}) => calls.later(given, (own) => questions.sample(howMany, own)),
    bestAsync: (howMany = 1, given = {}) => calls.later(given, (own) => questions.best(howMany, own)),
    jointAsync: (variables, given = {}) => calls.later(given, (own) => questions.joint(variables, own)),
    gradientAsync: (given = {}) => calls.later(given, (own) => questions.gradient(own)),
    evaluatorAsync: (given = {}) => calls.later(given, (own) => questions.evaluator(own)),
    explainAsync: (given = {}) => calls.later(given, (own) => questions.explain(own)),
    backboneAsync: (given = {}) => calls.later(given, (own) => questions.backbone(own)),
    coveringSampleAsync: (t, given = {}) => calls.later(given, (own) => questions.coveringSample(t, own)),
    importanceAsync: (given = {}) => calls.later(given, (own) => questions.importance(own)),
    cutSetsAsync: (given = {}) => calls.later(given, (own) => questions.cutSets(own)),
    sequencesAsync: (given = {}) => calls.later(given, (own) => questions.sequences(own)),
  };
}

function isOptions(given: Options['assume'] | Given<'count'>): given is Given<'count'> {
  return typeof given === 'object' && given !== null && !Array.isArray(given);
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
