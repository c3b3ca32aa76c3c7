import type { Budget, Steps } from '../../base/budget.js';
import { InputError, quote, type Place, type Warn } from '../../base/errors.js';
import { Glossary, unquoted, type Scope } from '../../formula/names.js';
import { NameMask } from '../names/name-mask.js';
import { UnreadDirectives } from '../text/directives.js';
import { BLANKS, rowsOf, separatorOf, type Row } from '../text/table.js';
import { linesOf, wordsOf } from '../text/words.js';
import { WeightLines } from './weight-lines.js';

const LITERAL_TITLE = /^(lit|var|name|feature)/i;
const WEIGHT_TITLE = /^(w$|weight|prob)/i;
const PART_TITLES = [/^re(al\b.*)?$/i, /^im(ag(inary)?\b.*)?$/i];
const NUMBER_LIKE = /^[+-]?[.,]?\d[\d.,/e+%-]*$|^\(?[+-]?[.,]?\d[\d.,/e+ -]*[ij]\)?$/i;
/** Such as 1,234: a decimal in one country and a thousand in another. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Reads a file of literal weights: a CNF's weight lines, Ace's literal map, bare pairs, or a spreadsheet's CSV or TSV. */
export function* parseWeightFile(
  content: string | Uint8Array,
  file: string,
  scope: Scope,
  warn: Warn,
  budget: Budget,
): Steps<WeightLines> {
  const weights = new WeightLines(file, budget);
  const directives = new UnreadDirectives(warn);
  const glossary = yield* Glossary.of(scope, budget);
  const mask = new NameMask(glossary);
  // The lines that are read here stay blank in `lines`, and the rest is a table.
  const lines: string[] = [];
  let line = 0;
  const addRow = (row: string): void => {
    while (lines.length < line - 1) lines.push('');
    lines.push(withPlainMinus(row));
  };
  for (const raw of linesOf(content, file)) {
    if (budget.spend(100)) yield;
    if (weights.readPlainLine(raw, ++line, '2020')) continue;
    const pair = mask.hidePair(raw);
    if (pair !== undefined) addRow(pair);
    const text = withPlainMinus(raw).trim();
    if (pair !== undefined || /^(#|p\s+[wp]*cnf\s|$)/.test(text)) continue;
    const [first, ...words] = /^[cw](\s|$)/.test(text) ? yield* wordsOf(text, budget) : [];
    if (text.startsWith('cc$')) yield* readLiteralMapLine(text, weights, line);
    else if (first === 'w' && words.length > 1 && /^[+-]?\d+$/.test(words[0])) {
      yield* weights.readPair(words.length > 2 && words.at(-1) === '0' ? '2020' : 'Cachet', words, line);
    } else if (first !== 'c' || (glossary.isName(first) && words.length === 1)) {
      addRow(mask.hideQuoted(raw));
    } else if (!(yield* weights.readComment(words, line)) && words[0] === 'p' && words[1] !== 'show') {
      directives.report(words[1], { file, line });
    }
  }
  const separator = separatorOf(lines);
  const rows = yield* rowsOf(lines, separator, file, budget);
  lines.length = 0;
  mask.restore(rows);
  const pairs = yield* pairsOf(rows, separator, (cell) => glossary.isName(cell), file, budget);
  yield* readPairs(pairs, decimalMarkOf(pairs, separator, file), glossary, weights, warn);
  if (weights.dialect === undefined)
    throw new InputError('no weights found; expected lines such as "-3 0.25"', { file });
  weights.end(scope.variables);
  return weights;
}

/** In Ace's literal map, indicators (I) and parameters (C) have weights. The other lines describe the network. */
function* readLiteralMapLine(text: string, weights: WeightLines, line: number): Steps {
  const [, kind, first = '', second = ''] = text.split('$', 4);
  const place = { file: weights.file, line };
  if (kind === 'S' && first !== 'NORMAL') {
    throw new InputError(
      `a literal map in log space (${quote(first)}) is not supported; write it in normal space`,
      place,
    );
  }
  if (kind === 'K' && first !== 'ALWAYS_SUM')
    throw new InputError(`a literal map for maximising (${quote(first)}) is not supported`, place);
  if (kind === 'I' || kind === 'C') yield* weights.readPair('pairs', [first, second], line);
}

/** Some programs write the minus sign of typography. */
function withPlainMinus(text: string): string {
  return text.replaceAll('\u2212', '-');
}

function* readPairs(pairs: readonly Row[], mark: string, glossary: Glossary, weights: WeightLines, warn: Warn): Steps {
  for (const { cells, line } of pairs) {
    const parts = cells.slice(1).map((cell) => {
      const number = unquoted(mark === ',' ? cell.replaceAll(',', '.') : cell);
      return number.endsWith('%') ? number.replace(/^([^/]*\d)\s*%$/, '$1/100') : number;
    });
    // Data frames write whole numbers as 1.0.
    const word = glossary.isName(cells[0]) ? cells[0] : cells[0].replace(/^(-?\d+)[.,]00?$/, '$1');
    const literal = glossary.literal(word, { file: weights.file, line }, warn);
    yield* parts.length > 1
      ? weights.addParts('pairs', literal, parts, line)
      : weights.add('pairs', literal, parts[0], line);
  }
}

/** Skips the title and the header, and gives each weight a row of two cells, or three if its parts have a column each. */
function* pairsOf(
  rows: Row[],
  separator: string,
  isKnown: (cell: string) => boolean,
  file: string,
  budget: Budget,
): Steps<Row[]> {
  // A row that starts like data or ends in a number is data, so that a mistake in the first row is not skipped.
  const isData = ({ cells }: Row): boolean => {
    const [start, ...rest] = cells.filter(Boolean);
    return NUMBER_LIKE.test(start) || isKnown(start) || NUMBER_LIKE.test(rest.at(-1) ?? '');
  };
  const first = rows.findIndex(isData);
  const header = rows[first - 1]?.cells.map(unquoted) ?? [];
  const [literals, weights, reals, imaginaries] = [LITERAL_TITLE, WEIGHT_TITLE, ...PART_TITLES].map((title) =>
    header.flatMap((cell, i) => (title.test(cell) ? [i] : [])),
  );
  const columns = imaginaries.length > 0 ? [literals, [...reals, ...weights], imaginaries] : [literals, weights];
  if (columns.slice(1).some(({ length }) => length > 1)) {
    throw new InputError('more than one column of weights; give each literal a row', {
      file,
      line: rows[first - 1].line,
    });
  }
  const titled =
    columns.every(({ length }) => length > 0) && (separator !== BLANKS || header.length === columns.length);
  const pairsIn = ({ cells: all, line }: Row): Iterable<Row> => {
    const place = { file, line };
    if (titled && separator !== BLANKS) {
      const pair = columns.map(([column]) => all[column]);
      if (all.length > header.length || !pair.every(Boolean)) throw notAPair(all, separator, place);
      return [{ cells: pair, line }];
    }
    const cells = all.filter(Boolean);
    if (titled && cells.length === columns.length) return [{ cells: columns.map(([column]) => cells[column]), line }];
    if (cells.length === 2) return [{ cells, line }];
    if (separator !== BLANKS && (separator !== '\t' || header.length > 0)) throw notAPair(cells, separator, place);
    const name = cells.slice(0, -1).join(' ');
    if (isKnown(name)) return [{ cells: [name, cells[cells.length - 1]], line }];
    if (cells.length % 2 === 1) throw notAPair(cells, separator, place);
    return twoByTwo(cells, line);
  };
  const pairs: Row[] = [];
  for (const row of first < 0 ? [] : rows.slice(first)) {
    for (const pair of row.cells.length === 2 && !titled && row.cells[0] !== '' ? [row] : pairsIn(row)) {
      pairs.push(pair);
      if (budget.spend(50)) yield;
    }
  }
  return pairs;
}

function* twoByTwo(cells: readonly string[], line: number): Generator<Row> {
  for (let i = 0; i < cells.length; i += 2) yield { cells: cells.slice(i, i + 2), line };
}

function notAPair(cells: readonly string[], separator: string, place: Place): InputError {
  const hint = separator === ',' && cells.length === 3 ? '; with decimal commas, separate the cells by semicolons' : '';
  return new InputError(`expected a literal and its weight, but found ${quote(cells.join(separator))}${hint}`, place);
}

/** One mark holds for the whole file. */
function decimalMarkOf(pairs: readonly Row[], separator: string, file: string): string {
  const weightOf = ({ cells }: Row): string => cells.slice(1).map(unquoted).join(' ');
  const markOf = (row: Row): string | undefined => /[.,]/.exec(weightOf(row))?.[0];
  const telling = pairs.find((row) => markOf(row) !== undefined && !GROUPED.test(weightOf(row)));
  const mark = (telling && markOf(telling)) ?? (separator === ';' ? ',' : '.');
  const odd = pairs.find((row) => weightOf(row).includes(mark === '.' ? ',' : '.'));
  if (odd === undefined) return mark;
  const message = `${quote(weightOf(odd))} is ambiguous: use one decimal mark throughout, and no thousands separator`;
  throw new InputError(message, { file, line: odd.line });
}
