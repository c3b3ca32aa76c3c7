import type { Context } from '../base/context.js';
import type { Problem } from '../formula/problem.js';
import { PARAMETERS } from './parameters.js';

/** Says when a run is next asked for its bounds, so that they cost a fixed small share of its work. */
export class BoundsTimer {
  private askedAt = 0;
  private readonly first: number;

  constructor({ clauses }: Problem, context: Context) {
    this.first = context.scaled(PARAMETERS.firstBounds + PARAMETERS.boundsPerLiteral * clauses.length);
  }

  /** Takes the run's work so far. Gives the work that its bounds may take, or 0 if they are not due. */
  allowanceAt(work: number): number {
    const growth = work - this.askedAt;
    if (growth < Math.max(this.first, PARAMETERS.boundsGrowth * this.askedAt)) return 0;
    this.askedAt = work;
    return PARAMETERS.witnessShare * growth;
  }
}
