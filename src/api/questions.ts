import type { Steps } from '../base/budget.js';
import { freshSeed } from '../base/random.js';
import type { Evaluator } from '../circuit/evaluator.js';
import type { Gradient } from '../circuit/gradient.js';
import type { Backbone, CoveringSample, CutSets, Explanation, Importance, SequenceValue } from '../formula/analyses.js';
import type { Result, WeighedModel } from '../formula/result.js';
import type { Scalar } from '../numbers/complex.js';
import type { Conditions, PreparedInput } from '../tasks/queries/prepared.js';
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
  checkModelCount,
  checkSampleCount,
  checkStrength,
  valuesFor,
  warnerOf,
  type Either,
  type Options,
} from './options.js';
import { Publisher } from './publish.js';

/** The options of one question. Its assumptions add to those of `prepare`. */
export type Given<Q extends QuestionName> = Pick<QuestionOptions, (typeof QUESTION_OPTIONS)[Q][number]>;

/** Checks each question, and gives its answer the library's form. */
export class Questions {
  constructor(
    private readonly prepared: PreparedInput,
    private readonly convert: (value: Scalar) => Scalar,
    private readonly options: Either<Options>,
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

  *explain(given: Given<'explain'>): Steps<Explanation> {
    return yield* this.prepared.explain(yield* this.check('explain', given));
  }

  *backbone(given: Given<'backbone'>): Steps<Backbone> {
    return yield* this.prepared.backbone(yield* this.check('backbone', given));
  }

  *coveringSample(t: number, given: Given<'cover'>): Steps<CoveringSample> {
    const conditions = yield* this.check('cover', given);
    return yield* this.prepared.cover(checkStrength(t), given.seed ?? freshSeed(), conditions);
  }

  *importance(given: Given<'importance'>): Steps<Importance> {
    return yield* this.prepared.importance(yield* this.check('importance', given));
  }

  *cutSets(given: Given<'cutsets'>): Steps<CutSets> {
    return yield* this.publisher().cutSets(yield* this.prepared.cutSets(given, yield* this.check('cutsets', given)));
  }

  *sequences(given: Given<'sequences'>): Steps<SequenceValue<Scalar>[]> {
    return yield* this.publisher().sequences(this.prepared.sequences(yield* this.check('sequences', given)));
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
