import { countInput } from '../api/queries.js';
import { availableThreads } from '../node/host.js';
import { withHelpers } from '../node/thread-pool.js';
import type { Flags, Session } from './session.js';

export interface CountFlags extends Flags {
  readonly float?: boolean;
  readonly threads?: number;
}

export async function runCount(session: Session, { float, threads = availableThreads() }: CountFlags): Promise<void> {
  const { context } = session;
  const [input, vtree] = [await session.readInput(), await session.readVtree()];
  await session.report(
    await withHelpers(threads, context, session.warn, (helpers) =>
      session.run(countInput(input, { float, helpers, vtree }, context)),
    ),
  );
}
