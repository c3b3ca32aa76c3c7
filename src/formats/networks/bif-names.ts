// BIF separates names by blanks or commas. pgmpy writes them unquoted even if they hold blanks or brackets, so a list is
// first cut at its commas, and a piece is cut at its blanks only where it cannot be one name.
import type { Steps } from '../../base/budget.js';
import { unquoted } from '../../formula/names.js';
import type { Scanner } from '../text/scanner.js';

/** What stands between two commas: its words, as blanks separate them. */
export type Phrase = readonly string[];

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

/** Takes the closer too. Within brackets, as in `(0, 40]`, nothing separates. */
export function* phrasesUpTo(scanner: Scanner, closer: string): Steps<Phrase[]> {
  const phrases: string[][] = [];
  for (let depth = 0; depth > 0 || !scanner.take(closer); scanner.next()) {
    const { token } = scanner;
    if (/^([;{}"]|""|)$/.test(token)) scanner.expected(`a name or "${closer}"`);
    const gap = scanner.gap.replace(COMMENT, ' ');
    const words = phrases.at(-1);
    if (words === undefined || (depth === 0 && /[,|]/.test(gap))) phrases.push([token]);
    else if (depth === 0 && (gap !== '' || token[0] === '"')) words.push(token);
    else words[words.length - 1] += gap.replace(/\s+/g, ' ') + token;
    if ('(['.includes(token)) depth++;
    else if (')]'.includes(token) && depth > 0) depth--;
    if (scanner.budget.spend(20)) yield;
  }
  return phrases;
}

export function nameOf(phrase: Phrase): string {
  return phrase.length === 1 ? unquoted(phrase[0]) : phrase.join(' ');
}

/** One name for each phrase if that makes `count` of them, and else one for each word. */
export function namesOf(phrases: readonly Phrase[], count: number): string[] {
  return phrases.length === count ? phrases.map(nameOf) : phrases.flat().map(unquoted);
}
