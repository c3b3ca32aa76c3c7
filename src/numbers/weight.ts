import type { Budget, Steps } from '../base/budget.js';
import { InputError, quote, type Place } from '../base/errors.js';
import { toFraction } from './decimal.js';
import { parseInteger, spellInteger, spellRational } from './digits.js';
import { abs } from './integers.js';
import { decimalFactors, expand } from './powers.js';
import { coprime, Rational, times } from './rational.js';

/** A string is a decimal, scientific or `P/Q` spelling. A number is taken at its shortest spelling: 0.1 is 1/10. */
export type Weight = Rational | bigint | string | number;

const MAX_WEIGHT_EXPONENT = 10_000;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
/** A double holds fifteen digits exactly. */
const SHORT_FRACTION = /^([+-]?\d{1,15})\/([1-9]\d{0,14})$/;
/** The spellings that `parseShortWeight` takes have at most this many characters, and decimal places. */
export const SHORT_SPELLING = 64;
/** By twos and fives. Most weights share a few denominators. */
const denominators: bigint[] = [];

export function isNumeral(text: string): boolean {
  const parts = text.split('/', 3);
  return parts.length <= 2 && parts.every((part) => DECIMAL.test(part));
}

export function* parseWeight(text: string, place: Place, budget: Budget): Steps<Rational> {
  if (budget.spend(100)) yield;
  const short = parseShortWeight(text);
  if (short !== undefined) return short;
  const parts = text.split('/', 3);
  if (parts.length > 2) throw notANumber(text, place);
  const top = yield* parseDecimal(parts[0], text, place, budget);
  if (parts.length === 1) return top;
  const { numerator, denominator } = yield* parseDecimal(parts[1], text, place, budget);
  if (numerator === 0n) throw new InputError(`${quote(text)} divides by zero`, place);
  return yield* times(top, coprime(numerator < 0n ? -denominator : denominator, abs(numerator)), budget);
}

/** The everyday spellings, at once. Gives nothing for any other text, right or wrong. */
export function parseShortWeight(text: string): Rational | undefined {
  if (text.length > SHORT_SPELLING) return undefined;
  const [, top, bottom] = SHORT_FRACTION.exec(text) ?? [];
  if (top !== undefined) return shortFraction(Number(top), Number(bottom));
  const [, sign, before, after = '', exponent = '0'] = DECIMAL.exec(text) ?? [];
  const places = after.length - Number(exponent);
  if (sign === undefined || Math.abs(places) > SHORT_SPELLING) return undefined;
  let digits = BigInt(sign + before + after);
  if (places <= 0 || digits === 0n) return new Rational(digits * twosAndFives(Math.abs(places), Math.abs(places)));
  let [twos, fives] = [places, places];
  for (; twos > 0 && (digits & 1n) === 0n; twos--) digits >>= 1n;
  for (; fives > 0 && digits % 5n === 0n; fives--) digits /= 5n;
  return coprime(digits, twosAndFives(twos, fives));
}

/** A safe integer over 10^`places`, reduced in doubles. */
export function shortDecimal(digits: number, places: number): Rational {
  let twos = places;
  let fives = places;
  for (; twos > 0 && Number.isInteger(digits / 2); twos--) digits /= 2;
  for (; fives > 0 && digits % 5 === 0; fives--) digits /= 5;
  return coprime(BigInt(digits), twosAndFives(twos, fives));
}

function shortFraction(top: number, bottom: number): Rational {
  let common = bottom;
  for (let rest = Math.abs(top); rest !== 0;) {
    const next = common % rest;
    common = rest;
    rest = next;
  }
  return coprime(BigInt(top / common), BigInt(bottom / common));
}

function twosAndFives(twos: number, fives: number): bigint {
  if (denominators.length === 0) denominators.length = (SHORT_SPELLING + 1) ** 2;
  return (denominators[twos * (SHORT_SPELLING + 1) + fives] ??= (5n ** BigInt(fives)) << BigInt(twos));
}

export function* toRational(weight: unknown, what: string, budget: Budget): Steps<Rational> {
  if (weight instanceof Rational) return weight;
  if (typeof weight === 'bigint') return new Rational(weight);
  // What `structuredClone` makes of a Rational.
  const { numerator, denominator } = (weight ?? {}) as Partial<Rational>;
  if (typeof numerator === 'bigint' && typeof denominator === 'bigint' && denominator > 0n)
    return yield* times(new Rational(numerator), coprime(1n, denominator), budget);
  if (typeof weight === 'string' || typeof weight === 'number')
    return yield* parseWeight(`${weight}`.trim(), { file: what }, budget);
  throw new InputError(`${what} must be a Rational, a bigint, a string or a number`);
}

/** A plain decimal where the value has one, since not every counter reads fractions. */
export function* spellWeight(weight: Rational, budget: Budget): Steps<string> {
  if (weight.denominator === 1n) return yield* spellInteger(weight.numerator, budget);
  const { twos, fives, rest } = yield* decimalFactors(weight.denominator, budget);
  if (rest !== 1n) return yield* spellRational(weight, budget);
  const places = Math.max(twos, fives);
  const scaled = yield* expand([[abs(weight.numerator), 1], [2n, places - twos], [5n, places - fives]], budget); // prettier-ignore
  const digits = (yield* spellInteger(scaled, budget)).padStart(places + 1, '0');
  return `${weight.numerator < 0n ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

function notANumber(text: string, place: Place): InputError {
  if (/\d[ij]$/.test(text.slice(-2)))
    return new InputError(`${quote(text)} is complex, which only the weight of a literal may be`, place);
  return new InputError(`${quote(text)} is not a number; write it like 0.25, 2.5e-1 or 1/4`, place);
}

/** Digits take as much room in the file as in memory, so only the exponent needs a bound. */
function* parseDecimal(text: string, whole: string, place: Place, budget: Budget): Steps<Rational> {
  const match = DECIMAL.exec(text);
  if (match === null) throw notANumber(whole, place);
  const [, sign, before, after = '', exponent = '0'] = match;
  if (Math.abs(Number(exponent)) > MAX_WEIGHT_EXPONENT) {
    throw new InputError(`the exponent of ${quote(whole)} is past the limit of ±${MAX_WEIGHT_EXPONENT}`, place);
  }
  const significand = yield* parseInteger(sign + before + after, budget);
  return yield* toFraction({ significand, exponent: Number(exponent) - after.length }, budget);
}
