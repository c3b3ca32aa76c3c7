import { InputError, quote, type Place, type Warn } from '../../base/errors.js';

/** Lines `c p WORD` that change the count in a way that is not supported. */
const REFUSED = new Map([
  ['distribution', 'distributions that carry the weights'],
  ['semirings', 'algebraic counts'],
  ['quantify', 'algebraic counts'],
  ['transform', 'algebraic counts'],
]);
const READ = ['show', 'weight', 'complex', 'gweight'];
/** They may speed up a counter, but say nothing of the count. */
const HINTS = ['optshow'];

/** Sees to it that no `c p WORD` line is passed over in silence. */
export class UnreadDirectives {
  private readonly seen = new Set(HINTS);

  constructor(private readonly warn: Warn) {}

  /** Takes the word after `c p`. Each word gets one warning. */
  report(word: string | undefined, place: Place): void {
    if (word === undefined || !/^[a-z]/i.test(word) || this.seen.has(word)) return;
    this.seen.add(word);
    const [line, refused] = [quote(`c p ${word}`), REFUSED.get(word)];
    if (refused !== undefined) throw new InputError(`${refused} (${line}) are not supported`, place);
    const what = READ.includes(word)
      ? `this ${line} line is not in a form or place that is read`
      : `${line} is unknown`;
    this.warn(`${what}, so it is taken as a comment`, place);
  }
}
