import type { Budget, Steps } from '../base/budget.js';
import { InputError, printable, quote, type Place } from '../base/errors.js';

export type Names = ReadonlyMap<number, string>;

/** Each is a further name, and the literals that it stands for. */
export type Aliases = readonly (readonly [name: string, literals: readonly number[]])[];

/** The variables that a user's words may refer to. */
export interface Scope {
  readonly variables: number;
  readonly names: Names;
  readonly aliases: Aliases;
}

/** Kconfig exports put a type after the name, and after some types a value. */
const TYPED = /^(\S+)\s+(?:(?:choice_|hidden_)?(?:bool|boolean|tristate)$|(?:nonbool|int|hex|string)(?:\s|$))/;
const glossaries = new WeakMap<Names, Glossary>();

/** Says what words stand for. A variable's own name comes before any alias, and before a name without its type. */
export class Glossary {
  private readonly own = new Map<string, number[]>();
  private readonly further = new Map<string, (readonly number[])[]>();

  private constructor(readonly scope: Scope) {}

  /** It is built on first use, since most runs never need it. */
  static *of(scope: Scope, budget: Budget): Steps<Glossary> {
    const known = glossaries.get(scope.names);
    if (known?.scope.aliases === scope.aliases && known.scope.variables === scope.variables) return known;
    const { variables, names, aliases } = scope;
    const glossary = new Glossary({ variables, names, aliases });
    yield* budget.each(names, 100, ([variable, name]) => {
      append(glossary.own, name, variable);
      glossary.addBareName(name, [variable]);
    });
    yield* budget.each(aliases, 100, ([name, literals]) => {
      append(glossary.further, name, literals);
      glossary.addBareName(name, literals);
    });
    glossaries.set(names, glossary);
    return glossary;
  }

  /** Whether the word is a variable's own name, perhaps after a minus. */
  isOwnName(word: string): boolean {
    return this.own.has(word) || (word[0] === '-' && this.own.has(word.slice(1)));
  }

  isName(word: string): boolean {
    return this.isOwnName(word) || this.further.has(word) || (word[0] === '-' && this.further.has(word.slice(1)));
  }

  /** Whether it is a name as it stands, so that a leading minus is no sign. */
  isWholeName(word: string): boolean {
    return (this.isOwnName(word) ? this.own : this.further).has(word);
  }

  /** Reads `12`, `-12`, `Radio` or `-Radio`. Digits are always a number, whatever the names are. */
  literal(word: string, place: Place): number {
    const literals = this.literals(word, place);
    if (literals.length === 1) return literals[0];
    throw new InputError(`${quote(word)} names ${literals.length} literals, but one is needed here`, place);
  }

  /** The same, for a word that may name a list. */
  literals(word: string, place: Place): readonly number[] {
    if (/^[+-]?\d+$/.test(word)) return [Number(word)];
    const table = this.isOwnName(word) ? this.own : this.further;
    const negative = word[0] === '-' && !table.has(word);
    const name = negative ? word.slice(1) : word;
    const [meaning, ...others] = (table.get(name) ?? []).map((found) => [found].flat());
    if (meaning === undefined) throw new InputError(`no variable is named ${quote(name)}`, place);
    const other = others.find((literals) => literals.join() !== meaning.join());
    if (other === undefined) return negative ? meaning.map((literal) => -literal) : meaning;
    const [first, second] = [meaning, other].map((literals) => literals[0] ?? 'none');
    throw new InputError(`${quote(name)} names both variable ${first} and ${second}; use the number`, place);
  }

  /** The variables of which some name fits the pattern, in which `*` stands for any text. Perhaps with repeats. */
  *matching(pattern: string, budget: Budget): Steps<number[]> {
    const parts = pattern.split('*');
    const found: number[] = [];
    for (const table of [this.own, this.further]) {
      yield* budget.each<[string, (number | readonly number[])[]]>(table, 20, ([name, meanings]) => {
        if (fits(name, parts)) for (const literal of meanings.flat()) found.push(Math.abs(literal));
      });
    }
    return found;
  }

  private addBareName(name: string, literals: readonly number[]): void {
    const bare = TYPED.exec(name)?.[1];
    if (bare !== undefined) append(this.further, bare, literals);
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
