import type { Context } from '../base/context.js';
import { InputError } from '../base/errors.js';
import type { SequenceValue } from '../formula/analyses.js';
import { refuseReported } from '../formula/distribution.js';
import { withUnits } from '../formula/formula.js';
import type { Value } from '../formula/result.js';
import { times } from '../numbers/rational.js';
import { countCnf, type CountSettings } from './count.js';
import { isQuery, type Input } from './input.js';

/** Each is a count of its own, and comes as soon as that is done. */
export function* valuesOfSequences(
  input: Input,
  settings: Pick<CountSettings, 'float'>,
  context: Context,
): Generator<SequenceValue<Value> | void, void, void> {
  if (isQuery(input) || input.sequences === undefined)
    throw new InputError('the input has no sequences: read an event tree with the option "sequences"');
  refuseReported(input);
  for (const { name, literal, factor } of input.sequences) {
    const multiplier = yield* times(input.multiplier, factor, context.budget);
    yield { name, value: (yield* countCnf(withUnits({ ...input, multiplier }, [literal]), settings, context)).value };
  }
}
