import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Place, type Warn } from '../../base/errors.js';
import { Glossary, type Scope } from '../../formula/names.js';
import { UnreadDirectives } from '../text/directives.js';
import { firstUnlike, linesOf, wordsOf } from '../text/words.js';

const RANGE = /^(\d+)-(\d+)$/;
const NUMBERS = /^(?:[+-]?\d+|\d+-\d+)$/;

/** Numbers, ranges and names, separated by commas or blanks: `1,-4,7-20,-Radio`. */
export function* parseLiterals(text: string, scope: Scope, place: Place, budget: Budget): Steps<number[]> {
  const literals: number[] = [];
  if (text.trim() === '') return literals;
  const glossary = yield* Glossary.of(scope, budget);
  for (const item of yield* itemsOf(text, glossary, budget)) {
    if (RANGE.test(item)) yield* addRange(item, scope, place, literals, budget);
    else literals.push(checked(glossary.literal(item, place), item, scope, place));
  }
  return literals;
}

/** One line of a file of queries: such a list, perhaps with a closing 0. */
export function* parseQuery(line: string, scope: Scope, place: Place, budget: Budget): Steps<number[]> {
  const text = line.trim();
  const isClosed =
    /(^|[\s,])0$/.test(text.slice(-2)) && (text === '0' || !(yield* Glossary.of(scope, budget)).isName(text));
  return yield* parseLiterals(isClosed ? text.slice(0, -1) : text, scope, place, budget);
}

/** The same for variables, which patterns such as `CONFIG_*` and the names of lists may also stand for. */
export function* parseVariables(text: string, scope: Scope, place: Place, budget: Budget): Steps<number[]> {
  const variables: number[] = [];
  const glossary = yield* Glossary.of(scope, budget);
  for (const item of yield* itemsOf(text, glossary, budget)) {
    if (budget.spend(100)) yield;
    if (RANGE.test(item)) yield* addRange(item, scope, place, variables, budget);
    else if (item.includes('*') && !glossary.isName(item)) {
      const matches = yield* glossary.matching(item, budget);
      if (matches.length === 0) throw new InputError(`no variable has a name that fits ${quote(item)}`, place);
      for (const variable of matches) variables.push(variable);
    } else {
      for (const literal of glossary.literals(item, place))
        variables.push(Math.abs(checked(literal, item, scope, place)));
      if (item[0] === '-' && !glossary.isWholeName(item))
        throw new InputError(`expected variables, but ${quote(item)} is a negative literal`, place);
    }
  }
  return variables;
}

/** Lists of variables, one or more a line, bare or as the show lines of a CNF. */
export function* parseProjectionFile(
  content: string | Uint8Array,
  file: string,
  scope: Scope,
  warn: Warn,
  budget: Budget,
): Steps<number[]> {
  const glossary = yield* Glossary.of(scope, budget);
  const directives = new UnreadDirectives(warn);
  let variables: number[] | undefined;
  let number = 0;
  for (const line of linesOf(content, file)) {
    const [text, place] = [line.trim(), { file, line: ++number }];
    const list = text.replace(/^(c\s+p\s+show|c\s+ind|cr|vp)(?=\s+\d)/, '');
    if (budget.spend(50)) yield;
    const isName = glossary.isOwnName(text);
    if (!isName && list === text && /^(#|c(\s|$)|$)/.test(text)) {
      directives.report(/^c\s+p\s+(?!(?:g?weight|complex)\s)(\S+)/.exec(text)?.[1], place);
      continue;
    }
    variables ??= [];
    for (const variable of yield* parseVariables(isName ? text : list.replace(/(^|[\s,])0$/, ''), scope, place, budget))
      variables.push(variable);
  }
  if (variables === undefined)
    throw new InputError('no variables found; to project on none, write a single 0', { file });
  return variables;
}

/** Cuts at commas and then at blanks, but not within a name. Any reading by numbers and own names comes first. */
function* itemsOf(text: string, glossary: Glossary, budget: Budget): Steps<string[]> {
  const whole = text.trim();
  if (glossary.isOwnName(whole)) return [whole];
  const isPlain = (word: string): boolean => word === '' || NUMBERS.test(word) || glossary.isOwnName(word);
  const items: string[] = [];
  const parts = /[^,;]+/g;
  for (let match = parts.exec(whole); match !== null; match = parts.exec(whole)) {
    let part = unquoted(match[0]);
    const words = glossary.isOwnName(part) ? [part] : yield* wordsOf(part, budget);
    if (budget.spend(50)) yield;
    if ((yield* firstUnlike(words, (word) => isPlain(unquoted(word)), budget)) >= 0) {
      if (glossary.isName(whole)) return [whole];
      // The commas of a name such as edge(1,2) stand between its brackets.
      const end = closingBracket(whole, match.index, parts.lastIndex);
      if (end > parts.lastIndex) part = unquoted(whole.slice(match.index, (parts.lastIndex = end)));
      if (glossary.isName(part) || end > match.index + match[0].length) {
        items.push(part);
        continue;
      }
    }
    yield* budget.each(words, 20, (word) => unquoted(word) === '' || items.push(unquoted(word)));
  }
  return items;
}

/** The first separator or end of the text, from `least` on, at which all brackets opened since `from` are closed. */
function closingBracket(text: string, from: number, least: number): number {
  for (let at = from, depth = 0; at <= text.length; at++) {
    if (at >= least && depth <= 0 && ',;'.includes(text[at] ?? ',')) return at;
    depth += '(['.includes(text[at]) ? 1 : ')]'.includes(text[at]) ? -1 : 0;
  }
  return least;
}

function unquoted(text: string): string {
  return text.trim().replace(/^"(.*)"$/, '$1');
}

function checked(literal: number, item: string, { variables }: Scope, place: Place): number {
  if (literal !== 0 && Math.abs(literal) <= variables) return literal;
  throw new InputError(`${quote(item)} is out of range: the variables are 1..${variables}`, place);
}

function* addRange(item: string, scope: Scope, place: Place, list: number[], budget: Budget): Steps {
  const [from, to] = item.split('-').map((end) => checked(Number(end), item, scope, place));
  if (from > to) throw new InputError(`the range ${quote(item)} runs backwards`, place);
  budget.reserve(24 * (to - from));
  for (let variable = from; variable <= to; variable++) {
    list.push(variable);
    if (budget.spend(2)) yield;
  }
}
