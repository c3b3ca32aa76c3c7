import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { marginalsOf } from '../circuit/marginals.js';
import { reportedVariables } from '../formula/distribution.js';
import type { Value } from '../formula/result.js';
import { answerQuestion } from '../schedule/formula.js';
import type { Marginals } from '../values/marginals.js';
import { toQuery } from './compile.js';
import { isQuery, vocabularyOf, type Input, type ReportSettings } from './input.js';

export function findMarginals(
  input: Input,
  { float = false, report }: ReportSettings,
  context: Context,
): Steps<Marginals<Value>> {
  const reported = reportedVariables(vocabularyOf(input), report);
  function* onCircuit(own: Context): Steps<Marginals<Value>> {
    return yield* marginalsOf(yield* toQuery(input, own), reported, float, own.budget);
  }
  if (isQuery(input)) return onCircuit(context);
  return answerQuestion({ kind: 'marginals', cnf: input, float, reported }, onCircuit, context);
}
