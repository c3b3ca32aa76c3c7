// What each question to a prepared input may be given, in the library and in `chronocount ask` alike.
import type { Steps } from '../base/budget.js';
import type { Warn } from '../base/errors.js';
import { ownScope } from '../formula/distribution.js';
import { checkAssumptions, checkVariables, checkWeights } from '../formula/formula.js';
import type { CutSetSettings } from '../tasks/cut-sets.js';
import { vocabularyOf } from '../tasks/input.js';
import type { Conditions, PreparedInput } from '../tasks/queries/prepared.js';
import { checkOptions, checkReport, type BestOptions, type OptionName, type SampleOptions } from './options.js';

export const QUESTION_OPTIONS = {
  count: ['assume', 'weights', 'float'],
  marginals: ['assume', 'weights', 'float', 'report'],
  joint: ['assume', 'weights', 'float'],
  gradient: ['assume', 'weights', 'float', 'report'],
  evaluator: ['assume', 'weights', 'log'],
  sample: ['assume', 'weights', 'float', 'report', 'seed'],
  best: ['assume', 'weights', 'float', 'maximize', 'onImprove'],
  explain: ['assume'],
  backbone: ['assume', 'report'],
  cover: ['assume', 'report', 'seed'],
  importance: ['assume', 'weights', 'report'],
  cutsets: ['assume', 'weights', 'limit', 'maxOrder', 'cutoff'],
  sequences: ['assume', 'weights', 'float'],
} as const satisfies Record<string, readonly OptionName[]>;

export type QuestionName = keyof typeof QUESTION_OPTIONS;

export interface QuestionOptions extends SampleOptions, BestOptions, CutSetSettings {
  /** Makes an evaluator take and give natural logarithms, which cannot underflow. */
  readonly log?: boolean;
}

export function* checkConditions(
  options: QuestionOptions,
  names: readonly OptionName[],
  { input, context: { budget } }: PreparedInput,
  warn: Warn,
): Steps<Conditions> {
  checkOptions(options, names);
  const scope = ownScope(vocabularyOf(input));
  return {
    assumptions: yield* checkAssumptions(options.assume, scope, warn, budget),
    weights: options.weights === undefined ? undefined : yield* checkWeights(options.weights, scope, warn, budget),
    maximize: options.maximize && (yield* checkVariables(options.maximize, 'maximize', scope, warn, budget)),
    ...(yield* checkReport(input, options, warn, budget)),
  };
}

/** Those of a joint table. */
export function checkColumns(variables: unknown, { input, context }: PreparedInput, warn: Warn): Steps<number[]> {
  return checkVariables(variables, 'variables', ownScope(vocabularyOf(input)), warn, context.budget);
}
