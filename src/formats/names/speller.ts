import type { Budget, Steps } from '../../base/budget.js';
import { jsonText, printable } from '../../base/errors.js';
import { Glossary, type Scope } from '../../formula/names.js';
import { csvQuoted, csvText } from '../text/table.js';
import { NUMERAL } from './list-items.js';

/** Writes names so that they are read back as the same variables. A name stands bare where it can, and else as a JSON string. */
export class Speller {
  private readonly words = new Map<number, string>();

  private constructor(private readonly glossary: Glossary) {}

  static *of(scope: Scope, budget: Budget): Steps<Speller> {
    return new Speller(yield* Glossary.of(scope, budget));
  }

  /** A literal as one word of a line. It is the number where the variable has no name to itself. */
  readonly word = (literal: number): string => {
    const name = this.glossary.scope.names.get(Math.abs(literal));
    if (name === undefined) return `${literal}`;
    let word = this.words.get(literal);
    if (word === undefined) this.words.set(literal, (word = this.wordFor(literal, name)));
    return word;
  };

  /** A name in a column of its own. */
  cell(name: string): string {
    return this.standsAlone(name) ? name : jsonText(name);
  }

  csvCell(name: string): string {
    const forms = isTidy(name) ? [...(this.standsAlone(name) ? [csvText(name)] : []), csvQuoted(name)] : [];
    return forms.find((form) => this.isReadAs(form, name)) ?? csvText(jsonText(name));
  }

  /** A variable at the head of a column of a CSV file. It is the number where the variable has no name to itself. */
  heading(variable: number): string {
    const name = this.glossary.scope.names.get(variable);
    return name === undefined || this.glossary.isShared(name) ? `${variable}` : this.csvCell(name);
  }

  private wordFor(literal: number, name: string): string {
    if (this.glossary.isShared(name)) return `${literal}`;
    const sign = literal < 0 ? '-' : '';
    const isBare = /^[^-"\s\d][^\s"]*$/.test(name) && this.standsAlone(name) && this.isReadAs(sign + name, name);
    return sign + (isBare ? name : jsonText(name));
  }

  /** A name must not pass for a comment, and in a list it ends at the first separator at which it can. */
  private standsAlone(name: string): boolean {
    if (!isTidy(name) || !this.isReadAs(name, name) || /^([,;|#]|\/\/)|[,;|]$/.test(name)) return false;
    const isItem = (start: string): boolean => NUMERAL.test(start) || this.glossary.isName(start);
    return [...name.matchAll(/[,;|]/g)].every(({ index }) => !isItem(name.slice(0, index).trim()));
  }

  private isReadAs(word: string, name: string): boolean {
    return !NUMERAL.test(word) && this.glossary.find(word)?.name === name;
  }
}

/** Whether the name comes through a terminal and a trimmed line as it is. */
export function isTidy(name: string): boolean {
  return name !== '' && name === printable(name).trim();
}
