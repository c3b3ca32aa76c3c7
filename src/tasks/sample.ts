import type { Context } from '../base/context.js';
import { Random } from '../base/random.js';
import { samplesOf } from '../circuit/sample.js';
import type { Answers } from '../engines/instance.js';
import type { Cubes } from '../formula/cubes.js';
import { orderedWeights } from '../formula/ordered-weights.js';
import { answerQuestion } from '../schedule/formula.js';
import { toQuery } from './compile.js';
import { isQuery, onReported, vocabularyOf, type Input } from './input.js';

export function* drawSamples(input: Input, count: number, seed: number, context: Context): Cubes {
  yield* orderedWeights(vocabularyOf(input), 'sample', context.budget);
  const source = isQuery(input)
    ? input
    : yield* answerQuestion({ kind: 'sample', cnf: input }, (own) => toQuery(input, own), context);
  const models =
    typeof source === 'function' ? drawWith(source, count, seed) : samplesOf(source, count, seed, context.budget);
  yield* onReported(models, vocabularyOf(input));
}

function* drawWith(sampler: Answers['sample'], count: number, seed: number): Cubes {
  const random = new Random(seed);
  for (let drawn = 0; drawn < count; drawn++) yield yield* sampler(random);
}
