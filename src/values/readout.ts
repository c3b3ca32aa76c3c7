// How the numbers of a pass over a circuit or over tables become the values and the probabilities that users see.
import type { Budget, Steps } from '../base/budget.js';
import { asRounded, type Value } from '../formula/result.js';
import { unscaled } from '../numbers/complex.js';
import { FloatDigits, floatOfPowers, toDouble } from '../numbers/float-digits.js';
import { Float } from '../numbers/float.js';
import { asReal, multiplyGaussian, plus, type Gaussian } from '../numbers/gaussian.js';
import { abs } from '../numbers/integers.js';
import { expand, isZero, type Powers } from '../numbers/powers.js';
import { nearestDouble, ZERO, type Fraction } from '../numbers/rational.js';

/** A number of the pass stands for itself times `factor`, over `denominator`. */
export interface Scale {
  readonly factor: Powers;
  readonly denominator: Powers;
}

/** In floating point, a method gives nothing where too few digits are certain. */
export interface Readout<N> {
  readonly zero: N;
  readonly plus: (a: N, b: N) => N;
  /** Whether it certainly stands for 0. */
  isZero(number: N): boolean;
  read(number: N): Steps<Value | undefined>;
  /** `part` and `rest` add up to `total`, which has been read and is not 0. The result is 0 or 1 only where that is exact. */
  probability(part: N, rest: N, total: N): number | undefined;
}

/** That of a multiplier, over further factors. */
export function scaleOf({ numerator, denominator }: Fraction, below: Powers = []): Scale {
  return { factor: [[numerator, 1]], denominator: [...below, [denominator, 1]] };
}

/** With `float` the values are rounded, although they are known exactly. */
export function exactReadout(
  { factor, denominator }: Scale,
  { isComplex, float }: { readonly isComplex: boolean; readonly float: boolean },
  budget: Budget,
): Readout<Gaussian> {
  const isScaledToZero = isZero(factor);
  let expanded: bigint | undefined;
  return {
    zero: 0n,
    plus,
    isZero: (number) => number === 0n || isScaledToZero,
    *read(number) {
      expanded ??= yield* expand(factor, budget);
      const value = yield* unscaled(yield* multiplyGaussian(number, expanded, budget), denominator, isComplex, budget);
      return float ? yield* asRounded(value, budget) : value;
    },
    probability: (part, _, total) => (isComplex ? NaN : exactProbability(asReal(part), asReal(total))),
  };
}

export function* floatReadout({ factor, denominator }: Scale, budget: Budget): Steps<Readout<Float>> {
  const scale = isZero(factor) ? new Float(0, 0, 0) : yield* floatOfPowers(factor, budget);
  if (denominator.some(([base]) => base !== 1n)) scale.divide(yield* floatOfPowers(denominator, budget));
  const digits = new FloatDigits(budget);
  const standsForZero = (number: Float): boolean => number.isZero || scale.isZero;
  return {
    zero: new Float(0, 0, 0),
    plus: (a, b) => a.plus(b),
    isZero: standsForZero,
    *read(number) {
      if (budget.spend(50)) yield;
      return standsForZero(number) ? ZERO : digits.round(number.copy().multiply(scale));
    },
    probability(part, rest, total) {
      if (part.isZero || rest.isZero) return part.isZero ? 0 : 1;
      const rounded = digits.round(part.copy().divide(total));
      if (rounded === undefined) return undefined;
      const nearest = toDouble(rounded);
      // A rest that has cancelled may be exactly 0, or on either side of it.
      if (nearest === 1 && Math.abs(rest.mantissa) <= rest.error) return undefined;
      return offTheEnds(nearest, rounded.significand < 0n, rest.mantissa < 0 !== total.mantissa < 0);
    },
  };
}

/** For each term, the sum of all the others. Nothing is subtracted, so a sum is 0 only if all its terms are. */
export function* sumsOfOthers<N>(terms: readonly N[], { zero, plus }: Readout<N>, budget: Budget): Steps<N[]> {
  const sums: N[] = [];
  let [before, after] = [zero, zero];
  yield* budget.each(terms, 50, (term) => (sums.push(before), (before = plus(before, term))));
  for (let i = terms.length - 1; i >= 0; i--) {
    [sums[i], after] = [plus(sums[i], after), plus(after, terms[i])];
    if (budget.spend(100)) yield;
  }
  return sums;
}

export function exactProbability(part: bigint, total: bigint): number {
  if (part === 0n || part === total) return part === 0n ? 0 : 1;
  const [numerator, denominator] = [total < 0n ? -part : part, abs(total)];
  return offTheEnds(nearestDouble({ numerator, denominator }), numerator < 0n, numerator > denominator);
}

/** 0 and 1 mark dead and core features, so a probability that only rounds to one of them gets the double beside it. */
function offTheEnds(nearest: number, isNegative: boolean, isAboveOne: boolean): number {
  if (nearest === 0) return isNegative ? -Number.MIN_VALUE : Number.MIN_VALUE;
  if (nearest !== 1) return nearest;
  return isAboveOne ? 1 + Number.EPSILON : 1 - Number.EPSILON / 2;
}
