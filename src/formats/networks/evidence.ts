import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Place, type Warn } from '../../base/errors.js';
import { Glossary, unquoted, type Scope } from '../../formula/names.js';
import { itemsOf, itemsOfModel } from '../names/list-items.js';
import { literalsOf, REMARK } from '../names/literal-list.js';
import type { Document } from '../reading.js';
import { someOf } from '../text/choice.js';
import { rowsOf } from '../text/table.js';
import { linesOf, wordsOf } from '../text/words.js';

export interface RandomVariable {
  readonly name: string;
  readonly states: readonly string[];
}

interface Observable extends RandomVariable {
  /** By state: its Boolean variable. */
  readonly domain: readonly number[];
}

/** How the header of a table begins. Any other word there is taken for a mistyped variable. */
const TITLE = /^(var|node|name|feature|evidence|observ|$)/i;

type Item = readonly [text: string, place: Place];
type Observation = readonly [literal: number, place: Place];

/** The literals that were observed, and where. The file has UAI's numbers, pairs such as `Rain=yes`, or a spreadsheet's table. */
export function* parseEvidence(
  { content, file }: Document,
  variables: readonly Observable[],
  scope: Scope,
  warn: Warn,
  budget: Budget,
): Steps<Map<number, Place>> {
  const glossary = yield* Glossary.of(scope, budget);
  const lines: Item[] = [];
  let line = 0;
  yield* budget.each(linesOf(content, file), 50, (raw) => {
    const [text, place] = [raw.trim(), { file, line: ++line }];
    const isComment = /^(#|\/\/|$)/.test(text) || (REMARK.test(text) && !glossary.isName(text.replace(' ', '=')));
    if (!isComment || glossary.isName(text)) lines.push([text, place]);
  });
  if (lines.length === 0) warn('the evidence is empty, so nothing is observed', { file });
  const isNumbered = lines.length > 0 && lines.every(([text]) => /^[\d\s]+$/.test(text));
  const observations = isNumbered
    ? yield* byNumber(lines, variables, budget)
    : yield* byName(lines, variables, glossary, warn, budget);
  return yield* consistent(observations, variables, budget);
}

function* consistent(
  observations: Observation[],
  variables: readonly Observable[],
  budget: Budget,
): Steps<Map<number, Place>> {
  const places = new Map(observations);
  yield* budget.each(variables, 20, ({ name, domain }) => {
    const [, second] = domain.filter((state) => places.has(state));
    if (second !== undefined)
      throw new InputError(`${quote(name)} is observed in two different states`, places.get(second));
  });
  return places;
}

/** A count and that many pairs. Until 2010 the number of samples came first, which makes the length even. */
function* byNumber(lines: readonly Item[], variables: readonly Observable[], budget: Budget): Steps<Observation[]> {
  const words: Item[] = [];
  for (const [text, place] of lines) for (const word of yield* wordsOf(text, budget)) words.push([word, place]);
  const numbers = words.map(([word]) => Number(word));
  const start = numbers.length % 2 === 0 && numbers[0] === 1 ? 1 : 0;
  if (numbers.length !== start + 1 + 2 * numbers[start]) {
    const message = 'expected a count and that many pairs of a variable and its state, for one sample only';
    throw new InputError(message, words[start][1]);
  }
  const observations: Observation[] = [];
  for (let at = start + 1; at < numbers.length; at += 2) {
    const [variable, state, place] = [numbers[at], numbers[at + 1], words[at][1]];
    if (!(state < (variables.at(variable)?.states.length ?? 0)))
      throw new InputError(`there is no variable ${variable} with a state ${state}; both count from 0`, place);
    observations.push([variables[variable].domain[state], place]);
  }
  return observations;
}

function* byName(
  lines: readonly Item[],
  variables: readonly Observable[],
  glossary: Glossary,
  warn: Warn,
  budget: Budget,
): Steps<Observation[]> {
  const byItsName = new Map(variables.map((variable) => [variable.name, variable]));
  const observations: Observation[] = [];
  const observe = (name: string, state: string, place: Place): void => {
    const variable = byItsName.get(name);
    if (variable === undefined) throw new InputError(`the network has no variable ${quote(name)}`, place);
    const { states, domain } = variable;
    if (!states.includes(state))
      throw new InputError(`${quote(name)} has no state ${quote(state)}, only ${someOf(states)}`, place);
    observations.push([domain[states.indexOf(state)], place]);
  };

  const cells = yield* pairsInTable(lines, (name) => byItsName.has(name), budget);
  for (const [name, state, place] of cells ?? []) observe(name, state, place);
  for (const [text, place] of cells === undefined ? lines : []) {
    const model = yield* itemsOfModel(text, glossary, budget);
    const items = model ?? (yield* itemsOf(text, glossary, budget));
    // With a variable `v`, the line `v yes` is a pair.
    if (
      (model !== undefined && text.endsWith(' 0') && items.length > 0) ||
      (items.length > 0 && items.every((item) => glossary.isOwnName(item)))
    ) {
      for (const literal of yield* literalsOf(items, glossary, place, warn, budget))
        observations.push([literal, place]);
    } else yield* budget.each(pairsIn(text), 100, (pair) => observe(...split(pair, place), place));
  }
  return observations;
}

/** Several pairs may share a line. */
function pairsIn(text: string): string[] {
  return text.split(/[,;]/).flatMap((part) => {
    const words = part.trim().split(/\s+/);
    return words.every((word) => word === '' || /.=./.test(word)) ? words.filter(Boolean) : [part.trim()];
  });
}

/** Reads `Rain = yes`, `Rain: yes` or `Rain yes`. */
function split(pair: string, place: Place): [name: string, state: string] {
  const [, name, state] = /^("[^"]+"|[^\s=:]+)\s*[=:\s]\s*(.+)$/.exec(pair)?.map(unquoted) ?? [];
  if (state === undefined) throw new InputError(`expected VARIABLE=STATE, but found ${quote(pair)}`, place);
  return [name, state];
}

/**
 * The pairs of a spreadsheet's table, if the lines are one. It has a row for each variable, perhaps below a header, or
 * else the variables in one row and their states in the next. An empty cell is no observation.
 */
function* pairsInTable(
  lines: readonly Item[],
  isVariable: (name: string) => boolean,
  budget: Budget,
): Steps<[name: string, state: string, place: Place][] | undefined> {
  const declared = /^"?sep=(.)"?$/i.exec(lines[0]?.[0] ?? '')?.[1];
  const body = lines.slice(declared === undefined ? 0 : 1);
  const texts = body.map(([text]) => text);
  if (texts.some((text) => text.split('"').length % 2 === 0)) return undefined;
  for (const separator of declared ?? '\t;,') {
    if (!texts[0]?.includes(separator)) continue;
    const rows = yield* rowsOf(texts, separator, undefined, budget);
    const [first, second] = rows.map(({ cells }) => cells);
    const placeOf = (row: number): Place => body[rows[row].line - 1][1];
    if (
      rows.length === 2 &&
      first.length > 1 &&
      first.every((cell) => cell === '' || isVariable(cell)) &&
      !isVariable(second[0])
    )
      return first.flatMap((name, column) => (name && second[column] ? [[name, second[column], placeOf(1)]] : []));
    if (
      rows.some(({ cells }) => cells.length > 2) ||
      !rows.some(({ cells }) => cells.length === 2 && isVariable(cells[0]))
    )
      continue;
    const start = !isVariable(first[0]) && TITLE.test(first[0]) ? 1 : 0;
    // A lone cell that is no variable is a mistake, which the other way of reading names.
    if (rows.some(({ cells }, row) => row >= start && cells.length === 1 && !isVariable(cells[0]))) continue;
    return rows.flatMap(({ cells }, row) =>
      row >= start && cells.length === 2 ? [[cells[0], cells[1], placeOf(row)]] : [],
    );
  }
  return undefined;
}
