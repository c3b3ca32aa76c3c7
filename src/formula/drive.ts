import { now, type Budget, type Phase, type Steps } from './budget.js';
import type { Context } from './context.js';
import { LimitError } from './errors.js';

export interface Progress {
  readonly phase: Phase;
  readonly seconds: number;
  readonly decisions: number;
  readonly cacheBytes: number;
  /** A rough estimate of the share of the search that is done, from 0 to 1. */
  readonly share: number;
}

export interface Watchers {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** How long the event loop is kept waiting at most, give or take a slice. */
const TURN_MILLISECONDS = 25;

/** Runs steps to their end on the spot. */
export function drive<T>(steps: Steps<T>, budget: Budget): T {
  for (;;) {
    const step = advance(steps, budget);
    if (step.done) return step.value;
  }
}

/** Runs steps to their end, and gives the event loop a turn in between. */
export async function driveAsync<T>(steps: Steps<T>, context: Context, watchers: Watchers): Promise<T> {
  const pacer = new Pacer(context, watchers);
  for (;;) {
    const step = advance(steps, context.budget);
    if (step.done) return step.value;
    if (pacer.due) await pacer.turn();
  }
}

/** Takes one step, and checks the limits if it was a pause. */
export function advance<Y, T>(steps: Generator<Y, T, void>, budget: Budget): IteratorResult<Y, T> {
  try {
    const step = steps.next();
    if (!step.done && step.value === undefined) budget.renew();
    return step;
  } catch (error) {
    throw asLimit(error);
  }
}

/** An allocation that the platform refuses is a memory limit like our own. Any other error stays as it is. */
export function asLimit(error: unknown): unknown {
  const refused =
    /allocation failed|invalid (typed array|array|string) length|BigInt (is )?too big|(map|set) maximum size|maximum BigInt/i;
  if (!(error instanceof RangeError && refused.test(error.message))) return error;
  return new LimitError('memory', `the platform has no room for this formula (${error.message})`);
}

/** Shares the thread with the event loop, and keeps the watchers informed. */
export class Pacer {
  private turnedAt = now();

  constructor(
    private readonly context: Context,
    private readonly watchers: Watchers,
  ) {
    this.checkSignal();
  }

  get due(): boolean {
    return now() - this.turnedAt >= TURN_MILLISECONDS;
  }

  async turn(): Promise<void> {
    const { budget, statistics } = this.context;
    const { phase, seconds } = budget;
    const cacheBytes = budget.cacheBytes + budget.crewCacheBytes;
    this.watchers.onProgress?.({
      phase,
      seconds,
      decisions: statistics.decisions,
      cacheBytes,
      share: budget.estimateShare(),
    });
    await (budget.host.pause?.() ?? new Promise((resolve) => setTimeout(resolve)));
    this.checkSignal();
    this.turnedAt = now();
  }

  private checkSignal(): void {
    const { signal } = this.watchers;
    if (!signal?.aborted) return;
    throw signal.reason instanceof LimitError ? signal.reason : new LimitError('aborted', 'the run was aborted');
  }
}
