// The xz format, by version 1.2 of its specification: streams of blocks, which are LZMA2 chunks. `wasm/xz` decodes a chunk.
import { XZ, xzInJavaScript } from '../../base/compiled.js';
import { instantiateOr, type Exports, type Global } from '../../base/wasm.js';

/** `wasm/xz/main.ts` says what each of these is. A number that is true or false is 1 or 0. */
interface XzExports extends Exports, Record<'input' | 'INPUT_BYTES' | 'check', Global> {
  prepare(): void;
  beginBlock(dictionaryBytes: number, hasWideCheck: number): void;
  resetDictionary(): void;
  resetState(): void;
  setProperties(properties: number): number;
  makeRoom(): number;
  copyChunk(length: number): void;
  decodeChunk(packedLength: number, length: number): number;
  extendCrc32(checksum: number, length: number): number;
}

/** A sound archive that needs what is not here. The message goes on from "this xz archive". */
export class UnsupportedXz extends Error {}

const HEADER_MAGIC = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0];
const FOOTER_MAGIC = [0x59, 0x5a];
/** By the kind of check: none, CRC-32 and CRC-64. */
const CHECK_BYTES: Readonly<Record<number, number | undefined>> = { 0: 0, 1: 4, 4: 8 };
const LZMA2 = 0x21;
const PIECE_BYTES = 2 ** 18;

// The first byte of a chunk. From `PACKED` on, each kind also resets what those before it do.
const END = 0;
const STORED_AFRESH = 1;
const STORED = 2;
const PACKED = 0x80;
const NEW_STATE = 0xa0;
const NEW_PROPERTIES = 0xc0;
const NEW_DICTIONARY = 0xe0;

/** The text of an archive, piece by piece. Any other error than `UnsupportedXz` says that it is cut off or damaged. */
export function unxz(archive: Uint8Array): Generator<Uint8Array> {
  return new XzReader(archive).streams();
}

function expect(isSound: boolean | number): void {
  if (!isSound) throw new Error('the archive is damaged');
}

class XzReader {
  private readonly code = instantiateOr<XzExports>(XZ, xzInJavaScript);
  private at = 0;

  constructor(private readonly archive: Uint8Array) {
    this.code.prepare();
  }

  *streams(): Generator<Uint8Array> {
    do {
      yield* this.stream();
      while (this.archive[this.at] === 0) this.match([0, 0, 0, 0]);
    } while (this.at < this.archive.length);
  }

  private *stream(): Generator<Uint8Array> {
    this.match(HEADER_MAGIC);
    const flags = this.take(2);
    this.match(this.crc32Of(flags));
    const checkBytes = flags[0] === 0 ? CHECK_BYTES[flags[1]] : undefined;
    if (checkBytes === undefined) throw new UnsupportedXz('has a SHA-256 check, or one of an unknown kind');
    const sizes: number[] = [];
    while (this.archive[this.at] !== 0) sizes.push(...(yield* this.block(checkBytes)));

    const index = this.at++;
    for (const size of [sizes.length / 2, ...sizes]) expect(this.integer() === size);
    this.skipPadding();
    this.match(this.crc32Of(this.archive.subarray(index, this.at)));
    const footer = Uint8Array.of(...littleEndian((this.at - index) / 4 - 1), ...flags);
    this.match([...this.crc32Of(footer), ...footer, ...FOOTER_MAGIC]);
  }

  /** Gives the two sizes that the index must have for it. */
  private *block(checkBytes: number): Generator<Uint8Array, number[]> {
    const { code, at: start } = this;
    this.take(4 * this.archive[start]);
    this.match(this.crc32Of(this.archive.subarray(start, this.at)));
    const body = this.at;
    this.at = start + 1;
    const flags = this.byte();
    const [statedPacked, statedLength] = [0x40, 0x80].map((bit) => (flags & bit ? this.integer() : undefined));
    if ((flags & 0x3f) !== 0 || this.integer() !== LZMA2) throw new UnsupportedXz('has a filter besides LZMA2');
    this.match([1]);
    const dictionary = this.byte();
    code.beginBlock(Math.min((2 + (dictionary & 1)) * 2 ** (11 + (dictionary >> 1)), 2 ** 31 - 1), +(checkBytes === 8));
    this.at = body;

    const length = yield* this.chunks();
    const packed = this.at - body;
    expect((statedPacked ?? packed) === packed && (statedLength ?? length) === length);
    this.skipPadding();
    this.match(this.memoryAt(code.check.value, checkBytes));
    return [body - start + packed + checkBytes, length];
  }

  /** Gives the length of their text. */
  private *chunks(): Generator<Uint8Array, number> {
    const { code } = this;
    let [total, hasProperties] = [0, false];
    for (let kind = this.byte(); kind !== END; kind = this.byte()) {
      const isAfresh = kind === STORED_AFRESH || kind >= NEW_DICTIONARY;
      expect(isAfresh || (total > 0 && (kind === STORED || kind >= PACKED)));
      if (isAfresh) code.resetDictionary();
      hasProperties = kind >= NEW_PROPERTIES || (hasProperties && !isAfresh);
      const text = code.makeRoom();
      if (text === 0) throw new UnsupportedXz('needs a very large dictionary');
      const length = this.length() + (kind >= PACKED ? (kind & 0x1f) << 16 : 0);
      if (kind < PACKED) code.copyChunk(this.load(this.take(length)));
      else {
        const packed = this.length();
        expect(kind >= NEW_PROPERTIES ? code.setProperties(this.byte()) : hasProperties);
        if (kind >= NEW_STATE) code.resetState();
        expect(code.decodeChunk(this.load(this.take(packed)), length));
      }
      for (let from = 0; from < length; from += PIECE_BYTES)
        yield this.memoryAt(text + from, Math.min(PIECE_BYTES, length - from)).slice();
      total += length;
    }
    return total;
  }

  private take(length: number): Uint8Array {
    expect(this.at + length <= this.archive.length);
    return this.archive.subarray(this.at, (this.at += length));
  }

  private byte(): number {
    return this.take(1)[0];
  }

  /** A chunk stores a length less 1, with the high byte first. */
  private length(): number {
    return 256 * this.byte() + this.byte() + 1;
  }

  /** Seven bits a byte, the lowest first. */
  private integer(): number {
    for (let [value, scale] = [0, 1]; ; scale *= 128) {
      const byte = this.byte();
      value += scale * (byte & 127);
      if (byte < 128) return value;
    }
  }

  private match(bytes: ArrayLike<number>): void {
    expect(this.take(bytes.length).every((byte, index) => byte === bytes[index]));
  }

  private skipPadding(): void {
    while (this.at % 4 !== 0) this.match([0]);
  }

  private crc32Of(bytes: Uint8Array): number[] {
    const step = this.code.INPUT_BYTES.value;
    let checksum = 0;
    for (let from = 0; from < bytes.length; from += step)
      checksum = this.code.extendCrc32(checksum, this.load(bytes.subarray(from, from + step)));
    return littleEndian(checksum);
  }

  /** Gives their number. */
  private load(bytes: Uint8Array): number {
    this.memoryAt(this.code.input.value, bytes.length).set(bytes);
    return bytes.length;
  }

  private memoryAt(address: number, length: number): Uint8Array {
    return new Uint8Array(this.code.memory.buffer, address, length);
  }
}

function littleEndian(word: number): number[] {
  return [0, 8, 16, 24].map((shift) => (word >>> shift) & 255);
}
