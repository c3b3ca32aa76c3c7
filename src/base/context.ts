import { Budget } from './budget.js';
import { Statistics } from './statistics.js';
import { chooseTechniques, type Techniques } from './techniques.js';

/** What every phase of one run shares. */
export class Context {
  readonly statistics = new Statistics();
  readonly techniques: Techniques;

  constructor(
    readonly budget = new Budget(),
    techniques: Partial<Techniques> = {},
    /** Shrinks every interval and allowance, so that tests reach on small formulas what only large ones would. */
    readonly scale = 1,
  ) {
    this.techniques = chooseTechniques(techniques);
  }

  scaled(amount: number): number {
    return Math.ceil(amount * this.scale);
  }
}
