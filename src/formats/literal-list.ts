import { InputError, quote, type Place } from '../formula/errors.js';
import { resolveLiteral, variablesNamed, type Names } from '../formula/names.js';
import { linesOf } from './encodings.js';

interface Scope {
  readonly variables: number;
  readonly names: Names;
}

/** Numbers, ranges and names, separated by commas or blanks: `1,-4,7-20,-Radio`. */
export function parseLiterals(text: string, { variables, names }: Scope, place: Place): number[] {
  const isName = (item: string): boolean =>
    [item, item.slice(1)].some((name, i) => (i === 0 || item[0] === '-') && variablesNamed(name, names).length > 0);
  const cut = (item: string, separator: RegExp): string[] =>
    isName(item) ? [item] : item.split(separator).map((part) => part.trim().replace(/^"(.*)"$/, '$1'));
  const checked = (literal: number, item: string): number => {
    if (literal !== 0 && Math.abs(literal) <= variables) return literal;
    throw new InputError(`${quote(item)} is out of range: the variables are 1..${variables}`, place);
  };
  const items = cut(text.trim(), /[,;]/).flatMap((item) => cut(item, /\s+/));
  return items.filter(Boolean).flatMap((item) => {
    const range = /^(\d+)-(\d+)$/.exec(item);
    if (range === null) return [checked(resolveLiteral(item, names, place), item)];
    const [from, to] = [checked(Number(range[1]), item), checked(Number(range[2]), item)];
    if (from > to) throw new InputError(`the range ${quote(item)} runs backwards`, place);
    return Array.from({ length: to - from + 1 }, (_, index) => from + index);
  });
}

export function parseVariables(text: string, scope: Scope, place: Place): number[] {
  const variables = parseLiterals(text, scope, place);
  const negative = variables.find((variable) => variable < 0);
  if (negative !== undefined) throw new InputError(`expected variables, but ${negative} is a negative literal`, place);
  return variables;
}

/** Lists of variables, one or more a line, bare or as the show lines of a CNF. */
export function parseProjectionFile(content: string | Uint8Array, file: string, scope: Scope): number[] {
  let listed = false;
  const variables = linesOf(content, file).flatMap((line, index) => {
    const text = line.trim();
    const list = text.replace(/^(c\s+p\s+show|c\s+ind|cr|vp)(?=\s+\d)/, '');
    if (text === '' || (list === text && /^(#|c(\s|$))/.test(text) && variablesNamed(text, scope.names).length === 0))
      return [];
    listed = true;
    const bare = variablesNamed(text, scope.names).length > 0 ? text : list.replace(/(^|[\s,])0$/, '');
    return parseVariables(bare, scope, { file, line: index + 1 });
  });
  if (!listed) throw new InputError('no variables found; to project on none, write a single 0', { file });
  return variables;
}
