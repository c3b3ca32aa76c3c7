import type { Budget, Pieces } from '../base/budget.js';
import { descriptorOf, inBatches, writeFiles } from '../node/output.js';
import { spellRational } from '../numbers/digits.js';
import { equal, ONE, type Rational } from '../numbers/rational.js';
import type { Session } from './session.js';

/** Prints lines as they come, no faster than they are read. A line is held back until it is whole. */
export async function stream(session: Session, pieces: Iterable<string | void>): Promise<void> {
  let begun = '';
  for await (const batch of inBatches(pieces, session.context.budget, session)) {
    const end = batch.lastIndexOf('\n') + 1;
    if (end > 0) await session.print(begun + batch.slice(0, end));
    begun = end > 0 ? batch.slice(end) : begun + batch;
  }
}

/** The same for standard output. Any other file is written whole or not at all. */
export async function streamTo(path: string, session: Session, pieces: Iterable<string | void>): Promise<void> {
  if (descriptorOf(path) === 1) await stream(session, pieces);
  else await writeFiles([path, inBatches(pieces, session.context.budget, session)]);
}

/** For a result that is of no use in part: all of it is made within the limits, and only then printed. */
export async function conclude(session: Session, pieces: Iterable<string | void>): Promise<void> {
  const batches: string[] = [];
  for await (const batch of inBatches(pieces, session.context.budget, session)) batches.push(batch);
  await session.conclude(batches);
}

/** A multiplier stands for models that are no longer in the formula, so it can only be reported. */
export function* multiplierLine(multiplier: Rational, budget: Budget): Pieces {
  if (!equal(multiplier, ONE)) yield `c o multiplier ${yield* spellRational(multiplier, budget)}\n`;
}
