import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { gradientOf, type Gradient } from '../circuit/gradient.js';
import { reportedVariables } from '../formula/distribution.js';
import type { Value } from '../formula/result.js';
import { toQuery } from './compile.js';
import { vocabularyOf, type Input, type ReportSettings } from './input.js';

/** It always takes a circuit, since the tables drop what has the weight 0, and with it its derivative. */
export function* findGradient(
  input: Input,
  { float = false, report }: ReportSettings,
  context: Context,
): Steps<Gradient<Value>> {
  const reported = reportedVariables(vocabularyOf(input), report);
  return yield* gradientOf(yield* toQuery(input, context), reported, float, context.budget);
}
