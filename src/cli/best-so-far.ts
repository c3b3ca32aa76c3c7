import type { Speller } from '../formats/names/speller.js';
import { modelLines, modelObject } from '../formats/results/best-lines.js';
import type { Names } from '../formula/names.js';
import type { MaximumSettings } from '../tasks/maximize/maximize.js';
import type { Session } from './session.js';

/** Writes out each better assignment at once, since no time is left for that at a limit. */
export function keepingBestSoFar(session: Session, names: Names, speller?: Speller): MaximumSettings['onImprove'] {
  const { budget } = session.context;
  return function* (model) {
    let lines = 'c o the best so far, which may not be the best:\n';
    for (const piece of modelLines(model, speller, budget)) {
      if (piece === undefined) yield;
      else lines += piece;
    }
    budget.work += 30 * model.literals.length;
    session.partial = { lines, json: { bestSoFar: yield* modelObject(model, names, budget) } };
  };
}
