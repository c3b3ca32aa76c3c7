import { reserveMemory, type Budget } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import type { ModelFile } from '../formats/reading.js';
import { decompress } from '../formats/text/decompress.js';
import { archiveOf, concatenate, SNIFF_BYTES } from '../formats/text/encodings.js';
import { MAX_TEXT_BYTES } from '../formula/bounds.js';
import { errorCode, fileError, fs } from './files.js';

export const STANDARD_INPUT = '/dev/stdin';

const CHUNK_BYTES = 2 ** 18;

export function isStandardInput(path: string): boolean {
  return path === '-' || path === STANDARD_INPUT;
}

export function nameOf(path: string): string {
  return isStandardInput(path) ? 'standard input' : path;
}

/** The bytes of a file or of standard input, decompressed if they start as gzip or xz do. */
export async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  const raw = rawChunksOf(path);
  let head: Uint8Array = new Uint8Array(0);
  try {
    while (head.length < SNIFF_BYTES) {
      const next = await raw.next();
      if (next.done) break;
      head = head.length === 0 ? next.value : concatenate([head, next.value]);
    }
    const whole = (async function* (): AsyncGenerator<Uint8Array> {
      yield head;
      yield* raw;
    })();
    const kind = archiveOf(head)?.kind;
    if (kind === 'gzip' || kind === 'xz') yield* decompress(kind, whole, nameOf(path), gunzip);
    else yield* whole;
  } finally {
    await raw.return(undefined);
  }
}

/** Whether its lines come one by one from another program, which may wait for an answer to each. */
export function isLive(path: string): boolean {
  return isStandardInput(path) || (fs.existsSync(path) && fs.statSync(path).isFIFO());
}

/** Each as soon as it is whole. They are UTF-8, since nothing may wait for enough bytes to tell. */
export async function* liveLinesOf(path: string, budget: Budget): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let [begun, endedInReturn] = ['', false];
  for await (const chunk of rawChunksOf(path)) {
    const text = decoder.decode(chunk, { stream: true });
    const lines = (endedInReturn ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/);
    endedInReturn = text.endsWith('\r');
    checkSize(begun.length + chunk.length, nameOf(path));
    // The pieces of a line are copied into one string once it is whole.
    budget.reserve(begun.length);
    lines[0] = begun + lines[0];
    begun = lines.pop() ?? '';
    yield* lines;
  }
  if ((begun += decoder.decode()) !== '') yield begun;
}

/** For files that are parsed in one piece. */
export function readWhole(path: string, budget: Budget): Promise<Uint8Array> {
  return gather([], chunksOf(path), nameOf(path), budget);
}

/** The same where some chunks have been read already. */
export async function gather(
  chunks: Uint8Array[],
  rest: AsyncIterable<Uint8Array>,
  file: string,
  budget: Budget,
): Promise<Uint8Array> {
  let size = chunks.reduce((sum, { length }) => sum + length, 0);
  for await (const chunk of rest) {
    checkSize((size += chunk.length), file);
    chunks.push(chunk);
    budget.reserve(size);
    await budget.host.pause?.();
    budget.renew();
  }
  return concatenate(chunks);
}

export function modelFileAt(path: string, content: Uint8Array): ModelFile {
  return { content, file: nameOf(path), identity: identityOf(path), load: loaderBeside(path) };
}

/** A pipe has none, and neither has a file that was removed while it was open. */
function identityOf(path: string): string | undefined {
  try {
    return isStandardInput(path) ? undefined : fs.realpathSync(path);
  } catch {
    return undefined;
  }
}

/** Reads regular files by their paths from the folder of this one. Standard input is in the working folder. */
function loaderBeside(other: string): ModelFile['load'] {
  const paths = process.getBuiltinModule('node:path');
  const folder = isStandardInput(other) ? '.' : paths.dirname(other);
  return (relative, isConfined) => {
    const file = paths.join(folder, relative);
    try {
      const status = fs.statSync(file);
      if (!status.isFile()) return undefined;
      if (isConfined && !fs.realpathSync(file).startsWith(paths.join(fs.realpathSync(folder), paths.sep)))
        throw new InputError("it is not included, since a link leads out of the model's folder", { file });
      checkSize(status.size, file);
      reserveMemory(status.size);
      return { content: fs.readFileSync(file), file, identity: identityOf(file) };
    } catch (error) {
      if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(errorCode(error) ?? '')) return undefined;
      throw fileError(error, 'read', file);
    }
  };
}

function gunzip(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const { pipeline, Readable } = process.getBuiltinModule('node:stream');
  const { createGunzip } = process.getBuiltinModule('node:zlib');
  // The pipeline's errors reach the loop that reads its last stream.
  return pipeline(Readable.from(chunks), createGunzip({ chunkSize: 2 ** 18 }), () => {});
}

function checkSize(bytes: number, file: string): void {
  if (bytes > MAX_TEXT_BYTES) throw new InputError(`past the limit of ${MAX_TEXT_BYTES} bytes`, { file });
}

/** A regular file is read on the spot, which starts faster. A pipe may stall, so it goes through the event loop. */
async function* rawChunksOf(path: string): AsyncGenerator<Uint8Array, void> {
  let descriptor: number | undefined;
  try {
    if (isStandardInput(path)) return yield* process.stdin as AsyncIterable<Uint8Array, void>;
    descriptor = fs.openSync(path, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
    if (fs.fstatSync(descriptor).isFIFO()) {
      const pipe = new (process.getBuiltinModule('node:net').Socket)({ fd: descriptor, writable: false });
      descriptor = undefined;
      return yield* pipe as AsyncIterable<Uint8Array, void>;
    }
    for (;;) {
      const chunk = new Uint8Array(CHUNK_BYTES);
      const size = fs.readSync(descriptor, chunk);
      if (size === 0) return;
      yield chunk.subarray(0, size);
    }
  } catch (error) {
    throw fileError(error, 'read', nameOf(path));
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
