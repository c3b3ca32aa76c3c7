import { InputError, quote, type Place } from '../../base/errors.js';
import type { Document } from '../reading.js';
import { decodeText } from '../text/encodings.js';
import { linesOf } from '../text/words.js';

const LF = 10;

export function isBinaryAiger(head: Uint8Array): boolean {
  return /^aig \d/.test(String.fromCharCode(...head.subarray(0, 5)));
}

/** The lines of an AIGER file and, if it is binary, the numbers between them. */
export class AigerLines {
  readonly isBinary: boolean;
  private readonly file: string | undefined;
  private readonly bytes: Uint8Array;
  private readonly text: Iterator<string, void> | undefined;
  private at = 0;
  private line = 0;

  constructor({ content, file }: Document) {
    this.file = file;
    this.bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    this.isBinary = isBinaryAiger(this.bytes);
    this.text = this.isBinary ? undefined : linesOf(content, file);
  }

  get place(): Place {
    return { file: this.file, line: this.line };
  }

  /** The next one that is not blank, trimmed. */
  next(): string | undefined {
    for (;;) {
      const line = (this.text === undefined ? this.nextRaw() : (this.text.next().value ?? undefined))?.trim();
      if (line !== undefined) this.line++;
      if (line !== '') return line;
    }
  }

  /** A line of so many literals, none above the largest. */
  literals(count: number, largest: number, what: string): number[] {
    const line = this.next() ?? this.refuse(`the file ends before ${what}`);
    const words = line.split(/\s+/, count + 1);
    if (words.length !== count || !words.every((word) => /^\d+$/.test(word)))
      this.refuse(`expected ${what}, but found ${quote(line)}`);
    const stray = words.find((word) => Number(word) > largest);
    if (stray !== undefined) this.refuse(`literal ${quote(stray)} is out of range: the header allows up to ${largest}`);
    return words.map(Number);
  }

  /** Seven bits to a byte, the lowest first. The top bit says that more follow. */
  delta(): number {
    for (let value = 0, scale = 1; scale < 2 ** 35; scale *= 128) {
      if (this.at >= this.bytes.length) this.refuse('the file is cut off in the binary gates after this line');
      const byte = this.bytes[this.at++];
      value += scale * (byte & 127);
      if (byte < 128) return value;
    }
    return Infinity;
  }

  refuse(message: string): never {
    throw new InputError(message, this.place);
  }

  private nextRaw(): string | undefined {
    const { bytes, at } = this;
    if (at >= bytes.length) return undefined;
    this.at = bytes.indexOf(LF, at) + 1 || bytes.length;
    return decodeText(bytes.subarray(at, this.at));
  }
}
