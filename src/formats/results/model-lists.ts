// Models and cubes for other programs: as the rows of a CSV file, or in JSON.
import type { Pieces } from '../../base/budget.js';
import { jsonText } from '../../base/errors.js';
import type { Names } from '../../formula/names.js';
import type { Speller } from '../names/speller.js';
import { PIECE_WORDS } from '../text/words.js';

/** A column for each variable, with 1 for true, 0 for false, and nothing where a cube leaves it open. Both lists are ascending. */
export function* csvRows(
  cubes: Iterable<readonly number[] | void>,
  variables: ArrayLike<number>,
  speller: Speller | undefined,
): Pieces {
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

/** The items may come with pauses between them. */
export function* jsonArray<T extends object>(
  items: Iterable<T | void>,
  spell: (item: T) => Iterable<string | void>,
): Pieces {
  let separator = '';
  yield '[';
  for (const item of items) {
    yield item && separator;
    if (item === undefined) continue;
    yield* spell(item);
    separator = ',';
  }
  yield ']';
}

export function jsonList(cubes: Iterable<readonly number[] | void>, names: Names, isPartial: boolean): Pieces {
  return jsonArray(cubes, (cube) => [jsonText(jsonModel(cube, names, isPartial))]);
}

/** A covering sample also has the number of its combinations. */
export function* samplesJson(
  models: Iterable<readonly number[] | void>,
  seed: number,
  names: Names,
  combinations?: bigint,
): Pieces {
  yield `{"seed":${seed},${combinations === undefined ? '' : `"combinations":"${combinations}",`}"models":`;
  yield* jsonList(models, names, false);
  yield '}\n';
}
