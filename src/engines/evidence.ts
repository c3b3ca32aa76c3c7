// What estimators take, and what they have to show before they have an answer. Values are natural logarithms, as in `numbers/logs.ts`.
import type { Problem } from '../formula/problem.js';
import type { Equation } from '../sat/parity.js';

/** A problem as the estimators take it. It is plain data. */
export interface Subject {
  readonly problem: Problem;
  /** The XORs among its clauses that are worth a parity matrix. */
  readonly equations: readonly Equation[];
}

/** The mean of some independent, unbiased estimates. */
export interface Finding {
  readonly log: number;
  /** Its standard error, as a share of itself. */
  readonly error: number;
  /** The effective number of samples: that of equal ones which would be as good. */
  readonly samples: number;
  /** Whether a proof bounds the error. Otherwise it is judged from the samples, which may all have missed the mass. */
  readonly isBounded?: boolean;
}

/** An estimator replaces each field whole, so they can be read wherever it is stopped. */
export class Evidence {
  findings: readonly Finding[] = [];
  /** The weight of some models that it has seen, which is a certain lower bound. */
  lower = -Infinity;
}

/** The sums of some samples and of their squares. */
export class Series {
  count = 0;
  /** The sums are in units of the largest sample. */
  private unit = -Infinity;
  private sum = 0;
  private squares = 0;

  /** None until a sample is above 0. */
  get findings(): Finding[] {
    const { count, unit, sum, squares } = this;
    if (sum === 0) return [];
    const samples = sum ** 2 / squares;
    // Even where all samples are equal, one in `count` may be different and unseen.
    const error = Math.hypot(Math.sqrt(Math.max(0, 1 / samples - 1 / count)), 1 / count);
    return [{ log: unit + Math.log(sum / count), error, samples }];
  }

  static of(parts: readonly Series[]): Series {
    const whole = new Series();
    for (const { count, unit, sum, squares } of parts) whole.include(count, unit, sum, squares);
    return whole;
  }

  add(log: number): void {
    this.include(1, log, 1, 1);
  }

  private include(count: number, unit: number, sum: number, squares: number): void {
    this.count += count;
    if (unit === -Infinity) return;
    const larger = Math.max(unit, this.unit);
    const [own, other] = [Math.exp(this.unit - larger), Math.exp(unit - larger)];
    this.sum = own * this.sum + other * sum;
    this.squares = own ** 2 * this.squares + other ** 2 * squares;
    this.unit = larger;
  }
}

/** An answer is to be within a factor of 1 + ε, with a probability of at least 1 - δ. */
export interface Tolerance {
  readonly epsilon: number;
  readonly delta: number;
}

/** What an estimator with a guarantee is asked for. */
export interface Mandate extends Tolerance {
  /**
   * Call before the first draw that the answer depends on. Only the first caller gets a yes, and it is never replaced.
   * Taking whichever of several ends first would pick among their draws, and void the guarantee.
   */
  readonly claim: () => boolean;
}

/** An estimate that keeps the tolerance. */
export interface Guaranteed {
  readonly log: number;
  /** Only where it is the exact count of a problem without weights. */
  readonly models?: number;
}
