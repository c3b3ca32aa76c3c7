import type { Budget, Steps } from '../../base/budget.js';
import type { Statistics } from '../../base/statistics.js';
import type { Answer } from '../../formula/result.js';
import { certainLog10, round, scientific } from '../../numbers/decimal.js';
import { spellRational } from '../../numbers/digits.js';
import { log10, Rational } from '../../numbers/rational.js';

export type ResultStyle = 'lines' | 'json' | 'quiet';

const DECIMAL_DIGITS = 15;

/** The answer as the model counting competition wants it, as one JSON object, or as the number alone. */
export function* formatResult(answer: Answer, style: ResultStyle, budget: Budget): Steps<string> {
  const { task, satisfiable, value, statistics } = answer;
  budget.phase = 'writing';
  const exact = value instanceof Rational;
  const spelled = exact ? yield* spellRational(value, budget) : scientific(value);
  if (style === 'quiet') return `${spelled}\n`;
  const top = exact ? value.numerator : value.significand;
  let estimate: number | undefined;
  if (top !== 0n)
    estimate = exact ? Number(log10(value).toPrecision(DECIMAL_DIGITS)) : certainLog10(value, DECIMAL_DIGITS);
  const decimal = task.includes('w')
    ? scientific(exact ? yield* round(value, DECIMAL_DIGITS, budget) : value)
    : undefined;
  const status = satisfiable ? 'SATISFIABLE' : 'UNSATISFIABLE';
  if (style === 'json') {
    return `${JSON.stringify({ status, task, value: spelled, exact, decimal, log10: estimate ?? null, statistics })}\n`;
  }
  const lines = [`s ${status}`, `c s type ${task}`];
  lines.push(`c s ${top < 0n ? 'neg' : ''}log10-estimate ${estimate ?? '-inf'}`);
  if (!exact) lines.push(`c s exact double prec-sci ${spelled}`);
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
