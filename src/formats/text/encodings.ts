import { reserveMemory } from '../../base/budget.js';
import { InputError } from '../../base/errors.js';

/** Enough to tell every encoding and archive apart; tar has its mark furthest in. */
export const SNIFF_BYTES = 262;

const ARCHIVES: readonly { kind: string; magic: readonly number[]; at?: number; unpack: string }[] = [
  { kind: 'gzip', magic: [0x1f, 0x8b], unpack: 'gunzip' },
  { kind: 'xz', magic: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0], unpack: 'unxz' },
  { kind: 'bzip2', magic: [0x42, 0x5a, 0x68], unpack: 'bunzip2' },
  { kind: 'zip', magic: [0x50, 0x4b, 3, 4], unpack: 'unzip (or, for a workbook, save it as CSV)' },
  { kind: 'Zstandard', magic: [0x28, 0xb5, 0x2f, 0xfd], unpack: 'unzstd' },
  { kind: '7z', magic: [0x37, 0x7a, 0xbc, 0xaf], unpack: '7z x' },
  { kind: 'RAR', magic: [0x52, 0x61, 0x72, 0x21, 0x1a], unpack: 'unrar x' },
  { kind: 'LZ4', magic: [0x04, 0x22, 0x4d, 0x18], unpack: 'unlz4' },
  { kind: 'LZMA', magic: [0x5d, 0, 0], unpack: 'unlzma' },
  { kind: 'compress', magic: [0x1f, 0x9d], unpack: 'uncompress' },
  { kind: 'tar', magic: [0x75, 0x73, 0x74, 0x61, 0x72, 0], at: 257, unpack: 'tar -xf' },
  { kind: 'tar', magic: [0x75, 0x73, 0x74, 0x61, 0x72, 0x20, 0x20, 0], at: 257, unpack: 'tar -xf' },
];

export function archiveOf(head: Uint8Array): (typeof ARCHIVES)[number] | undefined {
  return ARCHIVES.find(({ magic, at = 0 }) => magic.every((byte, i) => head[at + i] === byte));
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  reserveMemory(length);
  const whole = new Uint8Array(length);
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** Turns a stream of text in any ordinary encoding into one in which ASCII stands as itself, without a leading mark. */
export class Transcoder {
  private head: Uint8Array | undefined = new Uint8Array(0);
  private wide: InstanceType<typeof TextDecoder> | undefined;

  constructor(private readonly file: string | undefined) {}

  push(chunk: Uint8Array, last = false): Uint8Array {
    if (this.head !== undefined) {
      chunk = this.head = this.head.length === 0 ? chunk : concatenate([this.head, chunk]);
      if (chunk.length < SNIFF_BYTES && !last) return new Uint8Array(0);
      this.head = undefined;
      chunk = this.sniff(chunk);
    }
    return this.wide === undefined ? chunk : new TextEncoder().encode(this.wide.decode(chunk, { stream: !last }));
  }

  private sniff(head: Uint8Array): Uint8Array {
    const place = { file: this.file };
    const archive = archiveOf(head);
    if (archive !== undefined) {
      throw new InputError(`this is a ${archive.kind} archive; unpack it first with ${archive.unpack}`, place);
    }
    const [a, b, c, d] = head;
    if ((a === 0 && b === 0 && d !== 0) || (a !== 0 && c === 0 && d === 0)) {
      throw new InputError('this is UTF-32 or no text at all; save it as UTF-8', place);
    }
    if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0)) this.wide = new TextDecoder('utf-16le');
    else if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) this.wide = new TextDecoder('utf-16be');
    return a === 0xef && b === 0xbb && c === 0xbf ? head.subarray(3) : head;
  }
}

let utf8: InstanceType<typeof TextDecoder> | undefined;

/** UTF-8 where the bytes are that, and otherwise the commonest legacy code page. Only names can depend on it. */
export function decodeText(bytes: Uint8Array): string {
  reserveMemory(2 * bytes.length);
  try {
    return (utf8 ??= new TextDecoder('utf-8', { fatal: true })).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The text of a whole file. */
export function textOf(content: string | Uint8Array, file: string | undefined): string {
  const text = typeof content === 'string' ? content : decodeText(new Transcoder(file).push(content, true));
  // A final Ctrl-Z is how DOS marks the end of a file.
  return text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
}
