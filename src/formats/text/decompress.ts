import { InputError, LimitError } from '../../base/errors.js';
import { concatenate } from './encodings.js';
import { UnsupportedXz, unxz } from './xz.js';

type Chunks = AsyncIterable<Uint8Array, void> | Iterable<Uint8Array, void>;

/** Each platform has a `gunzip` of its own. */
export async function* decompress(
  kind: 'gzip' | 'xz',
  chunks: Chunks,
  file: string,
  gunzip: (chunks: Chunks) => Chunks,
): AsyncGenerator<Uint8Array> {
  try {
    if (kind === 'gzip') return yield* gunzip(chunks);
    const parts: Uint8Array[] = [];
    for await (const chunk of chunks) parts.push(chunk);
    yield* unxz(concatenate(parts));
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError) throw error;
    if (!(error instanceof UnsupportedXz)) throw new InputError(`this ${kind} archive is cut off or damaged`, { file });
    throw new InputError(`this xz archive ${error.message}, which is not supported; use "xz -dc FILE | chronocount"`, {
      file,
    });
  }
}
