import { NOTHING_KNOWN } from '../base/errors.js';
import type { Answer } from '../formula/result.js';
import { availableThreads } from '../node/host.js';
import { withWorkers } from '../node/thread-pool.js';
import { countWithBounds, type CountSettings } from '../tasks/count.js';
import type { Input } from '../tasks/input.js';
import { idleOnCounted } from './idle-flags.js';
import type { Flags, Session } from './session.js';

export interface CountFlags extends Flags {
  readonly threads?: number;
}

/** Counts in another way than at one go. */
export type Counter = (input: Input, settings: CountSettings) => Promise<Answer> | undefined;

export async function runCount(session: Session, flags: CountFlags, counter?: Counter): Promise<void> {
  const [{ context }, { float, threads = availableThreads() }] = [session, flags];
  context.budget.readKnown = () => NOTHING_KNOWN;
  session.advice = '"chronocount estimate" is the next thing to try';
  const [input, vtree] = [await session.readInput(), await session.readVtree()];
  session.warnOfIdle(idleOnCounted(input));
  await session.report(
    await withWorkers(threads, context, session.warn, (workers) => {
      const settings = { float, workers, vtree };
      return counter?.(input, settings) ?? session.run(countWithBounds(input, settings, context));
    }),
  );
}
