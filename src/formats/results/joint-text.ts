import type { Budget, Pieces } from '../../base/budget.js';
import { jsonText } from '../../base/errors.js';
import type { Names, Scope } from '../../formula/names.js';
import type { Value } from '../../formula/result.js';
import type { Joint } from '../../values/joint.js';
import { Speller } from '../names/speller.js';
import { csvText } from '../text/table.js';
import { probabilityText, type MarginalsFormat } from './marginals-text.js';
import { jsonModel } from './model-lists.js';
import { spellValue } from './result-lines.js';

export function* jointLines(
  joint: Joint<Value>,
  format: MarginalsFormat,
  weighted: boolean,
  scope: Scope,
  budget: Budget,
): Pieces {
  budget.phase = 'writing';
  if (format === 'json') return yield* jointJson(joint, scope.names, budget);
  const [speller, measure] = [yield* Speller.of(scope, budget), weighted ? 'weight' : 'count'];
  yield* format === 'csv'
    ? jointCsv(joint, measure, speller, scope, budget)
    : jointTable(joint, measure, speller, budget);
}

export function* jointJson({ total, rows }: Joint<Value>, names: Names, budget: Budget): Pieces {
  yield `{"total":"${yield* spellValue(total, budget)}","rows":[`;
  for (const [index, { literals, value, probability }] of rows.entries()) {
    const row = { ...jsonModel(literals, names, true), value: yield* spellValue(value, budget), probability };
    yield `${index > 0 ? ',' : ''}${jsonText(row)}`;
  }
  yield ']}\n';
}

/** A variable's column has 1 and 0. That of a network's variable has its states, under the name that stands for them all. */
function* jointCsv(
  { columns, rows }: Joint<Value>,
  measure: string,
  speller: Speller,
  scope: Scope,
  budget: Budget,
): Pieces {
  const isBoolean = (column: readonly number[]): boolean => column[1] === -column[0];
  const headings = columns.map((column, index) => {
    if (isBoolean(column)) return speller.heading(column[0]);
    const name = scope.aliases.find(([, literals]) => literals.join() === column.join())?.[0];
    return name === undefined ? csvText(`state ${index + 1}`) : speller.csvCell(name);
  });
  yield `${[...headings, measure, 'probability'].join()}\n`;
  for (const { literals, value, probability } of rows) {
    const cells = literals.map((own, index) => (isBoolean(columns[index]) ? Number(own > 0) : speller.heading(own)));
    yield `${[...cells, yield* spellValue(value, budget), Number.isNaN(probability) ? '' : probability].join()}\n`;
  }
}

/** Each row begins with its literals, as `--assume` takes them. */
function* jointTable(
  { total, columns, rows }: Joint<Value>,
  measure: string,
  speller: Speller,
  budget: Budget,
): Pieces {
  const widths = columns.map((column) => Math.max(...column.map((literal) => speller.word(literal).length)));
  const width = Math.max(
    'literals'.length,
    widths.reduce((sum, own) => sum + own + 1, -1),
  );
  const line = (literals: string, probability: string, value: string): string =>
    `${literals.padEnd(width)}  ${probability.padEnd(11)}  ${value}\n`;
  yield line('literals', 'probability', measure);
  for (const row of rows) {
    const words = row.literals.map((literal, index) => speller.word(literal).padEnd(widths[index]));
    yield line(words.join(' '), yield* probabilityText(row, total, budget), yield* spellValue(row.value, budget));
  }
  yield line('total', '', yield* spellValue(total, budget));
}
