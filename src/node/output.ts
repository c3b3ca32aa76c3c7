import type { Budget, Steps } from '../base/budget.js';
import { driveAsync, type Watchers } from '../base/drive.js';
import { errorCode, fileError, fs } from './files.js';

export const STANDARD_OUTPUT = '/dev/stdout';

const BATCH_CHARACTERS = 2 ** 16;

/** How long to wait for a pipe that is full, or has no reader yet. */
const PIPE_MILLISECONDS = 2;

/** Joins small pieces into batches, within the limits. What has come is handed on whenever the source pauses. */
export async function* inBatches(
  pieces: Iterable<string | void>,
  budget: Budget,
  watchers: Watchers,
): AsyncGenerator<string> {
  const source = pieces[Symbol.iterator]();
  let done = false;
  function* nextBatch(): Steps<string> {
    let batch = '';
    while (!done && batch.length < BATCH_CHARACTERS) {
      const step = source.next();
      if (step.done) done = true;
      else if (step.value !== undefined) batch += step.value;
      else if (batch !== '') break;
      else yield;
    }
    return batch;
  }
  while (!done) {
    const batch = await driveAsync(nextBatch(), budget, watchers);
    if (batch !== '') yield batch;
    if (!done) budget.renew();
  }
}

/** A name beside `path` that no other process, on this host or another, will choose. */
export function scratchName(path: string): string {
  return `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.part`;
}

/** The number of the process that made a name, if it is a scratch name for this one. */
export function writerOf(name: string, target: string): number | undefined {
  const [, own, pid] = /^(.*)\.(\d+)-[\da-z]+\.part$/.exec(name) ?? [];
  return own === target ? Number(pid) : undefined;
}

/** Whether another process of this number is there. */
export function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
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

export type Content = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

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
        await (isStream(path) ? writeStream(path, content) : writeScratch(scratch[index], path, content));
      }
      scratch.forEach((path, index) => fs.existsSync(path) && fs.renameSync(path, targets[index]));
    });
  } catch (error) {
    throw fileError(error, 'write', current);
  }
}

/** The file that will replace `path`, with its permissions. */
async function writeScratch(scratch: string, path: string, content: Content): Promise<void> {
  const descriptor = fs.openSync(scratch, 'w');
  try {
    if (fs.existsSync(path)) fs.fchmodSync(descriptor, fs.statSync(path).mode);
    for await (const batch of content) fs.writeFileSync(descriptor, batch);
    await new Promise<void>((resolve, reject) => fs.fsync(descriptor, (error) => (error ? reject(error) : resolve())));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Opening an inherited descriptor by its name would give it a position of its own, which the shell then writes over. */
async function writeStream(path: string, content: Content): Promise<void> {
  const { O_APPEND, O_NONBLOCK = 0, O_WRONLY } = fs.constants;
  const inherited = descriptorOf(path);
  const waitsForReader = inherited === undefined && fs.statSync(path).isFIFO() ? 'ENXIO' : 'EAGAIN';
  const descriptor =
    inherited ?? (await patiently(waitsForReader, () => fs.openSync(path, O_WRONLY | O_APPEND | O_NONBLOCK)));
  try {
    for await (const batch of content) {
      const bytes = Buffer.from(batch);
      for (let at = 0; at < bytes.length;) at += await patiently('EAGAIN', () => fs.writeSync(descriptor, bytes, at));
    }
  } finally {
    if (inherited === undefined) fs.closeSync(descriptor);
  }
}

/** Tries again for as long as it fails with this code. Timers and signals are served in between. */
async function patiently<T>(code: string, attempt: () => T): Promise<T> {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (errorCode(error) !== code) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, PIPE_MILLISECONDS));
  }
}

/** The inherited descriptor that a path such as /dev/stdout or /dev/fd/3 stands for. */
export function descriptorOf(path: string): number | undefined {
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return number !== undefined ? Number(number) : path === STANDARD_OUTPUT ? 1 : path === '/dev/stderr' ? 2 : undefined;
}

/** A device, a pipe or an inherited descriptor cannot be replaced, only written to. */
export function isStream(path: string): boolean {
  return descriptorOf(path) !== undefined || fs.statSync(path, { throwIfNoEntry: false })?.isFile() === false;
}

/** Fails before a long computation, rather than after it. */
export function checkWritable(path: string): void {
  try {
    if (descriptorOf(path) !== undefined) return void fs.fstatSync(Number(descriptorOf(path)));
    if (fs.existsSync(path) && !fs.statSync(path).isDirectory()) return fs.accessSync(path, fs.constants.W_OK);
    fs.closeSync(fs.openSync(path, 'wx'));
    fs.unlinkSync(path);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}
