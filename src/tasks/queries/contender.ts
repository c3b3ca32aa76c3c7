import type { Budget, Steps } from '../../base/budget.js';
import type { Answer } from '../../formula/result.js';

export type Assumptions = readonly number[];

/** One way to answer queries. */
export interface Way {
  takes(query: Assumptions): boolean;
  answer(query: Assumptions): Steps<Answer>;
  /** Whether it finishes a query that another has answered, for the sake of what it builds on the way. */
  readonly lasts: boolean;
  /** The share of its work that goes on its account while it is the favourite. So each of the others gets that much. */
  readonly toll: number;
  dropCaches?(): void;
}

/** A turn that reports no work still takes some. */
const LEAST_TURN = 1000;

/** A way, and the work that it has had. Allowances are marks on the meter, so each has a meter of its own. */
export class Contender {
  /** Whether it has won the last query in which it took part. Until then, that is the one which builds nothing first. */
  isFavourite: boolean;
  private meter = 0;
  private job: { readonly query: Assumptions; readonly steps: Steps<Answer>; work: number } | undefined;
  /** What its engines have left with the budget. */
  private dropOwnCaches: (() => void) | undefined;

  constructor(
    readonly way: Way,
    private readonly budget: Budget,
    /** The contender with the least has the next turn. */
    public account = 0,
  ) {
    this.isFavourite = !way.lasts;
  }

  /** The work that it has spent on the query in hand, if there is one. */
  get pending(): number {
    return this.job?.work ?? 0;
  }

  /** Goes on to the next pause. */
  turn(query: Assumptions): Answer | undefined {
    const { budget, meter } = this;
    const job = (this.job ??= { query, steps: this.way.answer(query), work: 0 });
    const [shift, outer] = [meter - budget.work, budget.dropCaches];
    this.swap(shift, this.dropOwnCaches);
    let step: IteratorResult<void, Answer>;
    try {
      this.job = undefined;
      step = job.steps.next();
    } finally {
      [this.meter, this.dropOwnCaches] = [budget.work, budget.dropCaches];
      this.swap(-shift, outer);
    }
    const work = Math.max(LEAST_TURN, this.meter - meter);
    job.work += work;
    this.account += this.isFavourite ? this.way.toll * work : work;
    if (!step.done) this.job = job;
    return step.done && job.query === query ? step.value : undefined;
  }

  /** Call before each query. */
  rest(): void {
    if (!this.way.lasts) this.job = this.dropOwnCaches = undefined;
  }

  dropCaches(): void {
    this.dropOwnCaches?.();
    this.way.dropCaches?.();
  }

  private swap(shift: number, dropCaches: (() => void) | undefined): void {
    this.budget.work += shift;
    this.budget.pauseAt += shift;
    this.budget.dropCaches = dropCaches;
  }
}
