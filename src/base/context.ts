import { Budget } from './budget.js';
import { Statistics } from './statistics.js';
import { chooseTechniques, type Techniques } from './techniques.js';

/** For what does work and counts it, but has no switch. */
export type Meters = Pick<Context, 'budget' | 'statistics'>;

/** What every phase of one run shares. */
export class Context {
  readonly techniques: Techniques;

  constructor(
    readonly budget = new Budget(),
    techniques: Partial<Techniques> = {},
    /** Shrinks every interval and allowance, so that tests reach on small formulas what only large ones would. */
    readonly scale = 1,
    readonly statistics = new Statistics(),
  ) {
    this.techniques = chooseTechniques(techniques);
    budget.countDecisions = () => this.statistics.decisions;
  }

  /** For a part of the same run that has other switches. */
  with(changes: Partial<Techniques>): Context {
    return new Context(this.budget, { ...this.techniques, ...changes }, this.scale, this.statistics);
  }

  scaled(amount: number): number {
    return Math.ceil(amount * this.scale);
  }
}
