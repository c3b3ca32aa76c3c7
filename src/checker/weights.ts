import type { Budget, Steps } from '../base/budget.js';
import type { CheckedFormula } from '../formula/formula.js';
import { scalePair } from '../formula/scaling.js';
import { isComplex } from '../formula/weights.js';
import { unscaled, type Scalar } from '../numbers/complex.js';
import { multiplyGaussian, plus, productOf, type Gaussian } from '../numbers/gaussian.js';
import { Factors } from '../numbers/powers.js';
import { ONE } from '../numbers/rational.js';

/** A formula's weights as integers. Each variable has a denominator of its own, and all are divided out at the end. */
export class ScaledWeights {
  /** By shown variable that has weights: those of true and of false. */
  private readonly pairs = new Map<number, readonly [Gaussian, Gaussian]>();
  private readonly denominator: Factors;

  private constructor(
    private readonly cnf: CheckedFormula,
    private readonly isShown: Uint8Array,
    private readonly budget: Budget,
  ) {
    this.denominator = new Factors(budget);
    this.denominator.include(cnf.multiplier.denominator);
  }

  static *of(cnf: CheckedFormula, isShown: Uint8Array, budget: Budget): Steps<ScaledWeights> {
    const scaled = new ScaledWeights(cnf, isShown, budget);
    for (const [literal] of cnf.weights ?? []) {
      const variable = Math.abs(literal);
      if (budget.spend(100)) yield;
      if (!isShown[variable] || scaled.pairs.has(variable)) continue;
      const [positive = ONE, negative = ONE] = [cnf.weights?.get(variable), cnf.weights?.get(-variable)];
      const [first, second, denominator] = yield* scalePair(positive, negative, budget);
      scaled.pairs.set(variable, [first, second]);
      scaled.denominator.include(denominator);
    }
    return scaled;
  }

  ofLiteral(literal: number): Gaussian {
    return this.pairs.get(Math.abs(literal))?.[literal > 0 ? 0 : 1] ?? 1n;
  }

  /** A value, times the weight of all assignments to the shown ones among these variables. */
  *withFree(value: Gaussian, variables: Iterable<number>): Steps<Gaussian> {
    const factors = [value];
    let doublings = 0;
    for (const variable of variables) {
      const pair = this.pairs.get(variable);
      if (pair === undefined) doublings += this.isShown[variable];
      else factors.push(plus(...pair));
      if (this.budget.spend(5)) yield;
    }
    if (doublings > 0) factors.push(1n << BigInt(doublings));
    return factors.length === 1 ? value : yield* productOf(factors, this.budget);
  }

  /** The formula's value, from one that covers all variables. */
  *unscale(value: Gaussian): Steps<Scalar> {
    const { cnf, budget } = this;
    const multiplied = yield* multiplyGaussian(value, cnf.multiplier.numerator, budget);
    return yield* unscaled(multiplied, this.denominator.powers, isComplex(cnf), budget);
  }
}
