import { atOnce, type Budget, type Steps } from './budget.js';
import { abs } from './integers.js';
import { divideOut, log10, type Rational } from './rational.js';

/** Integers up to this many digits are converted in one go, which takes about a tenth of a second. */
const PIECE_DIGITS = 500_000;

export interface Rounded {
  /** Has exactly as many digits as were asked for, unless it is 0. */
  readonly significand: bigint;
  /** The value is about `significand` × 10^`exponent`. */
  readonly exponent: number;
}

/** Rounds half away from zero. The fraction need not be in lowest terms. */
export function round(value: Pick<Rational, 'numerator' | 'denominator'>, digits: number): Rounded {
  if (value.numerator === 0n) return { significand: 0n, exponent: 0 };
  // The logarithm may be off by one either way, so start with too many digits.
  for (let exponent = Math.floor(log10(value)) - digits; ; exponent++) {
    const scale = 10n ** BigInt(Math.abs(exponent));
    const top = abs(value.numerator) * (exponent < 0 ? scale : 1n);
    const bottom = value.denominator * (exponent < 0 ? 1n : scale);
    const significand = (2n * top + bottom) / (2n * bottom);
    if (significand < 10n ** BigInt(digits))
      return { significand: value.numerator < 0n ? -significand : significand, exponent };
  }
}

/** Such as `-1.25000e-3`. */
export function scientific(value: Rational, digits: number): string {
  const { significand, exponent } = round(value, digits);
  if (significand === 0n) return '0';
  const power = exponent + digits - 1;
  return `${`${significand}`.replace(/\d(?=\d)/, '$&.')}e${power < 0 ? '' : '+'}${power}`;
}

/** A plain decimal where the value has one, since not every counter reads fractions. */
export function spellWeight(weight: Rational): string {
  const [odd, twos] = atOnce(divideOut(weight.denominator, 2n, Infinity));
  const [rest, fives] = atOnce(divideOut(odd, 5n, Infinity));
  const places = Math.max(twos, fives);
  if (rest !== 1n || places === 0) return weight.toString();
  const digits = `${(abs(weight.numerator) * 10n ** BigInt(places)) / weight.denominator}`.padStart(places + 1, '0');
  return `${weight.numerator < 0n ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** The same as `toString`, but in steps, so that limits hold while a count of millions of digits is written. */
export function* spellExactly({ numerator, denominator }: Rational, budget: Budget): Steps<string> {
  const top = `${numerator < 0n ? '-' : ''}${yield* spellInteger(abs(numerator), budget)}`;
  return denominator === 1n ? top : `${top}/${yield* spellInteger(denominator, budget)}`;
}

function* spellInteger(value: bigint, budget: Budget): Steps<string> {
  const digits = value === 0n ? 1 : log10({ numerator: value, denominator: 1n });
  if (digits < PIECE_DIGITS) return `${value}`;
  const powers = [10n ** BigInt(PIECE_DIGITS)];
  while (PIECE_DIGITS * 2 ** powers.length < digits + 1) {
    powers.push(powers[powers.length - 1] ** 2n);
    yield;
  }
  let pieces = [value];
  for (const power of powers.reverse()) {
    const halves: bigint[] = [];
    for (const piece of pieces) {
      const high = piece / power;
      yield;
      halves.push(high, piece - high * power);
      yield;
    }
    pieces = halves;
  }
  let text = '';
  for (const piece of pieces) {
    text += text === '' ? (piece === 0n ? '' : `${piece}`) : `${piece}`.padStart(PIECE_DIGITS, '0');
    if (budget.spend(PIECE_DIGITS)) yield;
  }
  return text;
}
