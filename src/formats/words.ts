// One line may hold millions of words, so lines and words are cut in steps.
import type { Budget, Steps } from '../formula/budget.js';
import { textOf } from './encodings.js';

const CHARACTERS_PER_STEP = 2 ** 16;

/** Of a trimmed line. */
export function* wordsOf(line: string, budget: Budget): Steps<string[]> {
  if (line.length <= CHARACTERS_PER_STEP) return line.split(/\s+/);
  const words: string[] = [];
  yield* budget.each(line.matchAll(/\S+/g), 30, ([word]) => words.push(word));
  return words;
}

/** The index of the first word that fails the test, or -1. */
export function* firstUnlike(words: readonly string[], test: (word: string) => boolean, budget: Budget): Steps<number> {
  for (let i = 0; i < words.length; i++) {
    if (!test(words[i])) return i;
    if (budget.spend(20)) yield;
  }
  return -1;
}

/** The lines of a whole file. */
export function* linesOf(content: string | Uint8Array, file: string | undefined, budget: Budget): Steps<string[]> {
  const text = textOf(content, file);
  const lines: string[] = [];
  // Carriage returns before a line feed are part of it; on their own, each ends a line.
  const ends = /\r+\n?|\n/g;
  let from = 0;
  for (let end = ends.exec(text); end !== null; end = ends.exec(text)) {
    lines.push(text.slice(from, end.index));
    from = ends.lastIndex;
    for (let at = end.index + 1; at < from && text[from - 1] === '\r'; at++) lines.push('');
    if (budget.spend(20)) yield;
  }
  lines.push(text.slice(from));
  return lines;
}
