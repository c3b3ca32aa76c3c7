import type { Budget, Steps } from '../../base/budget.js';
import type { Run, Turn } from '../../engines/run.js';
import type { Answer } from '../../formula/result.js';

export type Assumptions = readonly number[];

/** A circuit, a kept search or a fresh count. */
export interface QueryMethod {
  takes(query: Assumptions): boolean;
  answer(query: Assumptions): Steps<Answer>;
  /** Whether it builds something that later queries use. Then it finishes a query even if another has answered it. */
  readonly builds: boolean;
  /** In the scheduler, while it has answered the last query in which it took part. Otherwise it has the weight 1. */
  readonly winningWeight: number;
  /** What it has built, where that holds memory. */
  readonly built?: () => Pick<Run<never>, 'bytes' | 'shrink'> | undefined;
}

/** The run of one method, on query after query. */
export class Answerer implements Run<Answer> {
  /** Before the first query, that is the method which builds nothing. */
  isWinning: boolean;
  private query: Assumptions = [];
  private inHand: { readonly query: Assumptions; readonly steps: Steps<Answer> } | undefined;

  constructor(
    readonly method: QueryMethod,
    private readonly budget: Budget,
  ) {
    this.isWinning = !method.builds;
  }

  get bytes(): number {
    return this.method.built?.()?.bytes ?? 0;
  }

  shrink(): void {
    this.method.built?.()?.shrink?.();
  }

  /** Queries are told apart by identity. */
  ask(query: Assumptions): void {
    this.query = query;
    if (!this.method.builds) this.close();
  }

  close(): void {
    this.inHand?.steps.return(undefined as never);
    this.inHand = undefined;
  }

  *step(work: number): Steps<Turn<Answer>> {
    const { budget } = this;
    for (const end = budget.work + work; budget.work < end; yield) {
      const inHand = this.inHand ?? { query: this.query, steps: this.method.answer(this.query) };
      // A computation that throws cannot go on.
      this.inHand = undefined;
      const step = inHand.steps.next();
      if (!step.done) this.inHand = inHand;
      else if (inHand.query === this.query) return step.value;
    }
    return 'paused';
  }
}
