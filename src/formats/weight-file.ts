import { InputError, quote, type Place } from '../formula/errors.js';
import { resolveLiteral, variablesNamed, type Names } from '../formula/names.js';
import { linesOf } from './encodings.js';
import { BLANKS, rowsOf, separatorOf, type Row } from './table.js';
import { WeightLines } from './weight-lines.js';

const LITERAL_TITLE = /^(lit|var|name|feature)/i;
const WEIGHT_TITLE = /^(w$|weight|prob)/i;
const NUMBER_LIKE = /^[+-]?[.,]?\d[\d.,/e+%-]*$/i;
/** Such as 1,234: a decimal in one country and a thousand in another. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Reads a file of literal weights: competition, Cachet or miniC2D lines, bare pairs, or a spreadsheet's CSV or TSV. */
export function parseWeightFile(
  content: string | Uint8Array,
  file: string,
  { variables, names }: { variables: number; names: Names },
): WeightLines {
  const lines = linesOf(content, file).map((line) => line.replaceAll('\u2212', '-'));
  const weights = new WeightLines(file);
  const isKnown = (cell: string): boolean => variablesNamed(cell.replace(/^-/, ''), names).length > 0;
  const rest = lines.map((text, index) => {
    const [first, ...words] = text.trim().split(/\s+/);
    if (first === 'w' && words.length > 1 && /^[+-]?\d+$/.test(words[0])) {
      weights.readPair(words.length === 3 ? '2020' : 'Cachet', words, index + 1);
    } else if (first === 'c' && !(isKnown(first) && words.length === 1)) weights.readComment(words, index + 1);
    else if (!/^\s*(#|p\s+[wp]?cnf\s)/.test(text)) return text;
    return '';
  });
  const separator = separatorOf(rest);
  const pairs = pairsOf(rowsOf(rest, separator, file), separator, isKnown, file);
  const mark = decimalMarkOf(pairs, separator, file);
  for (const { cells, line } of pairs) {
    const number = mark === ',' ? cells[1].replace(',', '.') : cells[1];
    const text = number.replace(/^([^/]*\d)\s*%$/, '$1/100');
    // Data frames write whole numbers as 1.0.
    weights.add('pairs', resolveLiteral(cells[0].replace(/^(-?\d+)[.,]00?$/, '$1'), names, { file, line }), text, line);
  }
  if (weights.dialect === undefined)
    throw new InputError('no weights found; expected lines such as "-3 0.25"', { file });
  weights.check(variables);
  return weights;
}

/** Skips the title and the header, and gives each weight a row of two cells. */
function pairsOf(rows: Row[], separator: string, isKnown: (cell: string) => boolean, file: string): Row[] {
  // A row that starts like data or ends in a number is data, so that a mistake in the first row is not skipped.
  const isData = ({ cells }: Row): boolean => {
    const [start, ...rest] = cells.filter(Boolean);
    return NUMBER_LIKE.test(start) || isKnown(start) || NUMBER_LIKE.test(rest.at(-1) ?? '');
  };
  const first = rows.findIndex(isData);
  const header = rows[first - 1]?.cells ?? [];
  const columns = [LITERAL_TITLE, WEIGHT_TITLE].map((title) =>
    header.flatMap((cell, i) => (title.test(cell) ? [i] : [])),
  );
  if (columns[1].length > 1) {
    throw new InputError('more than one column of weights; give each literal a row', {
      file,
      line: rows[first - 1].line,
    });
  }
  const titled = columns[0].length > 0 && columns[1].length > 0 && (separator !== BLANKS || header.length === 2);
  return (first < 0 ? [] : rows.slice(first)).flatMap(({ cells: all, line }) => {
    const place = { file, line };
    if (titled && separator !== BLANKS) {
      const pair = columns.map(([column]) => all[column]);
      if (all.length > header.length || !pair.every(Boolean)) throw notAPair(all, separator, place);
      return [{ cells: pair, line }];
    }
    const cells = all.filter(Boolean);
    if (titled && cells.length === 2) return [{ cells: columns.map(([column]) => cells[column]), line }];
    if (cells.length === 2) return [{ cells, line }];
    if (separator !== BLANKS && (separator !== '\t' || header.length > 0)) throw notAPair(cells, separator, place);
    const name = cells.slice(0, -1).join(' ');
    if (isKnown(name)) return [{ cells: [name, cells[cells.length - 1]], line }];
    if (cells.length % 2 === 1) throw notAPair(cells, separator, place);
    return Array.from({ length: cells.length / 2 }, (_, i) => ({ cells: cells.slice(2 * i, 2 * i + 2), line }));
  });
}

function notAPair(cells: readonly string[], separator: string, place: Place): InputError {
  const hint = separator === ',' && cells.length === 3 ? '; with decimal commas, separate the cells by semicolons' : '';
  return new InputError(`expected a literal and its weight, but found ${quote(cells.join(separator))}${hint}`, place);
}

/** One mark holds for the whole file. */
function decimalMarkOf(pairs: readonly Row[], separator: string, file: string): string {
  const markOf = ({ cells }: Row): string | undefined => /[.,]/.exec(cells[1])?.[0];
  const telling = pairs.find((row) => markOf(row) !== undefined && !GROUPED.test(row.cells[1]));
  const mark = (telling && markOf(telling)) ?? (separator === ';' ? ',' : '.');
  const odd = pairs.find(({ cells }) => cells[1].includes(mark === '.' ? ',' : '.'));
  if (odd === undefined) return mark;
  const message = `${quote(odd.cells[1])} is ambiguous: use one decimal mark throughout, and no thousands separator`;
  throw new InputError(message, { file, line: odd.line });
}
