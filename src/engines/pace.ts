/** Estimates the work that is left from the pace in the second half of the work so far. Early progress says little. */
export class Pace {
  work = 0;
  /** What was left after each stretch of work. */
  private readonly history: { work: number; left: number }[];

  constructor(
    whole: number,
    /** An earlier estimate of all the work, which holds until it is used up. */
    private readonly expected = 0,
  ) {
    this.history = [{ work: 0, left: whole }];
  }

  get remaining(): number {
    const now = this.history[this.history.length - 1];
    const before = this.history.findLast(({ work }) => work <= 0.55 * now.work) ?? now;
    const measured =
      now.left < before.left ? ((now.work - before.work) * now.left) / (before.left - now.left) : Infinity;
    return now.work < this.expected ? Math.min(measured, this.expected - now.work) : measured;
  }

  note(work: number, left: number): void {
    this.history.push({ work: (this.work += work), left });
  }
}
