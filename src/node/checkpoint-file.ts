// The file of a checkpoint: a line of JSON that says what it is of, an archive, and the SHA-256 of both.
import { createHash } from 'node:crypto';
import { endianness } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { chooseTechniques, type Techniques } from '../base/techniques.js';
import { archivePieces, parseArchive } from '../formats/checkpoint/archive.js';
import { kebabCase } from '../formats/results/result-lines.js';
import { checkStamp, type Stamp } from '../formats/text/versioned.js';
import type { CheckedFormula } from '../formula/formula.js';
import type { Answer, Value } from '../formula/result.js';
import { Complex } from '../numbers/complex.js';
import { coprime, type Rational } from '../numbers/rational.js';
import type { CountSettings } from '../tasks/count.js';
import type { SavedCount } from '../tasks/resume.js';
import { errorCode, fileError, fs } from './files.js';
import { isRunning, isStream, writeFiles, writerOf } from './output.js';

const STAMP: Stamp = { format: 'chronocount-checkpoint', version: 1 };
/** In hexadecimal, and a line break. */
const SEAL_BYTES = 65;
/** More than the first line can have. */
const HEAD_BYTES = 2 ** 14;
const HASHED_AT_ONCE = 2 ** 24;

/** What a checkpoint is of. Threads and limits may differ from run to run. */
export interface Identity {
  /** The SHA-256 of all that the count depends on. */
  readonly formula: string;
  /** Those that differ from the default, as the command spells them. */
  readonly flags: readonly string[];
}

export type Checkpoint = { readonly count: SavedCount } | { readonly answer: Omit<Answer, 'statistics'> };

export function* identityOf(
  { variables, clauses, xors, gates, tables, projection, weights, multiplier }: CheckedFormula,
  { float, vtree }: CountSettings,
  techniques: Techniques,
  budget: Budget,
): Steps<Identity> {
  const tree = vtree && [vtree.variables, vtree.left, vtree.right];
  const parts = [variables, clauses, xors, gates, tables, projection, weights, weights?.isComplex, multiplier, tree];
  const defaults = chooseTechniques({});
  const flags = Object.entries(techniques)
    .filter(([name, value]) => value !== defaults[name as keyof Techniques])
    .map(([name, value]) => (name === 'engine' ? `--engine ${value}` : `--${value ? '' : 'no-'}${kebabCase(name)}`));
  if (float && weights !== undefined) flags.push('--float');
  return { formula: yield* hashOf(archivePieces(parts), budget), flags: flags.sort() };
}

function* hashOf(pieces: Iterable<Uint8Array>, budget: Budget): Steps<string> {
  const hash = createHash('sha256');
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at += HASHED_AT_ONCE) {
      hash.update(piece.subarray(at, at + HASHED_AT_ONCE));
      if (budget.spend(Math.min(piece.length, HASHED_AT_ONCE))) yield;
    }
  }
  return hash.digest('hex');
}

export async function writeCheckpoint(path: string, identity: Identity, checkpoint: Checkpoint): Promise<void> {
  function* sealed(): Generator<string | Uint8Array> {
    const head = `${JSON.stringify({ ...STAMP, ...identity, byteOrder: endianness() })}\n`;
    const hash = createHash('sha256').update(head);
    yield head;
    for (const piece of archivePieces(checkpoint)) {
      hash.update(piece);
      yield piece;
    }
    yield `${hash.digest('hex')}\n`;
  }
  await writeFiles([path, sealed()]);
}

/** Gives nothing if there is no file yet. Whatever else is there is refused, unless it is a whole checkpoint of this count. */
export function* readCheckpoint(file: string, identity: Identity, budget: Budget): Steps<Checkpoint | undefined> {
  const refuse = (reason: string): never => {
    throw new InputError(`${reason}; name another checkpoint, or delete this one to start again`, { file });
  };
  const bytes = contentOf(file, budget);
  if (bytes === undefined) return undefined;
  const [start, end] = [bytes.subarray(0, HEAD_BYTES).indexOf('\n') + 1, bytes.length - SEAL_BYTES];
  const head = parseHead(bytes.toString('utf8', 0, start));
  if (head?.format !== STAMP.format) return refuse('it is damaged, or is no checkpoint');
  checkStamp(head, STAMP, file);
  if (end < start || `${yield* hashOf([bytes.subarray(0, end)], budget)}\n` !== bytes.toString('latin1', end))
    refuse('it is damaged: its hash does not match');
  if (head.byteOrder !== endianness()) refuse('it was written on a machine with another byte order');
  if (head.formula !== identity.formula)
    refuse('it is of another formula, or of other weights, assumptions or shown variables');
  const [then, now] = [head, identity].map(({ flags }) => flags.join(' ') || 'none');
  if (then !== now) refuse(`it was written with other flags (${then}) than these (${now})`);
  const checkpoint = (yield* parseArchive(bytes.subarray(start, end), budget)) as Checkpoint;
  return 'answer' in checkpoint
    ? { answer: { ...checkpoint.answer, value: revive(checkpoint.answer.value) } }
    : checkpoint;
}

function contentOf(file: string, budget: Budget): Buffer | undefined {
  try {
    if (isStream(file)) throw new InputError('a checkpoint must be a regular file', { file });
    budget.reserve(fs.statSync(file).size);
    return fs.readFileSync(file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw fileError(error, 'read', file);
  }
}

/** Fails before the count, rather than at its first save. It makes no file, which another process could take for a damaged one. */
export function checkFolder(file: string): void {
  try {
    fs.accessSync(dirname(file), fs.constants.W_OK);
  } catch (error) {
    throw fileError(error, 'write', file);
  }
}

function parseHead(line: string): (Stamp & Identity & { readonly byteOrder: string }) | null {
  try {
    return JSON.parse(line) as ReturnType<typeof parseHead>;
  } catch {
    return null;
  }
}

/** An archive keeps only the fields of a number. */
function revive(value: Value): Value {
  if ('numerator' in value) return coprime(value.numerator, value.denominator);
  if (!('real' in value) || 'significand' in value.real) return value;
  return new Complex(revive(value.real) as Rational, revive(value.imaginary) as Rational);
}

/** Removes what a process that was killed while it saved has left beside the file. */
export function removeRemains(file: string): void {
  const folder = dirname(file);
  for (const name of fs.readdirSync(folder)) {
    const writer = writerOf(name, basename(file));
    if (writer !== undefined && !isRunning(writer)) fs.rmSync(join(folder, name), { force: true });
  }
}
