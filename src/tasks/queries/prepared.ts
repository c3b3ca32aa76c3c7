import { gather, type Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { evaluatorOf, type Evaluator } from '../../circuit/evaluator.js';
import type { Gradient } from '../../circuit/gradient.js';
import type { Backbone, CoveringSample, Explanation, Importance, SequenceValue } from '../../formula/analyses.js';
import { replaceWeights } from '../../formula/distribution.js';
import { asRounded, type Answer, type Value, type WeighedModel } from '../../formula/result.js';
import { weightMap, type Weights } from '../../formula/weights.js';
import type { Joint } from '../../values/joint.js';
import type { Marginals } from '../../values/marginals.js';
import { backboneOf } from '../backbone.js';
import { toQuery } from '../compile.js';
import { countInput } from '../count.js';
import { coverCombinations } from '../covering/cover.js';
import { findCutSets, type CutSetSettings, type CutSetStream } from '../cut-sets.js';
import { refuseTables } from '../events.js';
import { explainInput, withConflict } from '../explain.js';
import { findGradient } from '../gradient.js';
import { findImportance } from '../importance.js';
import { assuming, vocabularyOf, type Input, type ReportSettings } from '../input.js';
import { findJoint } from '../joint.js';
import { findMarginals } from '../marginals.js';
import { findHeaviest, type MaximumSettings } from '../maximize/maximize.js';
import { drawSamples } from '../sample.js';
import { valuesOfSequences } from '../sequences.js';
import type { Assumptions, Task } from './answerer.js';
import { openOracle, type AnyOracle } from './oracle.js';

/** What may change from question to question. */
export interface Conditions extends ReportSettings, MaximumSettings {
  readonly assumptions: Assumptions;
  /** In place of the input's own, as `replaceWeights` has it. */
  readonly weights?: Weights;
  /** For the best models, in place of the input's own list. */
  readonly maximize?: readonly number[];
}

/** One input that is asked many questions, each of which builds on the work of those before it. */
export class PreparedInput {
  private constructor(
    readonly input: Input,
    private readonly oracle: AnyOracle,
    /** For the questions that do not say. */
    private readonly float: boolean,
    readonly context: Context,
  ) {}

  static *of(input: Input, float: boolean, context: Context): Steps<PreparedInput> {
    return new PreparedInput(input, yield* openOracle(input, float, context), float, context);
  }

  *count(conditions: Conditions): Steps<Answer> {
    const { assumptions, weights, float } = this.completed(conditions);
    if (weights === undefined && float === this.float) return yield* this.oracle.answer(assumptions);
    const answer = yield* this.ask(conditions, (input, context) => countInput(input, { float }, context));
    if (!float || !answer.task.includes('w')) return answer;
    return { ...answer, value: yield* asRounded(answer.value, this.context.budget) };
  }

  marginals(conditions: Conditions): Steps<Marginals<Value>> {
    const steps = this.ask(conditions, (input, context) => findMarginals(input, this.completed(conditions), context));
    return this.needingModel(steps, conditions);
  }

  joint(variables: readonly number[], conditions: Conditions): Steps<Joint<Value>> {
    const count = (cube: Assumptions, float: boolean): Steps<Answer> =>
      this.count({ ...conditions, assumptions: conditions.assumptions.concat(cube), float });
    const steps = findJoint(this.input, variables, this.completed(conditions).float, count, this.context.budget);
    return this.needingModel(steps, conditions);
  }

  gradient(conditions: Conditions): Steps<Gradient<Value>> {
    return this.ask(conditions, (input, context) => findGradient(input, this.completed(conditions), context));
  }

  *evaluator(log: boolean, conditions: Conditions): Steps<Evaluator> {
    return yield* evaluatorOf(yield* this.ask(conditions, toQuery), log, this.context.budget);
  }

  sample(count: number, seed: number, conditions: Conditions): Steps<number[][]> {
    const settings = { ...this.completed(conditions), seed };
    const steps = this.ask(conditions, (input, context) =>
      gather(drawSamples(input, count, settings, context), context.budget),
    );
    return this.needingModel(steps, conditions);
  }

  best(most: number, conditions: Conditions): Steps<WeighedModel<Value>[]> {
    const settings = {
      ...this.completed(conditions),
      maximize: conditions.maximize ?? vocabularyOf(this.input).maximize,
    };
    return this.ask(settings, (input, context) => findHeaviest(input, most, settings, context));
  }

  explain({ assumptions }: Conditions): Steps<Explanation> {
    return explainInput(assuming(this.input, assumptions), this.context);
  }

  backbone(conditions: Conditions): Steps<Backbone> {
    return backboneOf(assuming(this.input, conditions.assumptions), conditions, this.context);
  }

  cover(t: number, seed: number, conditions: Conditions): Steps<CoveringSample> {
    const input = assuming(this.input, conditions.assumptions);
    return this.needingModel(coverCombinations(input, t, { ...conditions, seed }, this.context), conditions);
  }

  importance(conditions: Conditions): Steps<Importance> {
    refuseTables(this.input, 'importance measures');
    return this.needingModel(
      this.ask(conditions, (input, context) => findImportance(input, conditions, context)),
      conditions,
    );
  }

  *cutSets(settings: CutSetSettings, conditions: Conditions): Steps<CutSetStream> {
    return yield* findCutSets(yield* this.under(conditions), settings, this.context);
  }

  *sequences(conditions: Conditions): Generator<SequenceValue<Value> | void, void, void> {
    yield* valuesOfSequences(yield* this.under(conditions), this.completed(conditions), this.context);
  }

  /** Runs a task on the circuit or on the formula, whichever answers first. */
  *ask<R>({ assumptions, weights: given, maximize }: Conditions, task: Task<R>): Steps<R> {
    if (given === undefined) return yield* this.oracle.ask(assumptions, task, maximize);
    const vocabulary = vocabularyOf(this.input);
    const weights = yield* replaceWeights(vocabulary, given, this.context.budget);
    return yield* this.oracle.ask(
      assumptions,
      function* (input, context) {
        if (vocabularyOf(input).variables === vocabulary.variables) return yield* task({ ...input, weights }, context);
        // The circuit of a network has further variables, whose weights are the entries of the tables.
        const all = weightMap(weights.isComplex, weights);
        yield* context.budget.each(input.weights ?? [], 50, ([literal, weight]) => {
          if (Math.abs(literal) > vocabulary.variables) all.set(literal, weight);
        });
        return yield* task({ ...input, weights: all }, context);
      },
      maximize,
    );
  }

  /** For the questions that a kept circuit is of no use to. */
  private *under({ assumptions, weights }: Conditions): Steps<Input> {
    const input = assuming(this.input, assumptions);
    return weights
      ? { ...input, weights: yield* replaceWeights(vocabularyOf(input), weights, this.context.budget) }
      : input;
  }

  private *needingModel<R>(steps: Steps<R>, { assumptions }: Conditions): Steps<R> {
    try {
      return yield* steps;
    } catch (error) {
      throw yield* withConflict(error, assuming(this.input, assumptions), this.context);
    }
  }

  private completed(conditions: Conditions): Conditions & { readonly float: boolean } {
    return { ...conditions, float: conditions.float ?? this.float };
  }
}
