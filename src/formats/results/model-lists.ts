// Models and cubes for other programs: as the rows of a CSV file, or in JSON.
import type { Pieces } from '../../base/budget.js';
import { jsonText } from '../../base/errors.js';
import type { Cubes } from '../../formula/cubes.js';
import type { Names } from '../../formula/names.js';
import type { Speller } from '../names/speller.js';
import { PIECE_WORDS } from '../text/words.js';

/** A column for each variable, with 1 for true, 0 for false, and nothing where a cube leaves it open. Both lists are ascending. */
export function* csvRows(cubes: Cubes, variables: ArrayLike<number>, speller: Speller | undefined): Pieces {
  function* row(cellOf: (variable: number) => string): Pieces {
    let text = '';
    for (let i = 0; i < variables.length; i++) {
      text += (i > 0 ? ',' : '') + cellOf(variables[i]);
      if ((i + 1) % PIECE_WORDS !== 0) continue;
      yield text;
      text = '';
    }
    yield `${text}\n`;
  }
  // The header waits for the first row, so that a run without an answer prints nothing.
  let header: Pieces | undefined = row((variable) => speller?.heading(variable) ?? `${variable}`);
  for (const cube of cubes) {
    if (cube === undefined) {
      yield;
      continue;
    }
    yield* header ?? [];
    header = undefined;
    let next = 0;
    yield* row((variable) => (Math.abs(cube[next]) !== variable ? '' : cube[next++] > 0 ? '1' : '0'));
  }
  yield* header ?? [];
}

/** With names, it also lists the true variables by them, and for a partial cube the false ones too. */
export function jsonModel(literals: readonly number[], names: Names, isPartial = false): object {
  const namesOf = (sign: number): string[] =>
    literals.filter((literal) => sign * literal > 0).map((literal) => names.get(sign * literal) ?? `${sign * literal}`);
  return { literals, ...(names.size > 0 && { true: namesOf(1), false: isPartial ? namesOf(-1) : undefined }) };
}

export function* jsonList(cubes: Iterable<readonly number[] | void>, names: Names, isPartial: boolean): Pieces {
  let separator = '';
  yield '[';
  for (const cube of cubes) {
    yield cube && separator + jsonText(jsonModel(cube, names, isPartial));
    if (cube !== undefined) separator = ',';
  }
  yield ']';
}

export function* samplesJson(models: Iterable<readonly number[] | void>, seed: number, names: Names): Pieces {
  yield `{"seed":${seed},"models":`;
  yield* jsonList(models, names, false);
  yield '}\n';
}
