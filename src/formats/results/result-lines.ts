import type { Budget, Steps } from '../../base/budget.js';
import type { Statistics } from '../../base/statistics.js';
import { COMPLEX_TASK } from '../../formula/formula.js';
import { isExact, type Answer, type Value } from '../../formula/result.js';
import { joinParts } from '../../numbers/complex.js';
import { certainLog10, round, scientific, type Rounded } from '../../numbers/decimal.js';
import { spellRational } from '../../numbers/digits.js';
import { log10, Rational } from '../../numbers/rational.js';

export type ResultStyle = 'lines' | 'line' | 'json' | 'quiet';

const DECIMAL_DIGITS = 15;

/** The answer as the model counting competition wants it, on one line, as one JSON object, or as the number alone. */
export function* formatResult(
  answer: Omit<Answer, 'statistics'> & Partial<Answer>,
  style: ResultStyle,
  budget: Budget,
): Steps<string> {
  const { satisfiable, value, statistics } = answer;
  budget.phase = 'writing';
  const [exact, status] = [isExact(value), statusOf(satisfiable)];
  const spelled = yield* spellValue(value, budget);
  if (style === 'quiet') return `${spelled}\n`;
  if (style === 'line') return `s ${status} ${spelled}\n`;
  const parts = partsOf(value);
  const task = parts.length > 1 ? COMPLEX_TASK : answer.task;
  const decimal = answer.task.includes('w') ? yield* spellDecimal(value, budget) : undefined;
  const estimates = parts.map(estimateOf);
  if (style === 'json') {
    const [real, imaginary] = estimates.map((estimate) => estimate ?? null);
    const logarithms = parts.length > 1 ? { log10Real: real, log10Imaginary: imaginary } : { log10: real };
    return `${JSON.stringify({ status, task, value: spelled, exact, decimal, ...logarithms, statistics })}\n`;
  }
  const lines = [`s ${status}`, `c s type ${task}`];
  for (const [index, suffix] of (parts.length > 1 ? ['-real', '-imag'] : ['']).entries())
    lines.push(`c s ${topOf(parts[index]) < 0n ? 'neg' : ''}log10-estimate${suffix} ${estimates[index] ?? '-inf'}`);
  if (!exact) lines.push(`c s exact double prec-sci ${spelled}`);
  else if (decimal === undefined) lines.push(`c s exact arb int ${spelled}`);
  else lines.push(`c o decimal ${decimal}`, `c s exact arb frac ${spelled}`);
  return `${lines.join('\n')}\n`;
}

export function statusOf(satisfiable: boolean): string {
  return satisfiable ? 'SATISFIABLE' : 'UNSATISFIABLE';
}

/** With all the digits that it has. */
export function spellValue(value: Value, budget: Budget): Steps<string> {
  return spellParts(value, (part) => spellRational(part, budget));
}

export function spellDecimal(value: Value, budget: Budget, digits = DECIMAL_DIGITS): Steps<string> {
  return spellParts(value, function* (part) {
    return scientific(yield* round(part, digits, budget));
  });
}

function* spellParts(value: Value, spellExact: (part: Rational) => Steps<string>): Steps<string> {
  const texts: string[] = [];
  for (const part of partsOf(value)) texts.push(part instanceof Rational ? yield* spellExact(part) : scientific(part));
  return texts.length > 1 ? joinParts(texts[0], texts[1]) : texts[0];
}

function partsOf(value: Value): (Rational | Rounded)[] {
  return 'real' in value ? [value.real, value.imaginary] : [value];
}

function topOf(part: Rational | Rounded): bigint {
  return part instanceof Rational ? part.numerator : part.significand;
}

/** The logarithm of the absolute value, unless that is 0. */
function estimateOf(part: Rational | Rounded): number | undefined {
  if (topOf(part) === 0n) return undefined;
  return part instanceof Rational
    ? Number(log10(part).toPrecision(DECIMAL_DIGITS))
    : certainLog10(part, DECIMAL_DIGITS);
}

export function formatStatistics({ engines, work, ...counters }: Statistics, seconds: number): string {
  const figures = [
    ...engines.map((engine) => ['engine', engine]),
    ...Object.entries(work).map(([name, amount]) => [`work-${name}`, `${amount}`]),
    ...Object.entries({ ...counters, seconds: seconds.toFixed(3) }),
  ];
  return figures.map(([name, figure]) => `c o ${kebabCase(name)} ${figure}\n`).join('');
}

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
