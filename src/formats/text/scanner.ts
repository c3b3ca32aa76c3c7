import type { Budget } from '../../base/budget.js';
import { InputError, quote, type Place } from '../../base/errors.js';
import type { Constraint } from '../../formula/origins.js';
import type { Document } from '../reading.js';
import { textOf } from './encodings.js';

/** Both patterns are sticky. */
export interface Lexicon {
  /** One stretch of blanks, or one comment. */
  readonly skipped: RegExp;
  /** Where it does not match, the token is one character. */
  readonly token: RegExp;
}

export interface Bookmark {
  readonly line: number;
  readonly at: number;
  readonly lastEnd: number;
}

/** The text of a whole file, with a line feed for each line end. */
export function plainText({ content, file }: Document): string {
  return textOf(content, file).replace(/\r+\n?/g, (end) => (end.endsWith('\n') ? '\n' : '\n'.repeat(end.length)));
}

/** Cuts a text into tokens. It charges its work to the budget, but leaves it to the caller to yield. */
export class Scanner {
  /** The next one to be taken, or empty at the end. */
  token = '';
  /** Of that token. The end is on the line of the last one. */
  line = 1;
  private readonly file: string | undefined;
  private readonly text: string;
  private at = 0;
  private gapStart = 0;
  private nextFeed: number;

  constructor(
    document: Document,
    private readonly lexicon: Lexicon,
    readonly budget: Budget,
  ) {
    this.file = document.file;
    this.text = plainText(document);
    this.nextFeed = this.text.indexOf('\n');
    this.next();
  }

  get place(): Place {
    return { file: this.file, line: this.line };
  }

  /** The blanks and comments before the token. */
  get gap(): string {
    return this.text.slice(this.gapStart, this.at - this.token.length);
  }

  get isDone(): boolean {
    return this.token === '';
  }

  /** Where the token begins, and where the one before it ended. */
  get bookmark(): Bookmark {
    return { line: this.line, at: this.at - this.token.length, lastEnd: this.gapStart };
  }

  /** The text from one bookmark to another, or to here, as one line. */
  since({ line, at }: Bookmark, { lastEnd } = this.bookmark): Constraint {
    return { file: this.file, line, text: this.text.slice(at, lastEnd).replace(/\s+/g, ' ').trim() };
  }

  /** Takes the token, whatever it is. */
  next(): string {
    const { text, token: taken, at: from } = this;
    const { skipped, token } = this.lexicon;
    for (skipped.lastIndex = this.gapStart = from; skipped.test(text);) this.at = skipped.lastIndex;
    while (this.at < text.length && this.nextFeed >= 0 && this.nextFeed < this.at) {
      this.line++;
      this.nextFeed = text.indexOf('\n', this.nextFeed + 1);
    }
    token.lastIndex = this.at;
    this.token = text.slice(this.at, token.test(text) ? token.lastIndex : this.at + 1);
    this.at += this.token.length;
    this.budget.work += 30 + this.at - from;
    if (this.token === '/*') this.refuse('a comment opens here and is never closed');
    return taken;
  }

  /** Takes the token if it is this one. */
  take(token: string): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  expect(token: string): void {
    if (!this.take(token)) this.expected(quote(token));
  }

  /** Takes a token that fits the pattern. */
  expectLike(pattern: RegExp, what: string): string {
    return pattern.test(this.token) ? this.next() : this.expected(what);
  }

  /** Takes a whole number within these bounds. */
  whole(what: string, least: number, most: number): number {
    if (/^\d+$/.test(this.token) && +this.token >= least && +this.token <= most) return Number(this.next());
    this.expected(least === most ? `${what}, which is ${least}` : `${what}, from ${least} to ${most}`);
  }

  expected(what: string): never {
    const { token } = this;
    const found = token === '' ? 'the end of the file' : token[0] === '\n' ? 'the end of the line' : quote(token);
    this.refuse(`expected ${what}, but found ${found}`);
  }

  refuse(message: string): never {
    throw new InputError(message, this.place);
  }
}
