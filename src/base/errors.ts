/** Where in the input something stands. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

export type Warn = (message: string, place: Place) => void;

/** Puts `file, line N: ` before a message, as far as the place is known. */
export function locate(message: string, { file, line }: Place): string {
  const parts = [file && printable(file), line === undefined ? undefined : `line ${line}`].filter(
    (part) => part !== undefined,
  );
  return parts.length === 0 ? message : `${parts.join(', ')}: ${message}`;
}

/**
 * Control characters, line separators, the marks that turn the direction of writing, and halves of surrogate pairs.
 * They are listed by range, since a Unicode property would slow every start.
 */
const UNPRINTABLE = /[^ -~\u00a0-\u061b\u061d-\u200d\u2010-\u2027\u202f-\u2065\u206a-\ud7ff\ue000-\u{10ffff}]/gu;

/** Keeps users' text from breaking a line or steering a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, '?');
}

/** JSON that is safe to print. Unlike `printable`, it loses nothing. */
export function jsonText(value: unknown): string {
  const escape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(UNPRINTABLE, escape);
}

/** Shows users' text in a message: short, on one line, and without control characters. */
export function quote(text: string): string {
  const shortened = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `"${printable(shortened)}"`;
}

/** Such as `A, B and C`. */
export function inWords(items: readonly string[]): string {
  return items.length < 2 ? items.join() : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** A formula, file or option that cannot be used as given. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly file?: string;
  readonly line?: number;

  /** Where the option `top` must be given: all the top events or outputs. */
  declare readonly choices?: readonly string[];

  /** Where a question needs a model and there is none: the assumptions that cannot hold together. */
  declare readonly conflict?: readonly number[];

  constructor(message: string, place: Place = {}, choices?: readonly string[]) {
    super(locate(message, place));
    if (choices !== undefined) this.choices = choices;
    this.file = place.file;
    this.line = place.line;
  }
}

export type Limit = 'time' | 'memory' | 'aborted';

/** What is certain about a count that is not finished. */
export interface Known {
  /** False says only that none has been found. */
  readonly hasModel: boolean;
  /** The logarithms of bounds on the count, or null where there is none. */
  readonly log10Lower: number | null;
  readonly log10Upper: number | null;
}

export const NOTHING_KNOWN: Known = { hasModel: false, log10Lower: null, log10Upper: null };

/** The work was stopped before it had an answer. */
export class LimitError extends Error {
  override readonly name = 'LimitError';

  /** Only where a count or an estimate was stopped. */
  declare known?: Known;

  constructor(
    readonly limit: Limit,
    message: string,
  ) {
    super(message);
  }
}
