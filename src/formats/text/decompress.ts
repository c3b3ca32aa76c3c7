import { InputError, LimitError } from '../../base/errors.js';
import { archiveOf, concatenate } from './encodings.js';

/** By the error code of XZ Embedded. It gives these only for a header whose checksum is right. */
const XZ_REFUSALS: Readonly<Record<string, string>> = {
  2: 'has a SHA-256 check',
  3: 'needs a very large dictionary',
  4: 'needs a very large dictionary',
  6: 'has a SHA-256 check, a filter besides LZMA2 or a very large dictionary',
};

/** The decoder is WebAssembly, for which Node maps gigabytes that it never uses. */
const NO_ADDRESS_SPACE =
  'the xz decoder needs more address space than "ulimit -v" allows; ' +
  'set NODE_OPTIONS=--disable-wasm-trap-handler, or use "xz -dc FILE | chronocount"';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Each platform has a `gunzip` of its own. */
export async function* decompress(
  kind: 'gzip' | 'xz',
  chunks: Chunks,
  file: string,
  gunzip: (chunks: Chunks) => Chunks,
): AsyncGenerator<Uint8Array> {
  try {
    yield* kind === 'gzip' ? gunzip(chunks) : unxz(chunks);
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError) throw error;
    if (error instanceof RangeError && error.message.startsWith('WebAssembly'))
      throw new InputError(NO_ADDRESS_SPACE, { file });
    const feature = kind === 'xz' ? XZ_REFUSALS[/error code (\d+)/.exec(String(error))?.[1] ?? ''] : undefined;
    if (feature === undefined) throw new InputError(`this ${kind} archive is cut off or damaged`, { file });
    throw new InputError(`this xz archive ${feature}, which is not supported; use "xz -dc FILE | chronocount"`, {
      file,
    });
  }
}

/** The library stops silently after one stream, but a file may hold several; so each is handed over on its own. */
async function* unxz(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const library = await import('xz-decompress');
  // Node gives this CommonJS module as a default export, and some loaders give its names instead.
  const { XzReadableStream } = library.default ?? library;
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
      yield* chunksIn(new XzReadableStream(new Blob([bytes.slice(from, end)]).stream()));
      from = to;
    } else if (to >= bytes.length) throw new Error('no footer');
  }
}

/** Not every browser can iterate over a stream. */
export async function* chunksIn(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}
