import { Complex, type Rational } from '../../index.js';
import type { Figure } from '../protocol.js';

const SHORT_DIGITS = 7;

/** A value that is rounded to `digits` is shown as a decimal, since a fraction would pass for exact. */
export function figureOf(value: Rational | Complex, digits?: number): Figure {
  const spell = (length: number): string => {
    if (!(value instanceof Complex)) return scientific(value, length);
    return `${scientific(value.real, length)}${value.imaginary.numerator < 0n ? '' : '+'}${scientific(value.imaginary, length)}i`;
  };
  return {
    full: digits === undefined ? value.toString() : spell(digits),
    short: spell(Math.min(SHORT_DIGITS, digits ?? Infinity)),
  };
}

/** A count may lie far outside the doubles. */
function scientific({ numerator, denominator }: Rational, digits: number): string {
  if (numerator === 0n) return '0e+0';
  const size = numerator < 0n ? -numerator : numerator;
  const shift = digits + 2 - `${size}`.length + `${denominator}`.length;
  const scaled = shift < 0 ? size / (denominator * 10n ** BigInt(-shift)) : (size * 10n ** BigInt(shift)) / denominator;
  const text = `${scaled + 5n * 10n ** BigInt(`${scaled}`.length - digits - 1)}`;
  const exponent = text.length - 1 - shift;
  return `${numerator < 0n ? '-' : ''}${text[0]}.${text.slice(1, digits)}e${exponent < 0 ? '' : '+'}${exponent}`;
}
