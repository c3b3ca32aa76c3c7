import { InputError } from '../formula/errors.js';
import { checkFormula, type Formula, type Vocabulary } from '../formula/formula.js';
import { Rational } from '../formula/rational.js';
import { linesOf } from './encodings.js';

const FORMAT = 'chronocount-circuit';
const VERSION = 1;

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
export function formatSidecar(
  { variables, projection, weights, names, multiplier }: Vocabulary,
  fingerprint: string,
): string {
  const tables = { weights: weights && Object.fromEntries(weights), names: Object.fromEntries(names) };
  return `${JSON.stringify({ format: FORMAT, version: VERSION, fingerprint, variables, projection, multiplier, ...tables })}\n`;
}

export function parseSidecar(content: string | Uint8Array, fingerprint: string, file: string): Vocabulary {
  const data = parseVersioned(linesOf(content, file).join('\n'), FORMAT, VERSION, file);
  if (data.fingerprint !== fingerprint) {
    throw new InputError('it belongs to another circuit, or the circuit is damaged; compile again, or remove it', {
      file,
    });
  }
  try {
    const { variables, projection, weights, names, multiplier } = data as unknown as Formula;
    // A multiplier may be far longer than a weight.
    const whole =
      typeof multiplier === 'string' && /^\d+$/.test(multiplier) ? new Rational(BigInt(multiplier)) : multiplier;
    return checkFormula({ variables, clauses: [], projection, weights, names, multiplier: whole });
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { file }) : error;
  }
}

/** Opens one of our own JSON files, in any version up to `newest`. */
export function parseVersioned(text: string, format: string, newest: number, file: string): Record<string, unknown> {
  let data: Record<string, unknown> | null;
  try {
    data = JSON.parse(text) as Record<string, unknown> | null;
  } catch {
    throw new InputError('it is damaged: not valid JSON', { file });
  }
  if (data?.format !== format || !Number.isInteger(data.version))
    throw new InputError(`it is no ${format} file`, { file });
  if (Number(data.version) > newest) {
    throw new InputError(`it has format version ${Number(data.version)}, which needs a newer chronocount`, { file });
  }
  return data;
}
