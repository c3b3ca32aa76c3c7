import type { Context } from '../formula/context.js';
import { Pacer, type Watchers } from '../formula/drive.js';
import { fileError, fs } from './files.js';

export const STANDARD_OUTPUT = '/dev/stdout';

const BATCH_CHARACTERS = 2 ** 16;

/** Joins small pieces into batches, and keeps the limits in between. An undefined piece only asks for that. */
export async function* inBatches(
  pieces: Iterable<string | void>,
  context: Context,
  watchers: Watchers,
): AsyncGenerator<string> {
  const pacer = new Pacer(context, watchers);
  let batch = '';
  for (const piece of pieces) {
    if (piece !== undefined && (batch += piece).length < BATCH_CHARACTERS) continue;
    if (batch !== '') yield batch;
    batch = '';
    context.budget.renew();
    if (pacer.due) await pacer.turn();
  }
  if (batch !== '') yield batch;
}

/** A name beside `path` that no other process, on this host or another, will choose. */
export function scratchName(path: string): string {
  return `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.part`;
}

/** Runs `work`, and removes the scratch paths afterwards, even if the process exits in between. */
export async function withScratch<T>(paths: readonly string[], work: () => Promise<T>): Promise<T> {
  const remove = (): void => paths.forEach((path) => fs.existsSync(path) && fs.rmSync(path, { recursive: true }));
  process.on('exit', remove);
  try {
    return await work();
  } finally {
    process.off('exit', remove);
    remove();
  }
}

export type Content = AsyncIterable<string> | Iterable<string>;

/** Writes files whole or not at all: each takes its place, in the order given, only when all are on disk. */
export async function writeFiles(...files: readonly (readonly [path: string, content: Content])[]): Promise<void> {
  // Links are followed, so that the file behind one is replaced and the link stays.
  const targets = files.map(([path]) => (fs.existsSync(path) && !isStream(path) ? fs.realpathSync(path) : path));
  const scratch = targets.map(scratchName);
  let current = '';
  try {
    await withScratch(scratch, async () => {
      for (const [index, [path, content]] of files.entries()) {
        current = path;
        const inPlace = isStream(path);
        const descriptor = inPlace ? fs.openSync(path, 'a') : fs.openSync(scratch[index], 'w');
        try {
          for await (const batch of content) fs.writeFileSync(descriptor, batch);
          if (!inPlace) fs.fsyncSync(descriptor);
        } finally {
          fs.closeSync(descriptor);
        }
      }
      scratch.forEach((path, index) => fs.existsSync(path) && fs.renameSync(path, targets[index]));
    });
  } catch (error) {
    throw fileError(error, 'write', current);
  }
}

/** A device, a pipe or standard output cannot be replaced, only written to. */
export function isStream(path: string): boolean {
  return path === STANDARD_OUTPUT || fs.statSync(path, { throwIfNoEntry: false })?.isFile() === false;
}

/** Fails before a long computation, rather than after it. */
export function checkWritable(path: string): void {
  try {
    if (fs.existsSync(path) && !fs.statSync(path).isDirectory()) return fs.accessSync(path, fs.constants.W_OK);
    fs.closeSync(fs.openSync(path, 'wx'));
    fs.unlinkSync(path);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}
