// Cuts a list into its items. Commas, semicolons and blanks separate them, but a name may hold any of these.
import type { Budget, Steps } from '../../base/budget.js';
import { unquoted, type Glossary } from '../../formula/names.js';
import { firstUnlike, wordsOf } from '../text/words.js';

/** A number or a range. */
export const NUMERAL = /^(?:[+-]?\d+|\d+-\d+)$/;
/** A whole item between quotes, with the escapes of JSON or CSV. */
export const QUOTED = /(?<=^|[\s,;|])-?"(?:[^"\\]*(?:\\.[^"\\]*)*|[^"]*(?:""[^"]*)*)"(?=$|[\s,;|])/g;

/** Any reading by numbers and own names comes before one by aliases. */
export function* itemsOf(text: string, glossary: Glossary, budget: Budget): Steps<string[]> {
  const whole = text.trim();
  return glossary.isOwnName(whole) ? [whole] : yield* cut(whole, glossary, budget);
}

/** The items of a line such as `v 1 -Radio 0`, if it is one. Where a variable is named `v`, the line must have it again. */
export function* itemsOfModel(text: string, glossary: Glossary, budget: Budget): Steps<string[] | undefined> {
  const whole = text.trim();
  if (!/^v\s/.test(whole) || glossary.isName(whole)) return undefined;
  const items = yield* cut(whole.slice(1).replace(/\s0$/, ''), glossary, budget);
  const isTaken = whole.endsWith(' 0') ? glossary.isOwnName('v') : glossary.isName('v');
  return isTaken && !items.some((item) => glossary.find(item)?.name === 'v') ? undefined : items;
}

function* cut(text: string, glossary: Glossary, budget: Budget): Steps<string[]> {
  const items: string[] = [];
  let from = 0;
  for (const { 0: quoted, index } of text.includes('"') ? text.matchAll(QUOTED) : []) {
    if (budget.spend(50)) yield;
    if (!glossary.isName(quoted)) continue;
    yield* cutBare(between(text, from, index), glossary, items, budget);
    items.push(quoted);
    from = index + quoted.length;
  }
  yield* cutBare(between(text, from, text.length), glossary, items, budget);
  return items;
}

/** The text between two quoted names or the ends, without the separators next to those names. */
function between(text: string, from: number, to: number): string {
  const part = text.slice(from, to).trim();
  return part
    .slice(from > 0 && /^[,;]/.test(part) ? 1 : 0, to < text.length && /[,;]$/.test(part) ? -1 : undefined)
    .trim();
}

/** Cuts at blanks if that is enough. Else it cuts at commas, and then at blanks each part that is no name. */
function* cutBare(text: string, glossary: Glossary, items: string[], budget: Budget): Steps {
  const isPlain = (word: string): boolean => word === '' || NUMERAL.test(unquoted(word)) || glossary.isOwnName(word);
  const add = (word: string): void => {
    const item = glossary.isName(word) ? word : unquoted(word);
    if (item !== '') budget.reserveGrowth(items.push(item), 12);
  };
  const all = yield* wordsOf(text, budget);
  if ((yield* firstUnlike(all, isPlain, budget)) < 0) return yield* budget.each(all, 20, add);
  const [parts, first] = [/[^,;]+/g, items.length];
  for (let match = parts.exec(text); match !== null; match = parts.exec(text)) {
    const part = match[0].trim();
    const words = glossary.isOwnName(part) ? [part] : yield* wordsOf(unquoted(part), budget);
    if (budget.spend(50)) yield;
    if ((yield* firstUnlike(words, isPlain, budget)) < 0) {
      yield* budget.each(words, 20, add);
      continue;
    }
    if (glossary.isName(text)) return void items.splice(first, Infinity, text);
    const end = endOfName(text, match.index, glossary) ?? closingBracket(text, match.index, parts.lastIndex);
    if (end === parts.lastIndex && !glossary.isName(part)) yield* budget.each(words, 20, add);
    else add(text.slice(match.index, (parts.lastIndex = end)).trim());
  }
}

/** The first separator or end of the text at which what begins at `from` is a name. */
function endOfName(text: string, from: number, glossary: Glossary): number | undefined {
  while (/\s/.test(text[from] ?? '')) from++;
  for (let at = from + 1; at <= Math.min(text.length, from + glossary.longest + 1); at++)
    if (',;'.includes(text[at] ?? ',') && glossary.isName(text.slice(from, at).trim())) return at;
  return undefined;
}

/** The same from `least` on, for a pattern such as `edge(*,2)`: where all brackets opened since `from` are closed. */
function closingBracket(text: string, from: number, least: number): number {
  for (let at = from, depth = 0; at <= text.length; at++) {
    if (at >= least && depth <= 0 && ',;'.includes(text[at] ?? ',')) return at;
    depth += '(['.includes(text[at]) ? 1 : ')]'.includes(text[at]) ? -1 : 0;
  }
  return least;
}
