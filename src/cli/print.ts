import { errorCode, fileError, fs } from '../node/files.js';

export const EXIT = { counted: 0, fault: 1, badInput: 2, limit: 3 } as const;

/** A pipe takes this many bytes whole or not at all, and an empty one without blocking. */
const ATOMIC_BYTES = process.platform === 'linux' ? 4096 : 512;
const LF = 10;

let stream: NodeJS.WriteStream | undefined;
/** Setting up the stream is spared for a short answer. */
let directBytesLeft = ATOMIC_BYTES;
/** While a line is partly written: what waits for its end. */
let waiting: (() => void)[] | undefined;

/** Runs `action` now, or as soon as no line is partly written. After the result has begun, never. */
export function betweenLines(action: () => void): void {
  if (waiting === undefined) action();
  else waiting.push(action);
}

/** Writes whole lines to standard output, and waits while its reader is behind. A short line is never begun in vain. */
export async function printLines(text: string): Promise<void> {
  const bytes = Buffer.from(text);
  for (let from = 0, to; from < bytes.length; from = to) {
    to = bytes.lastIndexOf(LF, from + ATOMIC_BYTES - 1) + 1;
    if (to <= from) [to, waiting] = [bytes.indexOf(LF, from) + 1 || bytes.length, []];
    await write(bytes.subarray(from, to));
    const actions = waiting ?? [];
    waiting = undefined;
    for (const action of actions) action();
  }
}

/** Writes the last words of a run that has succeeded. Nothing interrupts them, since a number that is cut off is wrong. */
export async function printResult(pieces: readonly string[]): Promise<void> {
  waiting = [];
  for (const piece of pieces) await write(Buffer.from(piece));
}

async function write(bytes: Uint8Array): Promise<void> {
  try {
    if (stream === undefined && ((directBytesLeft -= bytes.length) >= 0 || !hasReader())) bytes = writeNow(1, bytes);
    if (bytes.length === 0) return;
    const output = (stream ??= process.stdout.on('error', () => {}));
    await new Promise<void>((resolve, reject) => output.write(bytes, (error) => (error ? reject(error) : resolve())));
  } catch (error) {
    // A reader that closes the pipe has seen enough.
    if (errorCode(error) === 'EPIPE') process.exit(EXIT.counted);
    throw fileError(error, 'write', 'standard output');
  }
}

/** For last words and messages, which must neither wait nor fail. */
export function tryPrint(descriptor: 1 | 2, text: string): void {
  try {
    if (descriptor === 1 && stream !== undefined) stream.write(text);
    else writeNow(descriptor, Buffer.from(text));
  } catch {
    // There is nowhere left to report it.
  }
}

/** Whether standard output can keep us waiting. For anything else Node's stream drops what a short write leaves over. */
function hasReader(): boolean {
  const status = fs.fstatSync(1);
  return status.isFIFO() || status.isSocket() || process.getBuiltinModule('node:tty').isatty(1);
}

/** Returns what a non-blocking descriptor did not take. After a short write, the next one fails with the cause. */
function writeNow(descriptor: number, bytes: Uint8Array): Uint8Array {
  try {
    while (bytes.length > 0) bytes = bytes.subarray(fs.writeSync(descriptor, bytes));
  } catch (error) {
    if (errorCode(error) !== 'EAGAIN') throw error;
  }
  return bytes;
}
