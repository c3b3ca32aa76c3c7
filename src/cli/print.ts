import { errorCode, fileError, fs } from '../node/files.js';

export const EXIT = { counted: 0, fault: 1, badInput: 2, limit: 3 } as const;

/** An empty pipe takes this much without blocking. */
const SHORT = 4096;

let stream: NodeJS.WriteStream | undefined;

/** Writes to standard output, and waits while its reader is behind. Setting up the stream is spared for short answers. */
export async function print(text: string): Promise<void> {
  try {
    if (stream === undefined && text.length < SHORT) text = writeNow(1, text);
    if (text === '') return;
    const output = (stream ??= process.stdout.on('error', () => {}));
    await new Promise<void>((resolve, reject) => output.write(text, (error) => (error ? reject(error) : resolve())));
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
    else writeNow(descriptor, text);
  } catch {
    // There is nowhere left to report it.
  }
}

/** Returns what a non-blocking descriptor did not take. */
function writeNow(descriptor: number, text: string): string {
  const bytes = Buffer.from(text);
  try {
    return bytes.toString('utf8', fs.writeSync(descriptor, bytes));
  } catch (error) {
    if (errorCode(error) === 'EAGAIN') return text;
    throw error;
  }
}
