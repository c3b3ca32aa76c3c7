import type { Budget, Pieces } from '../../base/budget.js';
import { jsonText } from '../../base/errors.js';
import type { Names } from '../../formula/names.js';
import type { WeighedModel } from '../../formula/result.js';
import type { Speller } from '../names/speller.js';
import { cubeLine } from './cube-lines.js';
import { jsonModel } from './model-lists.js';
import { spellDecimal, spellValue, statusOf } from './result-lines.js';

export function* bestLines(models: readonly WeighedModel[], speller: Speller | undefined, budget: Budget): Pieces {
  budget.phase = 'writing';
  yield `s ${statusOf(models.length > 0)}\n`;
  for (const { literals, weight } of models) {
    yield* cubeLine(literals, speller);
    yield `c o weight ${yield* spellValue(weight, budget)}\n`;
    if (weight.denominator !== 1n) yield `c o decimal ${yield* spellDecimal(weight, budget)}\n`;
  }
}

export function* bestJson(models: readonly WeighedModel[], names: Names, budget: Budget): Pieces {
  budget.phase = 'writing';
  yield `{"status":"${statusOf(models.length > 0)}","models":[`;
  for (const [index, { literals, weight }] of models.entries()) {
    const model = {
      ...jsonModel(literals, names),
      weight: yield* spellValue(weight, budget),
      decimal: yield* spellDecimal(weight, budget),
    };
    yield `${index > 0 ? ',' : ''}${jsonText(model)}`;
  }
  yield ']}\n';
}
