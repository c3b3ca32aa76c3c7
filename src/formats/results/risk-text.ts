// What is asked of fault trees and event trees: importance, cut sets and sequences.
import type { Budget, Pieces } from '../../base/budget.js';
import { jsonText, printable } from '../../base/errors.js';
import type { CutSet, Importance, SequenceValue } from '../../formula/analyses.js';
import type { Names } from '../../formula/names.js';
import { asRounded, type Value } from '../../formula/result.js';
import type { Speller } from '../names/speller.js';
import { jsonArray } from './model-lists.js';
import { csvText } from '../text/table.js';
import { spellValue } from './result-lines.js';

const MEASURES = ['probability', 'birnbaum', 'criticality', 'diagnosis', 'achievement', 'reduction'] as const;
/** Of a number with six digits, its sign and its exponent. */
const COLUMN = 12;

type Stream<T> = Iterable<T | void>;

function sixDigits(value: number): string {
  if (value === 0 || value === 1 || value === Infinity) return value === Infinity ? 'infinite' : `${value}`;
  return Math.abs(value) < 1e-3 ? value.toExponential(5) : value.toPrecision(6);
}

function row(cells: readonly string[], widths: readonly number[]): string {
  return `${cells
    .map((cell, column) => cell.padEnd(widths[column] ?? COLUMN))
    .join('  ')
    .trimEnd()}\n`;
}

export function* importanceLines(
  { total, events }: Importance,
  isCsv: boolean,
  speller: Speller,
  budget: Budget,
): Pieces {
  if (isCsv) {
    yield `variable,name,${MEASURES.join()}\n`;
    for (const { variable, name, ...own } of events)
      yield `${variable},${name === undefined ? '' : speller.csvCell(name)},${MEASURES.map((measure) => own[measure]).join()}\n`;
    return;
  }
  const width = events.reduce((most, { variable }) => Math.max(most, speller.word(variable).length), 'event'.length);
  yield row(['event', ...MEASURES], [width]);
  for (const own of events)
    yield row([speller.word(own.variable), ...MEASURES.map((measure) => sixDigits(own[measure]))], [width]);
  yield `c o top-event ${yield* spellValue(yield* asRounded(total, budget), budget)}\n`;
}

/** JSON has no infinity, so such a reduction is null. */
export function* importanceJson({ total, events }: Importance, budget: Budget): Pieces {
  yield `{"total":"${yield* spellValue(total, budget)}","events":${jsonText(events)}}\n`;
}

export function* cutSetLines(
  sets: Stream<CutSet>,
  hasProbabilities: boolean,
  isCsv: boolean,
  speller: Speller,
): Pieces {
  const line = (probability: string, order: string, events: string): string =>
    isCsv
      ? `${probability},${order},${csvText(events)}\n`
      : row([probability, order, events].slice(hasProbabilities ? 0 : 1), hasProbabilities ? [COLUMN, 5, 0] : [5, 0]);
  yield line('probability', 'order', 'events');
  for (const set of sets) {
    const probability = set?.probability === undefined ? '' : isCsv ? `${set.probability}` : sixDigits(set.probability);
    yield set && line(probability, `${set.variables.length}`, set.variables.map(speller.word).join(' '));
  }
}

export function* cutSetsJson(count: bigint, sets: Stream<CutSet>, names: Names): Pieces {
  yield `{"count":"${count}","sets":`;
  yield* jsonArray(sets, function* ({ variables, probability }) {
    yield jsonText({
      variables,
      names: names.size > 0 ? variables.map((own) => names.get(own) ?? `${own}`) : undefined,
      probability,
    });
  });
  yield '}\n';
}

/** An exact value may have thousands of digits, so the table rounds it. */
export function* sequenceLines(
  sequences: Stream<SequenceValue<Value>>,
  width: number,
  isCsv: boolean,
  budget: Budget,
): Pieces {
  const line = (name: string, value: string): string =>
    isCsv ? `${csvText(name)},${value}\n` : row([name, value], [Math.max(width, 'sequence'.length)]);
  yield line('sequence', 'value');
  for (const own of sequences)
    yield own && line(printable(own.name), yield* spellValue(yield* asRounded(own.value, budget), budget));
}

export function* sequencesJson(sequences: Stream<SequenceValue<Value>>, budget: Budget): Pieces {
  yield '{"sequences":';
  yield* jsonArray(sequences, function* ({ name, value }) {
    yield jsonText({ name, value: yield* spellValue(value, budget) });
  });
  yield '}\n';
}
