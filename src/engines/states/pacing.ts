import type { Budget } from '../../base/budget.js';

const LOOKS_PER_PATIENCE = 8;

/** Lets a run go on unquestioned for a while, and after that only while it promises to end by the deadline. */
export class Pacing {
  private readonly interval: number;
  private lookAt: number;
  private leftAtLastLook: number | undefined;
  /** The items done from one look to the next, with the recent ones weighing most. */
  private pace: number | undefined;

  constructor(
    patience: number,
    /** The work that comes before any progress. */
    setup: number,
    private readonly deadline: number,
    private readonly budget: Budget,
  ) {
    this.interval = Math.max(patience, setup) / LOOKS_PER_PATIENCE;
    this.lookAt = budget.work + patience + setup - this.interval;
  }

  get isDue(): boolean {
    return this.budget.work >= this.lookAt;
  }

  /** Whether the patience is used up, which takes one look. */
  get isOverdue(): boolean {
    return this.isDue && this.leftAtLastLook !== undefined;
  }

  /** A look by a forecast. */
  allowsWork(work: number): boolean {
    this.lookAt = this.budget.work + this.interval;
    return this.budget.work + work < this.deadline;
  }

  /** A look by the pace, which the first look does not know yet. */
  allowsItems(left: number): boolean {
    if (this.leftAtLastLook !== undefined) {
      const done = this.leftAtLastLook - left;
      this.pace = ((this.pace ?? done) + done) / 2;
    }
    this.leftAtLastLook = left;
    return this.allowsWork(this.pace === undefined ? 0 : (this.interval * left) / this.pace);
  }
}
