import { InputError } from '../../base/errors.js';
import { isBinaryAiger } from '../../formats/aiger/aiger-lines.js';
import { chunksIn, decompress } from '../../formats/text/decompress.js';
import { archiveOf, concatenate, textOf } from '../../formats/text/encodings.js';
import { MAX_TEXT_BYTES } from '../../formula/bounds.js';
import type { NamedFile, Subject } from '../protocol.js';

/** A file as text, unless its format is binary. */
export async function unpack({ name, content }: Subject<'unpack'>): Promise<NamedFile> {
  const kind = archiveOf(content)?.kind;
  if (kind === 'gzip' || kind === 'xz') {
    const packed = new Blob([content as Uint8Array<ArrayBuffer>]);
    const gunzip = (): AsyncIterable<Uint8Array> =>
      chunksIn(packed.stream().pipeThrough(new DecompressionStream('gzip')));
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of decompress(kind, [content], name, gunzip)) {
      if ((size += chunk.length) > MAX_TEXT_BYTES)
        throw new InputError(`past the limit of ${MAX_TEXT_BYTES} bytes`, { file: name });
      chunks.push(chunk);
    }
    content = concatenate(chunks);
  }
  return { name: name.replace(/\.(gz|xz)$/, ''), content: isBinaryAiger(content) ? content : textOf(content, name) };
}
