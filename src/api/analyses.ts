// The library's functions for what comes after a count. `prepare` has each as a method too, also asynchronously.
import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { drive } from '../base/drive.js';
import { freshSeed } from '../base/random.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Backbone, CoveringSample, CutSets, Explanation, Importance, SequenceValue } from '../formula/analyses.js';
import type { Formula } from '../formula/formula.js';
import { backboneOf } from '../tasks/backbone.js';
import { coverCombinations } from '../tasks/covering/cover.js';
import { findCutSets, type CutSetSettings } from '../tasks/cut-sets.js';
import { explainInput, namingConflict } from '../tasks/explain.js';
import { findImportance } from '../tasks/importance.js';
import type { Input, ReportSettings } from '../tasks/input.js';
import { valuesOfSequences } from '../tasks/sequences.js';
import {
  checkInput,
  checkModels,
  checkReport,
  checkStrength,
  checkWeighted,
  contextFor,
  valuesFor,
  warnerOf,
  type FloatOption,
  type OptionName,
  type Options,
  type ReportOption,
  type SampleOptions,
  type WeightedOptions,
} from './options.js';
import { Publisher } from './publish.js';

type Given = Formula<string> | Circuit;

/** Why there is no model under the assumptions. The constraints have their places if the input was read with `origins`. */
export function explain(input: Given, options: Options = {}): Explanation {
  return answer(input, options, [], checkAnyModels, (checked, _, context) => explainInput(checked, context));
}

/** The variables that have the same value in all models. It needs no count. */
export function backbone(input: Given, options: Options & ReportOption = {}): Backbone {
  return answer(input, options, ['report'], checkAnyModels, backboneOf);
}

/** Few models that together have every possible combination of t literals, for t from 1 to 3. */
export function coveringSample(
  input: Given,
  t: number,
  options: Options & Pick<SampleOptions, 'report' | 'seed'> = {},
): CoveringSample {
  return answer(input, options, ['report', 'seed'], checkModels, (checked, settings, context) =>
    coverCombinations(checked, checkStrength(t), { ...settings, seed: options.seed ?? freshSeed() }, context),
  );
}

/** How much the top event of a fault tree owes to each basic event. */
export function importance(input: Given, options: WeightedOptions & ReportOption = {}): Importance {
  return answer(input, options, ['weights', 'report'], checkInput, findImportance);
}

/** The minimal cut sets of a fault tree. With `limit: 0` they are only counted. */
export function cutSets(input: Given, options: WeightedOptions & CutSetSettings = {}): CutSets {
  return answer(
    input,
    options,
    ['weights', 'limit', 'maxOrder', 'cutoff'],
    checkWeighted,
    function* (checked, _, context) {
      return yield* new Publisher((value) => value, context.budget).cutSets(
        yield* findCutSets(checked, options, context),
      );
    },
  );
}

/** The value of each sequence of an event tree, which has been read with the option `sequences`. */
export function sequences(input: Formula<string>, options: WeightedOptions & FloatOption = {}): SequenceValue[] {
  return answer(input, options, ['weights', 'float'], checkInput, (checked, settings, context) => {
    const publisher = new Publisher(valuesFor(checked, {}), context.budget);
    return publisher.sequences(valuesOfSequences(checked, settings, context)) as Steps<SequenceValue[]>;
  });
}

const checkAnyModels: typeof checkModels = (input, options, budget) => checkModels(input, options, budget, true);

function answer<R>(
  input: Given,
  options: WeightedOptions & FloatOption & ReportOption,
  names: readonly OptionName[],
  check: typeof checkInput,
  task: (input: Input, settings: ReportSettings, context: Context) => Steps<R>,
): R {
  const context = contextFor(options, names);
  const { budget } = context;
  const checked = drive(check(input, options, budget), budget);
  const settings = drive(checkReport(checked, options, warnerOf(options), budget), budget);
  return drive(namingConflict(task(checked, settings, context), checked, context), budget);
}
