import type { Glossary } from '../../formula/names.js';
import type { Row } from '../text/table.js';
import { QUOTED } from './list-items.js';

/** It is no text, so where a damaged line has one, that is replaced. */
const MASK = '\0';
const SEPARATOR = /[\s,;|]/;
/** What follows a name in a row: one number, perhaps with a decimal comma. */
const LAST_CELL = /^[\s,;|]+[+-]?(?:\d*[.,])?\d[\d/e%+-]*[\s,;|]*$/i;

/** Hides the names in the lines of a table while they are cut into cells, since a name may hold quotes and separators. */
export class NameMask {
  private readonly hidden: string[] = [];

  constructor(private readonly glossary: Glossary) {}

  /** The line with its first cell hidden, if it is a bare name and one number. */
  hidePair(line: string): string | undefined {
    const text = line.trimStart();
    for (let at = 1; at <= Math.min(text.length, this.glossary.longest + 1); at++) {
      if (!SEPARATOR.test(text[at] ?? '') || !this.glossary.isName(text.slice(0, at))) continue;
      if (!LAST_CELL.test(text.slice(at))) continue;
      this.hidden.push(text.slice(0, at));
      return line.slice(0, line.length - text.length) + MASK + text.slice(at);
    }
    return undefined;
  }

  hideQuoted(line: string): string {
    return line
      .replaceAll(MASK, '\ufffd')
      .replace(QUOTED, (item) => (this.glossary.isName(item) ? (this.hidden.push(item), MASK) : item));
  }

  /** Takes the rows of all the lines, in their order. Quoted names come back with their quotes. */
  restore(rows: readonly Row[]): void {
    let next = 0;
    for (let row = 0; next < this.hidden.length && row < rows.length; row++) {
      const { cells } = rows[row];
      cells.forEach((cell, column) => (cells[column] = cell.replaceAll(MASK, () => this.hidden[next++] ?? MASK)));
    }
  }
}
