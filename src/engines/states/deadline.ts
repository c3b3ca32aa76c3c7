import type { Budget } from '../../base/budget.js';

/** The forecast is checked this often for each stretch of the length of the unconditional work. */
const CHECKS = 8;

/** Lets an attempt do its unconditional work, and after that go on only while its forecast ends in time. */
export class Deadline {
  private readonly interval: number;
  private readonly start: number;
  private checkAt: number;
  private leftAtLastCheck: number | undefined;
  /** The items done from one check to the next, with the recent ones weighing most. */
  private pace: number | undefined;

  constructor(
    unconditional: number,
    /** The work that comes before any progress. */
    setup: number,
    /** The reading of the work meter by which the attempt should be done. */
    private readonly end: number,
    private readonly budget: Budget,
  ) {
    this.start = budget.work;
    this.interval = Math.max(unconditional, setup) / CHECKS;
    this.checkAt = budget.work + unconditional + setup - this.interval;
  }

  /** Whether it is time to check the forecast. */
  get isDue(): boolean {
    return this.budget.work >= this.checkAt;
  }

  /** Whether the unconditional work is used up. The first check comes one interval before that, to start measuring the pace. */
  get isOverdue(): boolean {
    return this.isDue && this.leftAtLastCheck !== undefined;
  }

  /** Checks a forecast of the work that is left. An attempt that is more than half done may take twice as long, since the next would repeat it. */
  allowsWork(left: number): boolean {
    const { start, end, budget } = this;
    this.checkAt = budget.work + this.interval;
    return budget.work + left < (left < budget.work - start ? 2 * end - start : end);
  }

  /** Checks the work that so many items would take at the recent pace. At the first check no pace is known, so it passes. */
  allowsItems(left: number): boolean {
    if (this.leftAtLastCheck !== undefined) {
      const done = this.leftAtLastCheck - left;
      this.pace = ((this.pace ?? done) + done) / 2;
    }
    this.leftAtLastCheck = left;
    return this.allowsWork(this.pace === undefined ? 0 : (this.interval * left) / this.pace);
  }
}
