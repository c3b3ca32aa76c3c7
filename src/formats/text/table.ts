import type { Budget, Steps } from '../../base/budget.js';
import { InputError } from '../../base/errors.js';
import { wordsOf } from './words.js';

export interface Row {
  readonly cells: string[];
  readonly line: number;
}

/** A table whose cells are separated by blanks. */
export const BLANKS = ' ';

/** Finds the separator from the last row, since the first ones may be a title. Excel's `sep=` line overrides that. */
export function separatorOf(lines: readonly string[]): string {
  const declared = /^"?sep=(.)"?$/i.exec(lines[0] ?? '');
  if (declared !== null) return declared[1];
  const last = (lines.findLast((line) => /\d/.test(line)) ?? '').replace(/"[^"]*"/g, 'x').trim();
  const endsInDecimalComma = /[^,\s]\s+[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(last);
  return ['\t', ';', '|', ...(endsInDecimalComma ? [] : [','])].find((mark) => last.includes(mark)) ?? BLANKS;
}

/** The rows that are not empty, with quotes undone and empty cells cut from their ends. */
export function* rowsOf(
  lines: readonly string[],
  separator: string,
  file: string | undefined,
  budget: Budget,
): Steps<Row[]> {
  const rows: Row[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let text = lines[index];
    if (budget.spend(100)) yield;
    if (text === '') continue;
    // A quoted cell may hold line breaks.
    for (let open = hasOddQuotes(text); open; open = !hasOddQuotes(lines[index])) {
      if (++index === lines.length) throw new InputError('a quote opens here and is never closed', { file, line });
      text += ` ${lines[index]}`;
      if (budget.spend(20)) yield;
    }
    const cells =
      separator === BLANKS && !text.includes('"') ? yield* wordsOf(text.trim(), budget) : cellsOf(text, separator);
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0)
      rows.push({ cells: separator === BLANKS && cells.includes('') ? cells.filter(Boolean) : cells, line });
  }
  return rows;
}

function hasOddQuotes(text: string): boolean {
  return text.includes('"') && text.split('"').length % 2 === 0;
}

function cellsOf(text: string, separator: string): string[] {
  if (!text.includes('"')) return text.split(separator).map((cell) => cell.trim());
  const cells = [''];
  text.split('"').forEach((piece, index, pieces) => {
    const isEscapedQuote = piece === '' && index > 0 && index % 2 === 0 && index < pieces.length - 1;
    const parts = index % 2 === 1 ? [piece] : piece.split(separator === BLANKS ? /\s/ : separator);
    cells[cells.length - 1] += isEscapedQuote ? '"' : parts[0];
    for (let i = 1; i < parts.length; i++) cells.push(parts[i]);
  });
  return cells.map((cell) => cell.trim());
}

/** One cell of a CSV file, of printable text. */
export function csvText(text: string): string {
  return /[",;\s]/.test(text) ? csvQuoted(text) : inert(text);
}

export function csvQuoted(text: string): string {
  return `"${inert(text).replaceAll('"', '""')}"`;
}

/** A leading apostrophe keeps a spreadsheet from running text as a formula. */
function inert(text: string): string {
  return /^[=+\-@]/.test(text) ? `'${text}` : text;
}
