import { availableThreads, withCrew } from '../node/thread-crew.js';
import { countCnf } from '../plan/count.js';
import type { Flags, Session } from './session.js';

export interface CountFlags extends Flags {
  readonly float?: boolean;
  readonly threads?: number;
}

export async function runCount(session: Session, { float, threads = availableThreads() }: CountFlags): Promise<void> {
  const { context } = session;
  const subject = await session.readSubject();
  const result =
    'circuit' in subject
      ? await session.run((await import('../plan/queries.js')).countCircuit(subject, context))
      : await withCrew(threads, context, (crew) => session.run(countCnf(subject, { float, crew }, context)));
  await session.report(result);
}
