import { quote } from '../base/errors.js';

/** Why a proof is not accepted. Without a line, the one in hand is meant. */
export class Flaw extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

const [SPACE, MINUS, ZERO] = [32, 45, 48];
const LARGEST = 2 ** 31 - 1;

/** The words of one line, from left to right. Any control character is a blank. */
export class Line {
  constructor(
    private readonly bytes: Uint8Array,
    private at: number,
    private readonly end: number,
  ) {}

  /** The first character of the next word, or nothing at the end. */
  peek(): string {
    return this.skipBlanks() ? String.fromCharCode(this.bytes[this.at]) : '';
  }

  /** A long word is cut short. */
  word(): string {
    let word = '';
    for (this.skipBlanks(); this.isInWord() && word.length < 80;) word += String.fromCharCode(this.bytes[this.at++]);
    return word;
  }

  integer(): number {
    if (!this.skipBlanks()) throw new Flaw('the line ends too early');
    const start = this.at;
    const sign = this.bytes[start] === MINUS ? -1 : 1;
    if (sign < 0) this.at++;
    let value = this.isInWord() ? 0 : NaN;
    while (this.isInWord()) {
      const digit = this.bytes[this.at++] - ZERO;
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : NaN;
    }
    if (value <= LARGEST) return (sign * value) | 0;
    this.at = start;
    throw new Flaw(`${quote(this.word())} is not a whole number of 32 bits`);
  }

  /** The numbers up to the next 0. */
  list(): number[] {
    const list: number[] = [];
    for (let value = this.integer(); value !== 0; value = this.integer()) list.push(value);
    return list;
  }

  expectEnd(): void {
    if (this.skipBlanks()) throw new Flaw(`${quote(this.word())} stands after the end of the step`);
  }

  private isInWord(): boolean {
    return this.at < this.end && this.bytes[this.at] > SPACE;
  }

  /** Says whether a word follows. */
  private skipBlanks(): boolean {
    while (this.at < this.end && this.bytes[this.at] <= SPACE) this.at++;
    return this.at < this.end;
  }
}
