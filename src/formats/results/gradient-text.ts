import type { Budget, Pieces } from '../../base/budget.js';
import { jsonText } from '../../base/errors.js';
import type { Gradient } from '../../circuit/gradient.js';
import type { Value } from '../../formula/result.js';
import { spellValue } from './result-lines.js';

export function* gradientJson({ total, variables }: Gradient<Value>, budget: Budget): Pieces {
  budget.phase = 'writing';
  yield `{"total":"${yield* spellValue(total, budget)}","variables":[`;
  for (const [index, own] of variables.entries()) {
    const [positive, negative] = [yield* spellValue(own.positive, budget), yield* spellValue(own.negative, budget)];
    yield `${index > 0 ? ',' : ''}${jsonText({ ...own, positive, negative })}`;
  }
  yield ']}\n';
}
