import type { Budget, Pieces } from '../../base/budget.js';
import { printable } from '../../base/errors.js';
import type { Marginal, Marginals } from '../../circuit/marginals.js';
import { Complex, equalScalars, type Scalar } from '../../numbers/complex.js';
import { spellScalar } from '../../numbers/scalar-text.js';
import { csvText } from '../text/table.js';

export type MarginalsFormat = 'table' | 'csv' | 'json';
export const MARGINALS_FORMATS: readonly MarginalsFormat[] = ['table', 'csv', 'json'];

export function* marginalsLines(
  { total, variables }: Marginals<Scalar>,
  format: MarginalsFormat,
  weighted: boolean,
  budget: Budget,
): Pieces {
  budget.phase = 'writing';
  if (format === 'json') {
    yield `{"total":"${yield* spellScalar(total, budget)}","variables":[`;
    for (const [index, marginal] of variables.entries()) {
      const value = yield* spellScalar(marginal.value, budget);
      yield `${index > 0 ? ',' : ''}${JSON.stringify({ ...marginal, value })}`;
    }
    yield ']}\n';
    return;
  }
  const measure = weighted ? 'weight' : 'count';
  if (format === 'csv') {
    yield `variable,name,${measure},probability\n`;
    for (const { variable, name = '', value, probability } of variables) {
      yield `${variable},${csvText(name)},${yield* spellScalar(value, budget)},${Number.isNaN(probability) ? '' : probability}\n`;
    }
    return;
  }
  const nameOf = ({ name = '' }: Marginal<Scalar>): string => printable(name);
  const nameWidth = variables.reduce((width, marginal) => Math.max(width, nameOf(marginal).length), 0);
  const row = (variable: string, name: string, probability: string, value: string): string =>
    `${variable.padStart(8)}  ${nameWidth === 0 ? '' : `${name.padEnd(Math.max(4, nameWidth))}  `}${probability.padEnd(11)}  ${value}\n`;
  yield row('variable', 'name', 'probability', measure);
  for (const marginal of variables) {
    yield row(
      `${marginal.variable}`,
      nameOf(marginal),
      probabilityText(marginal, total),
      yield* spellScalar(marginal.value, budget),
    );
  }
  yield row('total', '', '', yield* spellScalar(total, budget));
}

/** Only what is certain or impossible shows as 1 or 0. */
function probabilityText({ value, probability }: Marginal<Scalar>, total: Scalar): string {
  if (value instanceof Complex) return '-';
  if (value.numerator === 0n) return '0';
  if (equalScalars(value, total)) return '1';
  const text = probability.toFixed(6);
  if (text === '1.000000' && probability <= 1) return '>0.999999';
  return text === '0.000000' ? '<0.000001' : text;
}
