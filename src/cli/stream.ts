import { equal, ONE, type Rational } from '../formula/rational.js';
import { inBatches } from '../node/output.js';
import type { Session } from './session.js';

/** Prints pieces as they come, no faster than they are read. */
export async function stream(session: Session, pieces: Iterable<string | void>): Promise<void> {
  for await (const batch of inBatches(pieces, session.context, session)) await session.print(batch);
}

/** A multiplier stands for models that are no longer in the formula, so it can only be reported. */
export function multiplierLine(multiplier: Rational): string {
  return equal(multiplier, ONE) ? '' : `c o multiplier ${multiplier.toString()}\n`;
}
