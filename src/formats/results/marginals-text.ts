import type { Budget, Pieces, Steps } from '../../base/budget.js';
import { jsonText } from '../../base/errors.js';
import { isExact, type Value } from '../../formula/result.js';
import { round, scientific } from '../../numbers/decimal.js';
import { multiply } from '../../numbers/long.js';
import type { Fraction } from '../../numbers/rational.js';
import type { Marginal, Marginals } from '../../values/marginals.js';
import type { Speller } from '../names/speller.js';
import { spellValue } from './result-lines.js';

export type MarginalsFormat = 'table' | 'csv' | 'json';
export const MARGINALS_FORMATS: readonly MarginalsFormat[] = ['table', 'csv', 'json'];

/** The table shows so many decimal places, or for a probability below `RARE` so many significant digits. */
const DIGITS = 6;
const RARE = 1e-4;

export function* marginalsLines(
  { total, variables }: Marginals<Value>,
  format: MarginalsFormat,
  weighted: boolean,
  speller: Speller,
  budget: Budget,
): Pieces {
  budget.phase = 'writing';
  if (format === 'json') return yield* marginalsJson({ total, variables }, budget);
  const measure = weighted ? 'weight' : 'count';
  if (format === 'csv') {
    yield `variable,name,${measure},probability\n`;
    for (const { variable, name, value, probability } of variables) {
      yield `${variable},${name === undefined ? '' : speller.csvCell(name)},${yield* spellValue(value, budget)},${Number.isNaN(probability) ? '' : probability}\n`;
    }
    return;
  }
  const nameOf = ({ name }: Marginal<Value>): string => (name === undefined ? '' : speller.cell(name));
  const nameWidth = variables.reduce((width, marginal) => Math.max(width, nameOf(marginal).length), 0);
  const row = (variable: string, name: string, probability: string, value: string): string =>
    `${variable.padStart(8)}  ${nameWidth === 0 ? '' : `${name.padEnd(Math.max(4, nameWidth))}  `}${probability.padEnd(11)}  ${value}\n`;
  yield row('variable', 'name', 'probability', measure);
  for (const marginal of variables) {
    yield row(
      `${marginal.variable}`,
      nameOf(marginal),
      yield* probabilityText(marginal, total, budget),
      yield* spellValue(marginal.value, budget),
    );
  }
  yield row('total', '', '', yield* spellValue(total, budget));
}

export function* marginalsJson({ total, variables }: Marginals<Value>, budget: Budget): Pieces {
  yield `{"total":"${yield* spellValue(total, budget)}","variables":[`;
  for (const [index, marginal] of variables.entries()) {
    const value = yield* spellValue(marginal.value, budget);
    yield `${index > 0 ? ',' : ''}${jsonText({ ...marginal, value })}`;
  }
  yield ']}\n';
}

/** Only what is certain or impossible shows as 1 or 0. */
export function* probabilityText(
  { value, probability }: Pick<Marginal<Value>, 'value' | 'probability'>,
  total: Value,
  budget: Budget,
): Steps<string> {
  if ('real' in value || 'real' in total) return '-';
  if (probability === 0 || probability === 1) return `${probability}`;
  if (Math.abs(probability) >= RARE) {
    const text = probability.toFixed(DIGITS);
    return text === '1.000000' && probability < 1 ? '>0.999999' : text;
  }
  // The probability may lie below the range of doubles, so its digits come from the values.
  const [[top, topTens], [bottom, bottomTens]] = [value, total].map((own): [Fraction, number] =>
    isExact(own) ? [own, 0] : [{ numerator: own.significand, denominator: 1n }, own.exponent],
  );
  const sign = bottom.numerator < 0n ? -1n : 1n;
  const numerator = yield* multiply(sign * top.numerator, bottom.denominator, budget);
  const denominator = yield* multiply(top.denominator, sign * bottom.numerator, budget);
  const rounded = yield* round({ numerator, denominator }, DIGITS, budget);
  return scientific({ ...rounded, exponent: rounded.exponent + topTens - bottomTens });
}
