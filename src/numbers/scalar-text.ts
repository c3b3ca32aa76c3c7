// Weights that may be complex, to and from text.
import type { Budget, Steps } from '../base/budget.js';
import { InputError, quote, type Place } from '../base/errors.js';
import { Complex, gaussianOf, joinParts, scalarOf, type Scalar } from './complex.js';
import { parseInteger, spellRational } from './digits.js';
import type { Gaussian } from './gaussian.js';
import { Rational } from './rational.js';
import { isNumeral, parseWeight, toRational } from './weight.js';

/** Whether it ends as a complex number does. Python writes j, and brackets. */
export function looksComplex(text: string): boolean {
  return /(^|[\d.+-])[ij]\)?$/.test(text.slice(-3));
}

/** A real weight, or `a+bi`, `a-bi` or `bi`. Blanks may stand around the sign. */
export function* parseScalar(text: string, place: Place, budget: Budget): Steps<Scalar> {
  if (!looksComplex(text)) return yield* parseWeight(text, place, budget);
  const bare = (text[0] === '(' && text.endsWith(')') ? text.slice(1, -1) : text).slice(0, -1);
  // The first sign that follows a digit: that of an exponent follows a letter.
  const sign = /[\d.] *[+-]/.exec(bare);
  const real = sign === null ? '0' : bare.slice(0, sign.index + 1);
  const imaginary = (sign === null ? bare : bare.slice(sign.index + 1))
    .replace(/^ *([+-]) */, '$1')
    .replace('+-', '-')
    .replace(/^[+-]?$/, '$&1');
  if (!isNumeral(real) || !isNumeral(imaginary))
    throw new InputError(`${quote(text)} is not a complex number; write it like 0.4+0.2i or 1/2-3i`, place);
  return yield* parseParts(real, imaginary, place, budget);
}

export function* parseParts(real: string, imaginary: string, place: Place, budget: Budget): Steps<Complex> {
  return new Complex(yield* parseWeight(real, place, budget), yield* parseWeight(imaginary, place, budget));
}

export function* toScalar(weight: unknown, what: string, budget: Budget): Steps<Scalar> {
  if (weight instanceof Complex) return weight;
  // What `structuredClone` makes of a Complex.
  const { real, imaginary } = (weight ?? {}) as Partial<Complex>;
  if (real !== undefined && imaginary !== undefined)
    return new Complex(yield* toRational(real, what, budget), yield* toRational(imaginary, what, budget));
  return yield* typeof weight === 'string'
    ? parseScalar(weight.trim(), { file: what }, budget)
    : toRational(weight, what, budget);
}

/** By default as `toString` does. */
export function* spellScalar(value: Scalar, budget: Budget, spell = spellRational): Steps<string> {
  if (value instanceof Rational) return yield* spell(value, budget);
  return joinParts(yield* spell(value.real, budget), yield* spell(value.imaginary, budget));
}

/** A real one has no imaginary part. */
export function spellGaussian(value: Gaussian, budget: Budget): Steps<string> {
  return spellScalar(scalarOf(value), budget);
}

export function* parseGaussian(text: string, budget: Budget): Steps<Gaussian> {
  return looksComplex(text) ? gaussianOf(yield* parseScalar(text, {}, budget)) : yield* parseInteger(text, budget);
}
