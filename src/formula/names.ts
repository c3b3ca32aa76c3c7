import { InputError, printable, quote, type Place } from './errors.js';

export type Names = ReadonlyMap<number, string>;

const indexes = new WeakMap<Names, Map<string, number[]>>();

/** The variables that carry a name. The index is built on first use, since most runs never need it. */
export function variablesNamed(name: string, names: Names): readonly number[] {
  let index = indexes.get(names);
  if (index === undefined) {
    indexes.set(names, (index = new Map<string, number[]>()));
    for (const [variable, key] of names) {
      const known = index.get(key);
      if (known === undefined) index.set(key, [variable]);
      else known.push(variable);
    }
  }
  return index.get(name) ?? [];
}

/** Reads `12`, `-12`, `Radio` or `-Radio`. Digits are always a number, whatever the names are. */
export function resolveLiteral(text: string, names: Names, place: Place): number {
  if (/^[+-]?\d+$/.test(text)) return Number(text);
  const negative = text.startsWith('-') && variablesNamed(text, names).length === 0;
  const name = negative ? text.slice(1) : text;
  const found = variablesNamed(name, names);
  if (found.length === 0) throw new InputError(`no variable is named ${quote(name)}`, place);
  if (found.length > 1) {
    throw new InputError(`${quote(name)} names both variable ${found[0]} and ${found[1]}; use the number`, place);
  }
  return negative ? -found[0] : found[0];
}

/** A literal as a person wants to see it: by name where it has one. */
export function describeLiteral(literal: number, names: Names): string {
  const name = names.get(Math.abs(literal));
  return name === undefined ? `${literal}` : `${literal < 0 ? '-' : ''}${printable(name)}`;
}
