import { NOTHING_KNOWN } from '../base/errors.js';
import { availableThreads } from '../node/host.js';
import { withWorkers } from '../node/thread-pool.js';
import { countWithBounds } from '../tasks/count.js';
import { idleOnCounted } from './idle-flags.js';
import type { Flags, Session } from './session.js';

export interface CountFlags extends Flags {
  readonly threads?: number;
}

export async function runCount(session: Session, { float, threads = availableThreads() }: CountFlags): Promise<void> {
  const { context } = session;
  context.budget.readKnown = () => NOTHING_KNOWN;
  session.advice = '"chronocount estimate" is the next thing to try';
  const [input, vtree] = [await session.readInput(), await session.readVtree()];
  session.warnOfIdle(idleOnCounted(input));
  await session.report(
    await withWorkers(threads, context, session.warn, (workers) =>
      session.run(countWithBounds(input, { float, workers, vtree }, context)),
    ),
  );
}
