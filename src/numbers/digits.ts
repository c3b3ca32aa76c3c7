// Integers and fractions of any length to and from decimal digits, in steps.
import type { Budget, Steps } from '../base/budget.js';
import { abs, bitLength } from './integers.js';
import { divide, isShort, multiply, power } from './long.js';
import type { Rational } from './rational.js';

/** A native conversion takes about this much work for each digit. */
const WORK_PER_DIGIT = 32;

/** The most digits that are converted in one go. */
function pieceDigits({ stride }: Budget): number {
  return Math.ceil(stride / WORK_PER_DIGIT / 2);
}

/** The powers of ten that halve a number of this many digits, again and again, down to pieces. The largest is last. */
function* halvingPowers(digits: number, budget: Budget): Steps<bigint[]> {
  const powers = [yield* power(10n, pieceDigits(budget), budget)];
  while (pieceDigits(budget) * 2 ** powers.length < digits) {
    powers.push(yield* power(powers[powers.length - 1], 2, budget));
  }
  return powers;
}

/** The same as `toString`. */
export function* spellRational({ numerator, denominator }: Rational, budget: Budget): Steps<string> {
  const top = yield* spellInteger(numerator, budget);
  return denominator === 1n ? top : `${top}/${yield* spellInteger(denominator, budget)}`;
}

export function* spellInteger(value: bigint, budget: Budget): Steps<string> {
  const size = pieceDigits(budget);
  const digits = isShort(value) ? 1 : Math.ceil(bitLength(value) * Math.log10(2));
  budget.reserve(4 * digits);
  if (budget.spend(WORK_PER_DIGIT * Math.min(digits, size))) yield;
  if (digits <= size) return `${value}`;
  let pieces = [abs(value)];
  for (const divisor of (yield* halvingPowers(digits, budget)).reverse()) {
    const halves: bigint[] = [];
    for (const piece of pieces) halves.push(...(yield* divide(piece, divisor, budget)));
    pieces = halves;
  }
  let text = '';
  for (const piece of pieces) {
    text += text === '' ? (piece === 0n ? '' : `${piece}`) : `${piece}`.padStart(size, '0');
    if (budget.spend(WORK_PER_DIGIT * size)) yield;
  }
  return value < 0n ? `-${text}` : text;
}

/** The text must be digits, perhaps after a sign. */
export function* parseInteger(text: string, budget: Budget): Steps<bigint> {
  const size = pieceDigits(budget);
  if (budget.spend(WORK_PER_DIGIT * Math.min(text.length, size))) yield;
  if (text.length <= size) return BigInt(text);
  const start = /^[+-]/.test(text) ? 1 : 0;
  // The lowest piece comes first.
  let pieces: bigint[] = [];
  for (let end = text.length; end > start; end -= size) {
    pieces.push(BigInt(text.slice(Math.max(start, end - size), end)));
    if (budget.spend(WORK_PER_DIGIT * size)) yield;
  }
  for (const scale of yield* halvingPowers(text.length, budget)) {
    const joined: bigint[] = [];
    for (let i = 0; i < pieces.length; i += 2)
      joined.push(pieces[i] + (yield* multiply(pieces[i + 1] ?? 0n, scale, budget)));
    pieces = joined;
  }
  return text[0] === '-' ? -pieces[0] : pieces[0];
}
