import type { Budget, Pieces, Steps } from '../../base/budget.js';
import { InputError } from '../../base/errors.js';
import { MAX_TEXT_BYTES } from '../../formula/bounds.js';
import { checkFormula, shownMarks, type Distribution, type Formula, type Vocabulary } from '../../formula/formula.js';
import { weightMap } from '../../formula/weights.js';
import { spellRational } from '../../numbers/digits.js';
import { isNatural } from '../../numbers/rational.js';
import { spellScalar } from '../../numbers/scalar-text.js';
import { textOf } from '../text/encodings.js';
import { parseJson } from '../text/json.js';
import { checkStamp, notJson, type Stamp } from '../text/versioned.js';

/** Version 2 adds `distribution`, and 3 `complex`. The lowest that will do is written, which earlier releases open too. */
const STAMP: Stamp = { format: 'chronocount-circuit', version: 3 };

/** Ties a sidecar to its circuit: 32-bit FNV-1a over all bytes but blanks and line ends, which editors change. */
export class Fingerprint {
  private hash = 0x811c9dc5 | 0;

  add(bytes: Uint8Array): void {
    let { hash } = this;
    for (let i = 0; i < bytes.length; i++) if (bytes[i] > 32) hash = Math.imul(hash ^ bytes[i], 0x01000193);
    this.hash = hash;
  }

  toString(): string {
    return (this.hash >>> 0).toString(16).padStart(8, '0');
  }
}

/** What the circuit formats cannot say. */
export function* sidecarText(vocabulary: Vocabulary, fingerprint: string, budget: Budget): Pieces {
  let length = 0;
  for (const piece of sidecarPieces(vocabulary, fingerprint, budget)) {
    if ((length += piece?.length ?? 0) > MAX_TEXT_BYTES) {
      throw new InputError(
        `the names and weights would take more than the ${MAX_TEXT_BYTES} bytes that can be read back`,
      );
    }
    yield piece;
  }
}

function* sidecarPieces(vocabulary: Vocabulary, fingerprint: string, budget: Budget): Pieces {
  const { variables, distribution, projection, weights, names, aliases, multiplier } = vocabulary;
  const added = {
    distribution: distribution && { parameters: distribution.parameters },
    complex: weights?.isComplex || undefined,
  };
  const version = added.complex ? 3 : distribution ? 2 : 1;
  yield JSON.stringify({ ...STAMP, version, fingerprint, variables, ...added }).slice(0, -1);
  if (projection !== undefined) yield* field('projection', '[]', projection, (variable) => `${variable}`);
  yield `,"multiplier":"${yield* spellRational(multiplier, budget)}"`;
  if (weights !== undefined) {
    const shown = shownMarks(vocabulary);
    let separator = '';
    yield ',"weights":{';
    for (const [literal, weight] of weights) {
      if (shown[Math.abs(literal)] === 0) continue;
      yield `${separator}"${literal}":"${yield* spellScalar(weight, budget)}"`;
      separator = ',';
    }
    yield '}';
  }
  yield* field('names', '{}', names, ([variable, name]) => `"${variable}":${JSON.stringify(name)}`);
  if (aliases.length > 0) yield* field('aliases', '[]', aliases, (alias) => JSON.stringify(alias));
  yield '}\n';
}

function* field<T>(name: string, [open, close]: string, items: Iterable<T>, spell: (item: T) => string): Pieces {
  let separator = '';
  yield `,"${name}":${open}`;
  for (const item of items) {
    yield separator + spell(item);
    separator = ',';
  }
  yield close;
}

export function* parseSidecar(
  content: string | Uint8Array,
  fingerprint: string,
  file: string,
  budget: Budget,
): Steps<Vocabulary> {
  let data: Record<string, unknown> | null;
  try {
    const fields = yield* parseJson(textOf(content, file), budget);
    data = fields instanceof Map ? (Object.fromEntries(fields) as Record<string, unknown>) : null;
  } catch (error) {
    throw notJson(error, file);
  }
  checkStamp(data, STAMP, file);
  if (data?.fingerprint !== fingerprint) {
    throw new InputError('it belongs to another circuit, or the circuit is damaged; compile again, or remove it', {
      file,
    });
  }
  try {
    const { variables, projection, weights, names, aliases, multiplier } = data as unknown as Formula;
    let cnf = yield* checkFormula({ variables, clauses: [], projection, weights, names, aliases, multiplier }, budget);
    if (data.distribution !== undefined) cnf = { ...cnf, distribution: checkDistribution(data.distribution, cnf) };
    if (data.complex === true) cnf = { ...cnf, weights: weightMap(true, cnf.weights) };
    // The library takes any multiplier without weights, but only a weighted count can be a fraction or negative.
    return isNatural(cnf.multiplier) ? cnf : { ...cnf, weights: cnf.weights ?? weightMap() };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { file }) : error;
  }
}

function checkDistribution(given: unknown, { variables, projection }: Vocabulary): Distribution {
  const parameters = (given instanceof Map ? given.get('parameters') : undefined) as number;
  if (Number.isInteger(parameters) && parameters >= 0 && parameters <= variables && !projection) return { parameters };
  throw new InputError('a distribution has a number of parameters from 0 to variables, and no projection');
}
