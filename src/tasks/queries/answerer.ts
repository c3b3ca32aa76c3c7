import type { Budget, Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { InputError } from '../../base/errors.js';
import type { Run, Turn } from '../../engines/run.js';
import type { Input } from '../input.js';

export type Assumptions = readonly number[];

/** Answers a question on the formula or on its circuit. Either has the assumptions already. */
export type Task<R> = (input: Input, context: Context) => Steps<R>;

export interface Request {
  readonly assumptions: Assumptions;
  /** Without one, it asks for the count under the input's own weights. */
  readonly task?: Task<unknown>;
  /** The further variables that the task needs. A circuit has only the shown ones. */
  readonly needs?: readonly number[];
}

/** A refusal is not thrown, since a method may meet it in a request that another has long answered. */
export type Reply = { readonly result: unknown } | { readonly refusal: InputError };

/** A circuit, a kept search or a fresh count. */
export interface QueryMethod {
  takes(request: Request): boolean;
  answer(request: Request): Steps<unknown>;
  /** Whether it builds something that later queries use. Then it finishes a query even if another has answered it. */
  readonly builds: boolean;
  /** In the scheduler, while it has answered the last query in which it took part. Otherwise it has the weight 1. */
  readonly winningWeight: number;
  /** What it has built, where that holds memory. */
  readonly built?: () => Pick<Run<never>, 'bytes' | 'shrink'> | undefined;
}

/** The run of one method, on query after query. */
export class Answerer implements Run<Reply> {
  /** Before the first query, that is the method which builds nothing. */
  isWinning: boolean;
  private request: Request = { assumptions: [] };
  private inHand: { readonly request: Request; readonly steps: Steps<Reply> } | undefined;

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

  /** Requests are told apart by identity. */
  ask(request: Request): void {
    this.request = request;
    if (!this.method.builds) this.close();
  }

  close(): void {
    this.inHand?.steps.return(undefined as never);
    this.inHand = undefined;
  }

  *step(work: number): Steps<Turn<Reply>> {
    const { budget } = this;
    for (const end = budget.work + work; budget.work < end; yield) {
      const inHand = this.inHand ?? { request: this.request, steps: this.replyTo(this.request) };
      // A computation that throws cannot go on.
      this.inHand = undefined;
      const step = inHand.steps.next();
      if (!step.done) this.inHand = inHand;
      else if (inHand.request === this.request) return step.value;
    }
    return 'paused';
  }

  private *replyTo(request: Request): Steps<Reply> {
    try {
      return { result: yield* this.method.answer(request) };
    } catch (error) {
      if (error instanceof InputError) return { refusal: error };
      throw error;
    }
  }
}
