import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { Random } from '../base/random.js';
import { samplerOf } from '../circuit/sample.js';
import type { Cubes, Sampler } from '../formula/cubes.js';
import { orderedWeights } from '../formula/ordered-weights.js';
import { answerQuestion } from '../schedule/formula.js';
import { toQuery } from './compile.js';
import { isQuery, onReported, vocabularyOf, type Input, type ReportSettings } from './input.js';

export interface SampleSettings extends ReportSettings {
  readonly seed: number;
}

/** Independent models, each as likely as its share of the total. */
export function drawSamples(input: Input, count: number, settings: SampleSettings, context: Context): Cubes {
  return onReported(drawModels(input, count, settings, context), vocabularyOf(input), settings.report);
}

function* drawModels(input: Input, count: number, { seed, float = false }: SampleSettings, context: Context): Cubes {
  const { budget } = context;
  function* onCircuit(own: Context): Steps<Sampler> {
    return yield* samplerOf(yield* toQuery(input, own), float, budget);
  }
  yield* orderedWeights(vocabularyOf(input), 'sample', budget);
  const draw = yield* isQuery(input)
    ? onCircuit(context)
    : answerQuestion({ kind: 'sample', cnf: input, float }, onCircuit, context);
  const random = new Random(seed);
  for (let drawn = 0; drawn < count; drawn++) {
    yield yield* draw(random);
    if (budget.spend(10)) yield;
  }
}
