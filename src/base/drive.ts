import { now, type Budget, type Phase, type RoughValue, type Steps } from './budget.js';
import { LimitError, type Known } from './errors.js';

export interface Progress {
  readonly phase: Phase;
  readonly seconds: number;
  readonly decisions: number;
  readonly cacheBytes: number;
  /** A rough estimate of the share of the search that is done, from 0 to 1. */
  readonly share: number;
  /** Only for an estimate, once there is one. */
  readonly estimate?: RoughValue;
  /** Only for a single count or an estimate: what is certain so far. */
  readonly known?: Known;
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
export async function driveAsync<T>(steps: Steps<T>, budget: Budget, watchers: Watchers): Promise<T> {
  const isTurnDue = (): boolean => now() - budget.turnedAt >= TURN_MILLISECONDS;
  for (;;) {
    if (isTurnDue()) await takeTurn(budget, watchers);
    checkSignal(watchers, budget);
    const last = withinTimeLimit(budget, () => {
      for (;;) {
        const step = advance(steps, budget);
        if (step.done || isTurnDue()) return step;
      }
    });
    if (last.done) return last.value;
  }
}

/** The backstop: where the platform can, it ends a step that would run far past the time limit without a pause. */
function withinTimeLimit<T extends object>(budget: Budget, work: () => T): T {
  const { host, limits, seconds } = budget;
  if (host.cutOff === undefined || limits.timeout === undefined || budget.isLifted) return work();
  const result = host.cutOff(1000 * Math.max(0, limits.timeout - seconds) + budget.grace, work);
  if (result === undefined) throw withKnown(budget.outOfTime(), budget);
  return result;
}

/** Takes one step, and checks the limits if it was a pause. */
export function advance<Y, T>(steps: Generator<Y | void, T, void>, budget: Budget): IteratorResult<Y | void, T> {
  try {
    const step = budget.step(steps);
    if (!step.done && step.value === undefined) budget.renew();
    return step;
  } catch (error) {
    throw withKnown(asLimit(error), budget);
  }
}

/** Gives a limit what is certain about the count. Any other error stays as it is. */
function withKnown(error: unknown, budget: Budget): unknown {
  const known = budget.readKnown();
  if (error instanceof LimitError && known !== undefined) error.known = known;
  return error;
}

/** An allocation that the platform refuses is a memory limit like our own. Any other error stays as it is. */
export function asLimit(error: unknown): unknown {
  const refused =
    /allocation failed|invalid (typed array|array|string) length|BigInt (is )?too big|(map|set) maximum size|maximum BigInt/i;
  if (!(error instanceof RangeError && refused.test(error.message))) return error;
  return new LimitError('memory', `the platform has no room for this formula (${error.message})`);
}

/** Informs the watchers, and lets the event loop run. */
async function takeTurn(budget: Budget, { onProgress }: Watchers): Promise<void> {
  const { phase, seconds } = budget;
  const cacheBytes = budget.ledger.held;
  const { log10, log10Interval } = budget.readEstimate() ?? {};
  const estimate = log10Interval && { estimate: { log10: log10 ?? null, log10Interval } };
  const [decisions, share] = [budget.countDecisions(), budget.estimateShare()];
  const known = onProgress && budget.readKnown();
  onProgress?.({ phase, seconds, decisions, cacheBytes, share, ...estimate, ...(known && { known }) });
  await (budget.host.pause?.() ?? new Promise((resolve) => setTimeout(resolve)));
  budget.turnedAt = now();
}

function checkSignal({ signal }: Watchers, budget: Budget): void {
  if (!signal?.aborted) return;
  const error = signal.reason instanceof LimitError ? signal.reason : new LimitError('aborted', 'the run was aborted');
  throw withKnown(error, budget);
}
