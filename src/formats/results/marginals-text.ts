import type { Budget, Pieces, Steps } from '../../base/budget.js';
import { jsonText } from '../../base/errors.js';
import type { Marginal, Marginals } from '../../circuit/marginals.js';
import { Complex, type Scalar } from '../../numbers/complex.js';
import { round, scientific } from '../../numbers/decimal.js';
import { multiply } from '../../numbers/long.js';
import { spellScalar } from '../../numbers/scalar-text.js';
import type { Speller } from '../names/speller.js';

export type MarginalsFormat = 'table' | 'csv' | 'json';
export const MARGINALS_FORMATS: readonly MarginalsFormat[] = ['table', 'csv', 'json'];

/** The table shows so many decimal places, or for a probability below `RARE` so many significant digits. */
const DIGITS = 6;
const RARE = 1e-4;

export function* marginalsLines(
  { total, variables }: Marginals<Scalar>,
  format: MarginalsFormat,
  weighted: boolean,
  speller: Speller,
  budget: Budget,
): Pieces {
  budget.phase = 'writing';
  if (format === 'json') {
    yield `{"total":"${yield* spellScalar(total, budget)}","variables":[`;
    for (const [index, marginal] of variables.entries()) {
      const value = yield* spellScalar(marginal.value, budget);
      yield `${index > 0 ? ',' : ''}${jsonText({ ...marginal, value })}`;
    }
    yield ']}\n';
    return;
  }
  const measure = weighted ? 'weight' : 'count';
  if (format === 'csv') {
    yield `variable,name,${measure},probability\n`;
    for (const { variable, name, value, probability } of variables) {
      yield `${variable},${name === undefined ? '' : speller.csvCell(name)},${yield* spellScalar(value, budget)},${Number.isNaN(probability) ? '' : probability}\n`;
    }
    return;
  }
  const nameOf = ({ name }: Marginal<Scalar>): string => (name === undefined ? '' : speller.cell(name));
  const nameWidth = variables.reduce((width, marginal) => Math.max(width, nameOf(marginal).length), 0);
  const row = (variable: string, name: string, probability: string, value: string): string =>
    `${variable.padStart(8)}  ${nameWidth === 0 ? '' : `${name.padEnd(Math.max(4, nameWidth))}  `}${probability.padEnd(11)}  ${value}\n`;
  yield row('variable', 'name', 'probability', measure);
  for (const marginal of variables) {
    yield row(
      `${marginal.variable}`,
      nameOf(marginal),
      yield* probabilityText(marginal, total, budget),
      yield* spellScalar(marginal.value, budget),
    );
  }
  yield row('total', '', '', yield* spellScalar(total, budget));
}

/** Only what is certain or impossible shows as 1 or 0. */
function* probabilityText({ value, probability }: Marginal<Scalar>, total: Scalar, budget: Budget): Steps<string> {
  if (value instanceof Complex || total instanceof Complex) return '-';
  if (probability === 0 || probability === 1) return `${probability}`;
  if (Math.abs(probability) >= RARE) {
    const text = probability.toFixed(DIGITS);
    return text === '1.000000' && probability < 1 ? '>0.999999' : text;
  }
  // The probability may lie below the range of doubles, so its digits come from the exact values.
  const sign = total.numerator < 0n ? -1n : 1n;
  const numerator = yield* multiply(sign * value.numerator, total.denominator, budget);
  const denominator = yield* multiply(value.denominator, sign * total.numerator, budget);
  return scientific(yield* round({ numerator, denominator }, DIGITS, budget));
}
