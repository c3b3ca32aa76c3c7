import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Place, type Warn } from '../../base/errors.js';
import { Glossary, type Scope } from '../../formula/names.js';
import { UnreadDirectives } from '../text/directives.js';
import { linesOf } from '../text/words.js';
import { itemsOf, itemsOfModel, NUMERAL } from './list-items.js';

const RANGE = /^(\d+)-(\d+)$/;
/** What `sample`, `enumerate` and `best` print beside their models. */
export const REMARK = /^(c o |s (UN)?SATISFIABLE$)/;

/** Numbers, ranges and names, separated by commas or blanks: `1,-4,7-20,-Radio`. Or a model as it is printed. */
export function* parseLiterals(text: string, scope: Scope, place: Place, warn: Warn, budget: Budget): Steps<number[]> {
  if (text.trim() === '') return [];
  const glossary = yield* Glossary.of(scope, budget);
  const items = (yield* itemsOfModel(text, glossary, budget)) ?? (yield* itemsOf(text, glossary, budget));
  return yield* literalsOf(items, glossary, place, warn, budget);
}

/** One line of a file of queries: such a list, perhaps with a closing 0. Gives nothing for a remark beside a model. */
export function* parseQuery(
  line: string,
  scope: Scope,
  place: Place,
  warn: Warn,
  budget: Budget,
): Steps<number[] | undefined> {
  const text = line.trim();
  if (text === '') return [];
  const glossary = yield* Glossary.of(scope, budget);
  const model = yield* itemsOfModel(text, glossary, budget);
  if (model === undefined && /^v\s/.test(text) && text.endsWith(' 0') && !glossary.isName(text))
    warn('this "v" is read as the variable of that name, not as the start of a model', place);
  const items = model ?? (yield* itemsOf(withoutClosingZero(text, glossary), glossary, budget));
  if (REMARK.test(text) && !items.every((item) => NUMERAL.test(item) || glossary.isName(item))) return undefined;
  return yield* literalsOf(items, glossary, place, warn, budget);
}

/** The same for variables, which patterns such as `CONFIG_*` and the names of lists may also stand for. */
export function* parseVariables(text: string, scope: Scope, place: Place, warn: Warn, budget: Budget): Steps<number[]> {
  const glossary = yield* Glossary.of(scope, budget);
  const items = yield* itemsOf(text, glossary, budget);
  if (items.length === 0) throw new InputError('the list is empty', place);
  return yield* variablesOf(items, glossary, place, warn, budget);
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
    const items = isName ? [text] : yield* itemsOf(withoutClosingZero(list, glossary), glossary, budget);
    // A show line has only numbers, so that one of them is also a name means nothing.
    for (const variable of yield* variablesOf(items, glossary, place, list === text ? warn : () => {}, budget))
      variables.push(variable);
  }
  if (variables === undefined)
    throw new InputError('no variables found; to project on none, write a single 0', { file });
  return variables;
}

function withoutClosingZero(text: string, glossary: Glossary): string {
  if (!/(^|[\s,])0$/.test(text.slice(-2))) return text;
  const endsInName = glossary.isName(text) || glossary.isName(text.slice(text.lastIndexOf(' ') + 1));
  return endsInName ? text : text.slice(0, -1);
}

export function* literalsOf(
  items: string[],
  glossary: Glossary,
  place: Place,
  warn: Warn,
  budget: Budget,
): Steps<number[]> {
  const literals: number[] = [];
  for (const item of items) {
    if (budget.spend(50)) yield;
    budget.reserveGrowth(literals.length, 12);
    if (RANGE.test(item)) yield* addRange(item, glossary, place, warn, literals, budget);
    else literals.push(checked(glossary.literal(item, place, warn), item, glossary.scope, place));
  }
  return literals;
}

function* variablesOf(items: string[], glossary: Glossary, place: Place, warn: Warn, budget: Budget): Steps<number[]> {
  const variables: number[] = [];
  for (const item of items) {
    if (budget.spend(100)) yield;
    if (RANGE.test(item)) yield* addRange(item, glossary, place, warn, variables, budget);
    else {
      for (const variable of yield* glossary.variables(item, place, warn, budget))
        variables.push(checked(variable, item, glossary.scope, place));
    }
  }
  return variables;
}

function checked(literal: number, item: string, { variables }: Scope, place: Place): number {
  if (literal !== 0 && Math.abs(literal) <= variables) return literal;
  throw new InputError(`${quote(item)} is out of range: the variables are 1..${variables}`, place);
}

function* addRange(item: string, glossary: Glossary, place: Place, warn: Warn, list: number[], budget: Budget): Steps {
  glossary.noteNumeral(item, place, warn);
  const [from, to] = item.split('-').map((end) => checked(Number(end), item, glossary.scope, place));
  if (from > to) throw new InputError(`the range ${quote(item)} runs backwards`, place);
  budget.reserve(24 * (to - from));
  for (let variable = from; variable <= to; variable++) {
    list.push(variable);
    if (budget.spend(2)) yield;
  }
}
