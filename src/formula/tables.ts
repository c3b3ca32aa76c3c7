import { reserveMemory, type Budget, type Steps } from '../base/budget.js';
import { InputError, type Place } from '../base/errors.js';
import { ONE, type Rational } from '../numbers/rational.js';
import { toRational } from '../numbers/weight.js';
import { MAX_TABLE_ENTRIES } from './bounds.js';

/** Multiplies each model's weight by one entry. Where that is 0, it is no model. */
export interface Table<Entry = Rational> {
  /** Finite-domain variables. Each is a list of literals, one for each value, of which exactly one must be true. */
  readonly scope: readonly (readonly number[])[];
  /** One for each combination of values, and none negative. The last of the scope changes fastest. */
  readonly entries: readonly Entry[];
}

/** The number of entries for domains of these sizes. */
export function tableSize(sizes: readonly number[], place?: Place): number {
  const size = sizes.reduce((product, own) => product * own, 1);
  if (size <= MAX_TABLE_ENTRIES) return size;
  throw new InputError(`the table is past the limit of ${MAX_TABLE_ENTRIES} entries`, place);
}

/** The same models, all of weight 1. */
export function unweighted({ scope, entries }: Table): Table {
  reserveMemory(8 * entries.length);
  return { scope, entries: entries.map((entry) => (entry.numerator === 0n ? entry : ONE)) };
}

/** Checks all but the literals of the scope. */
export function* checkTable(table: Table<unknown>, what: string, budget: Budget): Steps<Table> {
  const isList = (list: unknown): boolean => Array.isArray(list);
  if (!isList(table?.scope) || !isList(table.entries) || !table.scope.every((own) => isList(own) && own.length > 0)) {
    throw new InputError(`${what} needs an array of entries, and a scope of arrays that are not empty`);
  }
  const size = tableSize(table.scope.map((domain) => domain.length));
  if (table.entries.length !== size)
    throw new InputError(`${what} needs ${size} entries, but has ${table.entries.length}`);
  const entries: Rational[] = [];
  for (const given of table.entries) {
    const entry = yield* toRational(given, `an entry of ${what}`, budget);
    if (entry.numerator < 0n) throw new InputError(`${what} has a negative entry`);
    entries.push(entry);
    if (budget.spend(10)) yield;
  }
  return { scope: table.scope, entries };
}
