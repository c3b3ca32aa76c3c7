// The arithmetic of Open-PSA's expressions. An operation gives nothing where it has no finite value.
import { exp, log, pi, pow, PRECISION } from '../../numbers/elementary.js';
import { abs } from '../../numbers/integers.js';
import { ONE, ZERO, type Fraction } from '../../numbers/rational.js';
import { periodicTest, withInstantRepair, withInstantTest } from './periodic-test.js';

type Operation = (...operands: Fraction[]) => Fraction | undefined;

const whole = (value: number): Fraction => ({ numerator: BigInt(value), denominator: 1n });
const truth = (holds: boolean): Fraction => (holds ? ONE : ZERO);
const negative = (a: Fraction): Fraction => ({ numerator: -a.numerator, denominator: a.denominator });
const plus = (a: Fraction, b: Fraction): Fraction => ({
  numerator: a.numerator * b.denominator + b.numerator * a.denominator,
  denominator: a.denominator * b.denominator,
});
export const minus = (a: Fraction, b: Fraction): Fraction => plus(a, negative(b));
const times = (a: Fraction, b: Fraction): Fraction => ({
  numerator: a.numerator * b.numerator,
  denominator: a.denominator * b.denominator,
});
const half = (a: Fraction): Fraction => ({ numerator: a.numerator, denominator: 2n * a.denominator });
const isLess = (a: Fraction, b: Fraction): boolean => minus(a, b).numerator < 0n;

function over(a?: Fraction, b?: Fraction): Fraction | undefined {
  if (a === undefined || b === undefined || b.numerator === 0n) return undefined;
  return times(b.numerator < 0n ? negative(a) : a, { numerator: b.denominator, denominator: abs(b.numerator) });
}

/** 1 - exp(-x). */
function failedAfter(x?: Fraction): Fraction | undefined {
  const survived = x && exp(negative(x));
  return survived && minus(ONE, survived);
}

/** Each takes any number of operands, from the left. */
export const CHAINS = new Map<string, (a: Fraction, b: Fraction) => Fraction | undefined>([
  ['add', plus],
  ['sub', minus],
  ['mul', times],
  ['div', over],
  ['min', (a, b) => (isLess(a, b) ? a : b)],
  ['max', (a, b) => (isLess(a, b) ? b : a)],
  ['and', (a, b) => truth(a.numerator !== 0n && b.numerator !== 0n)],
  ['or', (a, b) => truth(a.numerator !== 0n || b.numerator !== 0n)],
]);

/** By name and number of operands. A random deviate stands for its mean. */
export const EXACT = new Map<string, Operation>([
  ['neg/1', negative],
  ['abs/1', (a) => (a.numerator < 0n ? negative(a) : a)],
  ['not/1', (a) => truth(a.numerator === 0n)],
  ['uniform-deviate/2', (least, most) => half(plus(least, most))],
  ['normal-deviate/2', (mean) => mean],
  ['lognormal-deviate/3', (mean) => mean],
  ['gamma-deviate/2', times],
  ['beta-deviate/2', (alpha, beta) => over(alpha, plus(alpha, beta))],
]);

/** The same for those whose values are not rational. */
export const ROUNDED = new Map<string, Operation>([
  ['exponential/2', (rate, time) => failedAfter(times(rate, time))],
  [
    'Weibull/4',
    (scale, shape, shift, time) => {
      const age = over(minus(time, shift), scale);
      return isLess(shift, time) ? failedAfter(age && pow(age, shape)) : ZERO;
    },
  ],
  [
    'GLM/4',
    (onDemand, failure, repair, time) => {
      const rate = plus(failure, repair);
      const [steady = onDemand, share] = [over(failure, rate), failedAfter(times(rate, time))];
      return share && plus(onDemand, times(minus(steady, onDemand), share));
    },
  ],
  ['periodic-test/4', withInstantRepair],
  ['periodic-test/5', withInstantTest],
  ['periodic-test/11', periodicTest],
  ['lognormal-deviate/2', (mu, sigma) => exp(plus(mu, half(times(sigma, sigma))))],
  ['pi/0', pi],
  ['pow/2', pow],
  ['exp/1', exp],
  ['log/1', log],
  ['log10/1', (a) => over(log(a), log(whole(10)))],
  ['sqrt/1', (a) => pow(a, half(ONE))],
]);

/** By name: the signs of the first operand minus the second for which it holds. */
export const COMPARISONS = new Map([
  ['eq', [0]],
  ['df', [-1, 1]],
  ['lt', [-1]],
  ['gt', [1]],
  ['leq', [-1, 0]],
  ['geq', [0, 1]],
]);

/** The sign of a - b. Rounded values that differ only in their last bits are equal, as sqrt(4) and 2 are. */
export function compare(a: Fraction, b: Fraction, isRounded: boolean): number {
  const { numerator } = minus(a, b);
  const noise = isRounded ? abs(a.numerator * b.denominator) >> BigInt(PRECISION - 64) : 0n;
  return abs(numerator) <= noise ? 0 : numerator < 0n ? -1 : 1;
}
