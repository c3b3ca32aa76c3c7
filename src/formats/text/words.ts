// One line may hold millions of words, so lines and words are cut and joined in steps.
import type { Budget, Steps } from '../../base/budget.js';
import { textOf } from './encodings.js';

const CHARACTERS_PER_STEP = 2 ** 16;

/** Of a trimmed line. */
export function* wordsOf(line: string, budget: Budget): Steps<string[]> {
  if (line.length <= CHARACTERS_PER_STEP) return line.split(/\s+/);
  const words: string[] = [];
  yield* budget.each(line.matchAll(/\S+/g), 30, ([word]) => budget.reserveGrowth(words.push(word), 12));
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
  for (let from = 0, feed, cr = -1; from <= text.length; from = feed + 1) {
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

/** A line of millions of words is written in pieces of this many. */
export const PIECE_WORDS = 4096;

/** The line of `start`, a blank before each number, and `end`. */
export function* listLine(
  start: string,
  numbers: ArrayLike<number>,
  end: string,
  spell?: (number: number) => string,
): Generator<string> {
  let text = start;
  for (let i = 0; i < numbers.length; i++) {
    text += ` ${spell === undefined ? numbers[i] : spell(numbers[i])}`;
    if ((i + 1) % PIECE_WORDS !== 0) continue;
    yield text;
    text = '';
  }
  yield `${text}${end}\n`;
}
