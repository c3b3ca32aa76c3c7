import type { Budget, Steps } from '../base/budget.js';
import { InputError, printable, quote, type Place, type Warn } from '../base/errors.js';

export type Names = ReadonlyMap<number, string>;

/** Each is a further name, and the literals that it stands for. */
export type Aliases = readonly (readonly [name: string, literals: readonly number[]])[];

/** The variables that a user's words may refer to. */
export interface Scope {
  readonly variables: number;
  readonly names: Names;
  readonly aliases: Aliases;
}

/** A word that stands for a name. */
export interface Mention {
  readonly name: string;
  /** Whether it is a variable's own name, rather than an alias. */
  readonly isOwn: boolean;
  readonly isNegated: boolean;
}

/** Kconfig exports put a type after the name, and after some types a value. */
const TYPED = /^(\S+)\s+(?:(?:choice_|hidden_)?(?:bool|boolean|tristate)$|(?:nonbool|int|hex|string)(?:\s|$))/;
const NUMBER = /^[+-]?\d+$/;
const glossaries = new WeakMap<Names, Glossary>();

/** Says what words stand for. A variable's own name comes before any alias, and before a name without its type. */
export class Glossary {
  /** No name has more characters. */
  longest = 0;
  private readonly own = new Map<string, number[]>();
  private readonly further = new Map<string, (readonly number[])[]>();
  private isWarned = false;

  private constructor(readonly scope: Scope) {}

  /** It is built on first use, since most runs never need it. */
  static *of(scope: Scope, budget: Budget): Steps<Glossary> {
    const known = glossaries.get(scope.names);
    if (known?.scope.aliases === scope.aliases && known.scope.variables === scope.variables) return known;
    const { variables, names, aliases } = scope;
    const glossary = new Glossary({ variables, names, aliases });
    yield* budget.each(names, 100, ([variable, name]) => {
      append(glossary.own, name, variable);
      glossary.index(name, [variable]);
    });
    yield* budget.each(aliases, 100, ([name, literals]) => {
      append(glossary.further, name, literals);
      glossary.index(name, literals);
    });
    glossaries.set(names, glossary);
    return glossary;
  }

  /** Reads `Radio`, `-Radio`, `-"Child seat"` or a cell of a CSV file. Digits are a name only between quotes. */
  find(word: string): Mention | undefined {
    const [, minus, inner] = /^(-?)"(.*)"$/s.exec(word) ?? [];
    if (inner === undefined) return this.findBare(word);
    const mention = this.findQuoted(inner, minus === '-') ?? this.findBare(word);
    if (mention !== undefined || minus === '-') return mention;
    // The quotes may be those of a CSV cell, around any other spelling.
    return this.find(inner.replaceAll('""', '"'));
  }

  isName(word: string): boolean {
    return this.find(word) !== undefined;
  }

  isOwnName(word: string): boolean {
    return this.find(word)?.isOwn === true;
  }

  /** Whether several variables have this as their own name. */
  isShared(name: string): boolean {
    return (this.own.get(name)?.length ?? 0) > 1;
  }

  /** Reads a literal by its number or its name. */
  literal(word: string, place: Place, warn: Warn): number {
    const literals = this.literals(word, place, warn);
    if (literals.length === 1) return literals[0];
    throw new InputError(`${quote(word)} names ${literals.length} literals, but one is needed here`, place);
  }

  /** The same, for a word that may name a list. */
  literals(word: string, place: Place, warn: Warn): readonly number[] {
    const mention = this.find(word);
    if (mention === undefined) {
      const bare = unquoted(word);
      if (!NUMBER.test(bare))
        throw new InputError(`no variable is named ${quote(unquoted(bare.replace(/^-/, '')))}`, place);
      this.noteNumeral(bare, place, warn);
      return [Number(bare)];
    }
    const { name, isOwn, isNegated } = mention;
    const [meaning, ...others] = ((isOwn ? this.own : this.further).get(name) ?? []).map((found) => [found].flat());
    const other = others.find((literals) => literals.join() !== meaning.join());
    if (other === undefined) return isNegated ? meaning.map((literal) => -literal) : meaning;
    const [first, second] = [meaning, other].map((literals) => literals[0] ?? 'none');
    throw new InputError(`${quote(name)} names both variable ${first} and ${second}; use the number`, place);
  }

