import type { Budget, Steps } from '../../base/budget.js';
import type { Estimate } from '../../formula/estimate.js';
import type { Value } from '../../formula/result.js';
import { boundLines, spellLog10 } from './known-lines.js';
import { formatResult } from './result-lines.js';

export type EstimateStyle = 'lines' | 'json' | 'quiet';

const DIGITS = 4;

/** A count has the lines and keys of any other count, and then those of an estimate. */
export function* formatEstimate(estimate: Estimate<Value>, style: EstimateStyle, budget: Budget): Steps<string> {
  const { value, task, hasModel, statistics, ...rest } = estimate;
  if (value === undefined) return formatRough(estimate, style);
  const text = yield* formatResult({ task, satisfiable: hasModel, value, statistics }, style, budget);
  if (style === 'json')
    return `${text.slice(0, -2)},${JSON.stringify({ ...rest, log10: undefined, hasModel }).slice(1)}\n`;
  return style === 'quiet' ? text : `${text}c o guarantee exact\n`;
}

/** For an answer that is not the count. */
export function formatRough(estimate: Estimate<Value>, style: EstimateStyle): string {
  const { task, guarantee, log10, log10Interval, epsilon, delta, statistics, ...rest } = estimate;
  const decimal = spellPower(log10);
  if (style === 'quiet') return `${decimal}\n`;
  if (style === 'json') {
    const promise = { guarantee, epsilon, delta, log10Interval };
    return `${JSON.stringify({ status: 'SATISFIABLE', task, decimal, log10, ...promise, ...rest, statistics })}\n`;
  }
  const [lower, upper] = log10Interval;
  const lines = [
    's SATISFIABLE',
    `c s type ${task}`,
    `c s log10-estimate ${log10 === null ? '-inf' : spellLog10(log10)}`,
    `c s approx double prec-sci ${decimal}`,
    `c o guarantee ${guarantee}`,
    ...(epsilon === undefined ? [] : [`c o epsilon ${epsilon}`, `c o delta ${delta}`]),
    `c o log10-interval ${lower === null ? '-inf' : spellLog10(lower, Math.floor)} ${upper === null ? 'inf' : spellLog10(upper, Math.ceil)}`,
  ];
  return `${lines.join('\n')}\n${boundLines(estimate)}`;
}

/** The number whose logarithm this is, in scientific notation. Null stands for 0. */
export function spellPower(log10: number | null, digits = DIGITS): string {
  if (log10 === null) return '0';
  const [mantissa, carry] = (10 ** (log10 - Math.floor(log10))).toExponential(digits - 1).split('e');
  const exponent = Math.floor(log10) + Number(carry);
  return `${mantissa}e${exponent < 0 ? '' : '+'}${exponent}`;
}
