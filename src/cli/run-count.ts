import { countSubject } from '../api/queries.js';
import { availableThreads } from '../node/host.js';
import { withCrew } from '../node/thread-pool.js';
import type { Flags, Session } from './session.js';

export interface CountFlags extends Flags {
  readonly float?: boolean;
  readonly threads?: number;
}

export async function runCount(session: Session, { float, threads = availableThreads() }: CountFlags): Promise<void> {
  const { context } = session;
  const subject = await session.readSubject();
  await session.report(
    await withCrew(threads, context, session.warn, (crew) =>
      session.run(countSubject(subject, { float, crew }, context)),
    ),
  );
}