  /** For a number or a range that is taken as such. Warns, once, if it is also the name of another variable. */
  noteNumeral(word: string, place: Place, warn: Warn): void {
    const name = this.own.has(word) ? word : word.replace(/^-/, '');
    const variable = this.own.get(name)?.find((own) => own !== Number(name));
    if (variable === undefined || this.isWarned) return;
    warn(
      `${word} is read as a number; for variable ${variable}, which has that name, write "${name}" with the quotes`,
      place,
    );
    this.isWarned = true;
  }

  /** What a word stands for in a projection, where it may also be a pattern in which `*` is any text. Perhaps with repeats. */
  *variables(word: string, place: Place, warn: Warn, budget: Budget): Steps<number[]> {
    const mention = this.find(word);
    if (mention === undefined && word.includes('*')) {
      const matches = yield* this.matching(word, budget);
      if (matches.length === 0) throw new InputError(`no variable has a name that fits ${quote(word)}`, place);
      return matches;
    }
    const literals = this.literals(word, place, warn);
    if (mention?.isNegated ?? literals[0] < 0)
      throw new InputError(`expected variables, but ${quote(word)} is a negative literal`, place);
    return literals.map(Math.abs);
  }

  private *matching(pattern: string, budget: Budget): Steps<number[]> {
    const parts = pattern.split('*');
    const found: number[] = [];
    for (const table of [this.own, this.further]) {
      yield* budget.each<[string, (number | readonly number[])[]]>(table, 20, ([name, meanings]) => {
        if (fits(name, parts)) for (const literal of meanings.flat()) found.push(Math.abs(literal));
      });
    }
    return found;
  }

  private findBare(word: string): Mention | undefined {
    if (NUMBER.test(word)) return undefined;
    for (const isOwn of [true, false]) {
      const table = isOwn ? this.own : this.further;
      if (table.has(word)) return { name: word, isOwn, isNegated: false };
      if (word[0] === '-' && table.has(word.slice(1))) return { name: word.slice(1), isOwn, isNegated: true };
    }
    // In CSV, an apostrophe keeps a spreadsheet from running the name.
    const isGuarded = /^'[=+\-@]/.test(word) && this.own.has(word.slice(1));
    return isGuarded ? { name: word.slice(1), isOwn: true, isNegated: false } : undefined;
  }

  /** Between quotes a name is escaped as in JSON, or not at all, or as in CSV. */
  private findQuoted(inner: string, isNegated: boolean): Mention | undefined {
    const name = [unescaped(inner), inner, inner.replaceAll('""', '"')].find(
      (own) => this.own.has(own) || this.further.has(own),
    );
    return name === undefined ? undefined : { name, isOwn: this.own.has(name), isNegated };
  }

  private index(name: string, literals: readonly number[]): void {
    this.longest = Math.max(this.longest, name.length);
    const untyped = TYPED.exec(name)?.[1];
    if (untyped !== undefined) append(this.further, untyped, literals);
  }
}

export function unquoted(word: string): string {
  return word.replace(/^"(.*)"$/, '$1');
}

function unescaped(text: string): string {
  try {
    return text.includes('\\') ? (JSON.parse(`"${text}"`) as string) : text;
  } catch {
    return text;
  }
}

function append<T>(table: Map<string, T[]>, key: string, item: T): void {
  if (table.get(key)?.push(item) === undefined) table.set(key, [item]);
}

/** Takes each part at its earliest place, which never needs to be undone. */
function fits(name: string, parts: readonly string[]): boolean {
  const last = parts[parts.length - 1];
  if (!name.startsWith(parts[0]) || !name.endsWith(last)) return false;
  let at = parts[0].length;
  for (let i = 1; i < parts.length - 1; i++) {
    const found = name.indexOf(parts[i], at);
    if (found < 0) return false;
    at = found + parts[i].length;
  }
  return at <= name.length - last.length;
}

/** A literal as a person wants to see it: by name where it has one. */
export function describeLiteral(literal: number, names: Names): string {
  const name = names.get(Math.abs(literal));
  return name === undefined ? `${literal}` : `${literal < 0 ? '-' : ''}${printable(name)}`;
}
