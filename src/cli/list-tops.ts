import { InputError, jsonText, printable } from '../base/errors.js';
import type { Flags, Session } from './session.js';

/** Prints the top events of a fault tree, or the outputs of an AIGER circuit. */
export async function listTops(session: Session, { json }: Flags): Promise<void> {
  try {
    // No gate and no output has the empty name, so the reader answers with the choices.
    await session.readInput({ top: '' });
  } catch (error) {
    const names = error instanceof InputError ? error.choices : undefined;
    if (names === undefined) throw error;
    await session.conclude(json ? [`${jsonText({ tops: names })}\n`] : names.map((name) => `${printable(name)}\n`));
  }
}
