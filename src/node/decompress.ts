import { archiveOf, concatenate } from '../formats/encodings.js';
import { InputError } from '../formula/errors.js';

export async function* decompress(
  kind: 'gzip' | 'xz',
  chunks: AsyncIterable<Uint8Array>,
  file: string,
): AsyncGenerator<Uint8Array> {
  const { pipeline, Readable } = process.getBuiltinModule('node:stream');
  const { createGunzip } = process.getBuiltinModule('node:zlib');
  try {
    // The pipeline's errors reach the loop that reads its last stream.
    if (kind === 'gzip') yield* pipeline(Readable.from(chunks), createGunzip({ chunkSize: 2 ** 18 }), () => {});
    else yield* unxz(chunks);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`this ${kind} archive is cut off or damaged`, { file });
  }
}

/** The library stops silently after one stream, but a file may hold several; so each is handed over on its own. */
async function* unxz(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { XzReadableStream } = (await import('xz-decompress')).default;
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  const bytes = concatenate(parts);
  for (let from = 0, to = 4; from < bytes.length; to += 4) {
    const startsStream = bytes[to] === 0xfd && archiveOf(bytes.subarray(to, to + 6))?.kind === 'xz';
    if (to < bytes.length && !startsStream) continue;
    let end = to;
    while (bytes[end - 1] === 0) end--;
    // Streams and their padding are multiples of four bytes long, and each stream ends in "YZ".
    if (bytes[end - 2] === 0x59 && bytes[end - 1] === 0x5a) {
      yield* new XzReadableStream(new Blob([bytes.subarray(from, end)]).stream()) as AsyncIterable<Uint8Array>;
      from = to;
    } else if (to >= bytes.length) throw new Error('no footer');
  }
}
