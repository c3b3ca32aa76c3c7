import { MAX_WEIGHT_DIGITS, MAX_WEIGHT_EXPONENT } from './bounds.js';
import { InputError, quote, type Place } from './errors.js';
import { coprime, divideByPowers, Rational, times } from './rational.js';

/** A string is a decimal, scientific or `P/Q` spelling. A number is taken at its shortest spelling: 0.1 is 1/10. */
export type Weight = Rational | bigint | string | number;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
/** A double holds this many decimal digits exactly. */
const SHORT_DIGITS = 15;

export function isNumeral(text: string): boolean {
  const parts = text.split('/');
  return parts.length <= 2 && parts.every((part) => DECIMAL.test(part));
}

export function parseWeight(text: string, place: Place = {}, maxDigits = MAX_WEIGHT_DIGITS): Rational {
  const parts = text.split('/');
  if (parts.length === 1) return parseDecimal(text, text, place, maxDigits);
  if (parts.length > 2) throw notANumber(text, place);
  const [top, bottom] = parts.map((part) => parseDecimal(part, text, place, maxDigits));
  if (bottom.numerator === 0n) throw new InputError(`${quote(text)} divides by zero`, place);
  return times(top, new Rational(bottom.denominator, bottom.numerator));
}

export function toRational(weight: unknown, what: string): Rational {
  if (weight instanceof Rational) return weight;
  if (typeof weight === 'bigint') return new Rational(weight);
  if (typeof weight === 'string' || typeof weight === 'number') return parseWeight(`${weight}`.trim(), { file: what });
  throw new InputError(`${what} must be a Rational, a bigint, a string or a number`);
}

function notANumber(text: string, place: Place): InputError {
  if (/\d[ij]$/.test(text)) return new InputError(`complex weights such as ${quote(text)} are not supported`, place);
  return new InputError(`${quote(text)} is not a number; write it like 0.25, 2.5e-1 or 1/4`, place);
}

function parseDecimal(text: string, whole: string, place: Place, maxDigits: number): Rational {
  const match = DECIMAL.exec(text);
  if (match === null) throw notANumber(whole, place);
  const fraction = match[3] ?? '';
  const digits = match[2] + fraction;
  const exponent = Number(match[4] ?? 0);
  if (digits.length > maxDigits) throw new InputError(`a number may have at most ${maxDigits} digits`, place);
  if (Math.abs(exponent) > MAX_WEIGHT_EXPONENT) {
    throw new InputError(`the exponent of ${quote(whole)} is past the limit of ±${MAX_WEIGHT_EXPONENT}`, place);
  }
  const places = fraction.length - exponent;
  if (places <= 0) return coprime(BigInt(match[1] + digits) * 10n ** BigInt(-places), 1n);
  if (digits.length > SHORT_DIGITS + 1 || places > SHORT_DIGITS || !Number.isSafeInteger(Number(digits))) {
    return divideByPowers(BigInt(match[1] + digits), new Map([[10n, places]]));
  }
  let [top, bottom] = [Number(match[1] + digits), 10 ** places];
  for (const prime of [2, 5]) {
    for (; top % prime === 0 && bottom % prime === 0; bottom /= prime) top /= prime;
  }
  return coprime(BigInt(top), BigInt(bottom));
}
