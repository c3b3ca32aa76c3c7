// Complex weights and their sums, by arithmetic that the product has no part in.
import type { Random } from '../../src/base/random.js';
import { Complex, Rational } from '../../src/index.js';
import { holds, range, shownOf, type SmallFormula } from './brute-force.js';
import { chance, pick } from './generators.js';
import { plus, times } from './models.js';

export type ComplexFormula = Omit<SmallFormula, 'weights'> & { weights: Map<number, Complex> };

const PARTS = [[0, 1], [0, 1], [1, 1], [1, 1], [-1, 1], [1, 2], [-3, 10], [2, 3], [7071067811, 1e10]]; // prettier-ignore

export function withComplexWeights(random: Random, formula: SmallFormula): ComplexFormula {
  const part = () => new Rational(...(pick(random, PARTS).map(BigInt) as [bigint, bigint]));
  const weights = new Map<number, Complex>();
  const share = random.fraction();
  for (const variable of range(formula.variables).filter((own) => own === 1 || chance(random, share))) {
    const own = new Complex(part(), part());
    weights.set(variable, own).set(-variable, chance(random, 0.2) ? own : new Complex(part(), part()));
  }
  return { ...formula, weights };
}

export function weighComplex(formula: ComplexFormula, models: number[]): Complex {
  const one = new Complex(new Rational(1n), new Rational(0n));
  let bottom = 1n;
  const scaled = shownOf(formula).map((variable) => {
    const parts = [variable, -variable].map((l) => formula.weights.get(l) ?? one).flatMap((w) => [w.real, w.imaginary]);
    const scale = parts.reduce((product, { denominator }) => product * denominator, 1n);
    bottom *= scale;
    return { variable, parts: parts.map(({ numerator, denominator }) => (numerator * scale) / denominator) };
  });
  let [re, im] = [0n, 0n];
  for (const model of models) {
    let [a, b] = [formula.multiplier ?? 1n, 0n];
    for (const { variable, parts } of scaled) {
      const [c, d] = holds(model, variable) ? parts : parts.slice(2);
      [a, b] = [a * c - b * d, a * d + b * c];
    }
    [re, im] = [re + a, im + b];
  }
  return new Complex(new Rational(re, bottom), new Rational(im, bottom));
}

/** Whether `rounded` is within half a unit of the last of so many digits of its larger part. */
export function isRoundingOf(rounded: Complex, digits: number, exact: Complex): boolean {
  const size = Math.max(...[rounded.real, rounded.imaginary].map((part) => Math.abs(part.toNumber())));
  const unit = 10 ** (Number(size.toExponential(digits - 1).split('e')[1]) - digits + 1);
  return (['real', 'imaginary'] as const).every(
    (part) => Math.abs(plus(rounded[part], times(exact[part], new Rational(-1n))).toNumber()) <= 0.500001 * unit,
  );
}
