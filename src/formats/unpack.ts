import { InputError } from '../base/errors.js';
import { MAX_TEXT_BYTES } from '../formula/bounds.js';
import { isBinaryAiger } from './aiger/aiger-lines.js';
import { bytesOf, type Content } from './overrides.js';
import { decompress } from './text/decompress.js';
import { archiveOf, concatenate, textOf } from './text/encodings.js';

/** The text of a file, out of gzip or xz and any ordinary encoding. A binary format stays bytes. `file` names it in messages. */
export async function unpack(bytes: Uint8Array, file = 'the file'): Promise<Content> {
  let content = bytesOf(bytes, 'unpack takes');
  const kind = archiveOf(content)?.kind;
  if (kind === 'gzip' || kind === 'xz') {
    const packed = new Blob([content.slice()]);
    const gunzip = (): AsyncIterable<Uint8Array> =>
      chunksIn(packed.stream().pipeThrough(new DecompressionStream('gzip')));
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of decompress(kind, [content], file, gunzip)) {
      if ((size += chunk.length) > MAX_TEXT_BYTES)
        throw new InputError(`past the limit of ${MAX_TEXT_BYTES} bytes`, { file });
      chunks.push(chunk);
    }
    content = concatenate(chunks);
  }
  return isBinaryAiger(content) ? content : textOf(content, file);
}

/** Not every browser can iterate over a stream. */
async function* chunksIn(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}
