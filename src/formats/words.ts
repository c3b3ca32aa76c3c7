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

/** The lines of a whole file. Carriage returns before a line feed are part of it; on their own, each ends a line. */
export function* linesOf(content: string | Uint8Array, file: string | undefined): Generator<string> {
  const text = textOf(content, file);
  for (let from = 0, feed = 0, cr = -1; from <= text.length; from = feed + 1) {
    feed = indexOrEnd(text, '\n', from);
    let end = feed;
    while (end > from && text[end - 1] === '\r') end--;
    for (cr = cr < from ? indexOrEnd(text, '\r', from) : cr; cr < end; cr = indexOrEnd(text, '\r', from)) {
      yield text.slice(from, cr);
      from = cr + 1;
    }
    yield text.slice(from, end);
  }
}

function indexOrEnd(text: string, mark: string, from: number): number {
  const index = text.indexOf(mark, from);
  return index < 0 ? text.length : index;
}
