import type { Budget, Steps } from '../formula/budget.js';
import { scientific, spellExactly } from '../formula/decimal.js';
import { log10 } from '../formula/rational.js';
import type { Result } from '../formula/result.js';
import type { Statistics } from '../formula/statistics.js';

export type ResultStyle = 'lines' | 'json' | 'quiet';

const DECIMAL_DIGITS = 15;

/** The answer as the model counting competition wants it, as one JSON object, or as the number alone. */
export function* formatResult(result: Result, style: ResultStyle, budget: Budget): Steps<string> {
  const { task, satisfiable, value, digits, statistics } = result;
  budget.phase = 'writing';
  const spelled = digits === undefined ? yield* spellExactly(value, budget) : scientific(value, digits);
  if (style === 'quiet') return `${spelled}\n`;
  const estimate = value.numerator === 0n ? undefined : Number(log10(value).toPrecision(DECIMAL_DIGITS));
  const decimal = task.includes('w') ? scientific(value, digits ?? DECIMAL_DIGITS) : undefined;
  const status = satisfiable ? 'SATISFIABLE' : 'UNSATISFIABLE';
  if (style === 'json') {
    const exact = digits === undefined;
    return `${JSON.stringify({ status, task, value: spelled, exact, decimal, log10: estimate ?? null, statistics })}\n`;
  }
  const lines = [`s ${status}`, `c s type ${task}`];
  lines.push(`c s ${value.numerator < 0n ? 'neg' : ''}log10-estimate ${estimate ?? '-inf'}`);
  if (digits !== undefined) lines.push(`c s exact double prec-sci ${spelled}`);
  else if (decimal === undefined) lines.push(`c s exact arb int ${spelled}`);
  else lines.push(`c o decimal ${decimal}`, `c s exact arb frac ${spelled}`);
  return `${lines.join('\n')}\n`;
}

export function formatStatistics(statistics: Statistics, seconds: number): string {
  const figures = Object.entries({ ...statistics, seconds: seconds.toFixed(3) });
  return figures.map(([name, figure]) => `c o ${kebabCase(name)} ${figure}\n`).join('');
}

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
