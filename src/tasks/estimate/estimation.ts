import type { Statistics } from '../../base/statistics.js';
import type { Finding, Tolerance } from '../../engines/evidence.js';
import type { Estimate } from '../../formula/estimate.js';
import type { Task } from '../../formula/formula.js';
import { consensusOf } from '../../schedule/consensus.js';
import type { Bounds } from '../../values/bounds.js';
import { Certainty, toLog10 } from '../../values/certainty.js';

/** What is known while an estimate is under way. It can be read wherever the run is stopped. */
export class Estimation {
  readonly certainty = new Certainty();
  /** On the value of the formula. */
  findings: readonly Finding[] = [];
  /** Whether an answer with a guarantee is in sight. */
  isPromising = false;

  constructor(
    private readonly task: Task,
    readonly seed: number,
    private readonly statistics: Statistics,
  ) {}

  /** Nothing until some estimator has found a model. */
  get best(): Estimate<never> | undefined {
    const consensus = consensusOf(this.findings);
    if (consensus === undefined) return undefined;
    const { log, interval } = consensus;
    // Samples that keep meeting the same few models agree closely, and say nothing about any others.
    const isRepeating = log < this.certainty.bounds.lower + Math.LN2 && !this.findings.some((own) => own.isBounded);
    return { ...this.within(log, isRepeating ? { ...interval, upper: Infinity } : interval), guarantee: 'none' };
  }

  guaranteed(log: number, { epsilon, delta }: Tolerance): Estimate<never> {
    const reach = Math.log1p(epsilon);
    return {
      ...this.within(log, { lower: log - reach, upper: log + reach }),
      guarantee: 'epsilon-delta',
      epsilon,
      delta,
    };
  }

  /** The count lies within the certain bounds, so moving an estimate into them can only bring it closer. */
  private within(log: number, interval: Bounds): Omit<Estimate<never>, 'guarantee'> {
    const { task, seed, statistics, certainty } = this;
    const { lower, upper } = certainty.bounds;
    const clamped = (own: number): number => Math.min(upper, Math.max(lower, own));
    // An interval that the bounds refute has lost its credit on that side.
    const ends = [
      interval.lower > upper ? lower : clamped(interval.lower),
      interval.upper < lower ? upper : clamped(interval.upper),
    ];
    const log10Interval = [toLog10(ends[0]), toLog10(ends[1])] as const;
    return { task, log10: toLog10(clamped(log)), log10Interval, ...certainty.known, hasModel: true, seed, statistics };
  }
}
