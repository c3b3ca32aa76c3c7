import type { Budget, Pieces, Steps } from '../../base/budget.js';
import { jsonText } from '../../base/errors.js';
import type { Names } from '../../formula/names.js';
import type { Value, WeighedModel } from '../../formula/result.js';
import { Rational } from '../../numbers/rational.js';
import type { Speller } from '../names/speller.js';
import { cubeLine } from './cube-lines.js';
import { jsonModel } from './model-lists.js';
import { spellDecimal, spellValue, statusOf } from './result-lines.js';

type Model = WeighedModel<Value>;

export function* bestLines(models: readonly Model[], speller: Speller | undefined, budget: Budget): Pieces {
  budget.phase = 'writing';
  yield `s ${statusOf(models.length > 0)}\n`;
  for (const model of models) yield* modelLines(model, speller, budget);
}

export function* modelLines({ literals, weight }: Model, speller: Speller | undefined, budget: Budget): Pieces {
  yield* cubeLine(literals, speller);
  yield `c o weight ${yield* spellValue(weight, budget)}\n`;
  if (weight instanceof Rational && weight.denominator !== 1n)
    yield `c o decimal ${yield* spellDecimal(weight, budget)}\n`;
}

export function* bestJson(models: readonly Model[], names: Names, budget: Budget): Pieces {
  budget.phase = 'writing';
  yield `{"status":"${statusOf(models.length > 0)}","models":[`;
  for (const [index, model] of models.entries())
    yield `${index > 0 ? ',' : ''}${jsonText(yield* modelObject(model, names, budget))}`;
  yield ']}\n';
}

export function* modelObject({ literals, weight }: Model, names: Names, budget: Budget): Steps<object> {
  return {
    ...jsonModel(literals, names),
    weight: yield* spellValue(weight, budget),
    decimal: yield* spellDecimal(weight, budget),
  };
}
