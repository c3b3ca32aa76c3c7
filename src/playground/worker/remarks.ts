import { InputError, LimitError } from '../../index.js';
import type { Remark } from '../protocol.js';

/** The library's messages speak of the command's flags. These are the page's words for them, the longest first. */
const WORDS: readonly (readonly [flag: string, words: string])[] = [
  [' (--list-tops prints them all)', ''],
  ['by --weights or in a further file', 'in a file of weights, in a further file or under “Other values”'],
  ['with --task mc', 'with “Count” set to “models”'],
  ['with --top', 'as the “Top event or output”'],
  ['give --mission-time', 'fill in “Mission time”'],
  ['give --variables N', 'fill in “Variables of a circuit”'],
  ['--mission-time', '“Mission time”'],
  ['--missing-weight', '“Beside a lone weight”'],
  ['--concrete', '“Leave out abstract features”'],
  ['--project', '“Only these variables”'],
  ['--strict', '“Warnings are errors”'],
  ['--task', '“Count”:'],
  ['--set', '“Other values”'],
  ['--top', '“Top event or output”'],
];

/** Puts what the library says about one source into the page's words, and under the names of the user's files. */
export class Remarks {
  readonly warnings: Remark[] = [];
  /** By the name that the library has for a file. */
  private readonly names = new Map([['project', '“Only these variables”']]);

  name(inLibrary: string, own: string): void {
    this.names.set(inLibrary, own);
  }

  readonly warn = (message: string): void => {
    const remark = this.ofMessage(message);
    if (this.warnings.every((other) => other.message !== remark.message)) this.warnings.push(remark);
  };

  ofError(error: unknown): Remark {
    if (error instanceof InputError) return { ...this.ofMessage(error.message), tops: error.choices };
    if (error instanceof LimitError) return { message: error.message };
    return { message: `internal error; please report it with the input: ${String(error)}` };
  }

  private ofMessage(message: string): Remark {
    const [inLibrary = '', file] =
      [...this.names].find(([name]) => [': ', ', line '].some((mark) => message.startsWith(name + mark))) ?? [];
    const rest = message.slice(inLibrary.length);
    const line = /^, line (\d+):/.exec(rest)?.[1];
    // What stands between quotes is the user's text.
    const worded = rest.replace(/"[^"]*"|[^"]+/g, (piece) =>
      piece[0] === '"' ? piece : WORDS.reduce((text, [flag, words]) => text.replaceAll(flag, words), piece),
    );
    return { message: (file ?? '') + worded, file, line: line === undefined ? undefined : Number(line) };
  }
}
