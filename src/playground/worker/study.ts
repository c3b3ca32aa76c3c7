import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { InputError } from '../../base/errors.js';
import { freshSeed } from '../../base/random.js';
import { spellDecimal, spellValue } from '../../formats/results/result-lines.js';
import { reportedVariables } from '../../formula/distribution.js';
import type { Value } from '../../formula/result.js';
import { isComplex } from '../../formula/weights.js';
import { Rational } from '../../numbers/rational.js';
import { vocabularyOf, type Input } from '../../tasks/input.js';
import { findMarginals } from '../../tasks/marginals.js';
import { PreparedInput } from '../../tasks/queries/prepared.js';
import type { Marginals } from '../../values/marginals.js';
import type { Answer, Figure, Model, Outline, Run, Shares, Source } from '../protocol.js';
import { loadInput } from './load.js';
import { traceRun } from './trace.js';

const SAMPLES = 5;
const SHORT_DIGITS = 7;
/** The page shows only a few digits of a probability. */
const FLOAT = { float: true };

/** One input, and the answers about it under the user's choices. */
export class Study {
  private constructor(
    readonly outline: Outline,
    private readonly prepared: PreparedInput,
    readonly context: Context,
  ) {}

  static *of(source: Source, context: Context): Steps<Study> {
    const warnings: string[] = [];
    const input = yield* loadInput(source, (message) => warnings.push(message), context.budget);
    const vocabulary = vocabularyOf(input);
    const variables: Outline['variables'][number][] = [];
    yield* context.budget.each(reportedVariables(vocabulary), 50, (variable) =>
      variables.push({ variable, name: vocabulary.names.get(variable) ?? `${variable}` }),
    );
    const outline = { isWeighted: input.weights !== undefined, variables, warnings };
    return new Study(outline, yield* PreparedInput.of(input, source.float, context), context);
  }

  *count(choices: readonly number[]): Steps<Answer<'count'>> {
    const { satisfiable, value } = yield* this.prepared.count({ assumptions: choices });
    return { satisfiable, ...(yield* this.figureOf(value)) };
  }

  /** There must be a model. */
  marginals(choices: readonly number[]): Steps<Shares> {
    return this.prepared.ask({ assumptions: choices }, sharesOf);
  }

  *sample(choices: readonly number[]): Steps<Model[]> {
    const models = yield* this.prepared.sample(SAMPLES, freshSeed(), { assumptions: choices, float: false });
    return models.map((literals) => ({ literals }));
  }

  *best(choices: readonly number[]): Steps<Model[]> {
    const [model] = yield* this.prepared.best(1, { assumptions: choices });
    return model === undefined ? [] : [{ literals: model.literals, weight: yield* this.figureOf(model.weight) }];
  }

  trace(choices: readonly number[]): Steps<Run> {
    return traceRun(this.prepared.input, choices, this.context);
  }

  private *figureOf(value: Value): Steps<Figure> {
    const { budget } = this.context;
    return { full: yield* spellValue(value, budget), short: yield* spellDecimal(value, budget, SHORT_DIGITS) };
  }
}

/** Where a weight is not positive, only the counts say what is forced or dead. */
function* sharesOf(input: Input, context: Context): Steps<Shares> {
  let isPositive = !isComplex(input);
  yield* context.budget.each(input.weights ?? [], 20, ([, weight]) => {
    isPositive &&= weight instanceof Rational && weight.numerator > 0n;
  });
  const counted = yield* findMarginals(isPositive ? input : { ...input, weights: undefined }, FLOAT, context);
  let weighed: Marginals<Value> | undefined;
  try {
    weighed = isPositive ? counted : yield* findMarginals(input, FLOAT, context);
  } catch (error) {
    // The weights add up to 0.
    if (!(error instanceof InputError)) throw error;
  }
  return {
    probabilities: counted.variables.map((_, index) => weighed?.variables[index].probability ?? NaN),
    states: counted.variables.map(({ probability }) =>
      probability === 0 ? 'dead' : probability === 1 ? 'forced' : 'open',
    ),
  };
}
