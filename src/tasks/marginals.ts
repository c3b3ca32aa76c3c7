import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { COUNTING_ENGINES } from '../base/techniques.js';
import { marginalsOf } from '../circuit/marginals.js';
import { reportedVariables } from '../formula/distribution.js';
import type { Value } from '../formula/result.js';
import { isComplex } from '../formula/weights.js';
import { answerQuestion } from '../schedule/formula.js';
import type { Workers } from '../schedule/rounds.js';
import type { Marginals } from '../values/marginals.js';
import { toQuery } from './compile.js';
import { marginalsAtOnceOrByCones } from './cone-marginals.js';
import { isQuery, vocabularyOf, type Input, type ReportSettings } from './input.js';

export function findMarginals(
  input: Input,
  { float = false, report, workers }: ReportSettings & { readonly workers?: Workers },
  context: Context,
): Steps<Marginals<Value>> {
  const reported = reportedVariables(vocabularyOf(input), report);
  function* onCircuit(own: Context): Steps<Marginals<Value>> {
    return yield* marginalsOf(yield* toQuery(input, own), reported, float, own.budget);
  }
  if (isQuery(input)) return onCircuit(context);
  const { tape, engine } = context.techniques;
  const isRecorded = tape && !isComplex(input) && !COUNTING_ENGINES.some((own) => own === engine);
  return answerQuestion(
    { kind: 'marginals', cnf: input, float, reported },
    (own) => (isRecorded ? marginalsAtOnceOrByCones(input, reported, { float, workers }, own) : onCircuit(own)),
    context,
  );
}
