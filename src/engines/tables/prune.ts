// Two ways to make a network smaller before it is ordered.
import type { Budget, Steps } from '../../base/budget.js';
import { filled } from '../../base/int-list.js';
import { nearestDouble } from '../../numbers/rational.js';
import { contractExactly, EXACT_ONE, offsetsIn, type Exact, type Sizes } from './dense.js';
import type { Network } from './network.js';

/** A network of which each domain keeps only some values. No scope has a domain that is left with one. */
export interface Pruned {
  /** By domain: the values that are left, which its tables number anew. */
  readonly values: readonly (readonly number[])[];
  readonly sizes: Sizes;
  readonly tables: readonly Exact[];
}

/** What rows that miss their sum by a rounding may add to the relative error in all. It leaves about eight digits. */
const MOST_ROW_ERROR = 1e-9;

/** Drops each value for which some table has only zeros, until there is none. Gives nothing if a domain runs empty. */
export function* dropImpossible({ domains, tables }: Network, budget: Budget): Steps<Pruned | undefined> {
  const sizes = domains.map(({ length }) => length);
  const values = domains.map((domain) => [...domain.keys()]);
  const withZeros = tables.filter(({ entries }) => entries.includes(0n));
  const occurrences = domains.map((): Exact[] => []);
  for (const table of withZeros) for (const domain of table.scope) occurrences[domain].push(table);
  const pending = new Set(withZeros);
  for (const table of pending) {
    pending.delete(table);
    const scope = [...new Set(table.scope)];
    const offsets = offsetsIn(table, scope, sizes, values);
    const supported = scope.map((domain) => new Uint8Array(values[domain].length));
    yield* budget.each(offsets.keys(), 5 * scope.length, (index) => {
      if (table.entries[offsets[index]] === 0n) return;
      for (let k = scope.length - 1; k >= 0; index = Math.floor(index / supported[k--].length))
        supported[k][index % supported[k].length] = 1;
    });
    for (const [k, domain] of scope.entries()) {
      if (!supported[k].includes(0)) continue;
      values[domain] = values[domain].filter((_, index) => supported[k][index] === 1);
      if (values[domain].length === 0) return undefined;
      for (const other of occurrences[domain]) if (other !== table) pending.add(other);
    }
  }
  const sliced: Exact[] = [];
  for (const table of tables) {
    const scope = [...new Set(table.scope)];
    const offsets = offsetsIn(table, scope, sizes, values);
    const entries = filled(offsets.length, 0n);
    yield* budget.each(offsets.keys(), 5, (index) => (entries[index] = table.entries[offsets[index]]));
    sliced.push({ ...table, scope: scope.filter((domain) => values[domain].length > 1), entries });
    if (budget.spend(200)) yield;
  }
  return { values, sizes: values.map(({ length }) => length), tables: sliced };
}

/**
 * Sums out each domain that is in one table only, and is not to be kept. In a Bayesian network the rows then add up alike, so
 * the table goes too, and with it all that is no ancestor of the evidence or of a kept domain (Shachter, 1986). In floating
 * point the rows need only nearly agree: the least sum stands for all, and the difference joins the error bound.
 */
export function* dropBarren(
  network: Pruned,
  kept: ReadonlySet<number>,
  isExact: boolean,
  budget: Budget,
): Steps<Pruned> {
  let errorLeft = isExact ? 0 : MOST_ROW_ERROR;
  const [sizes, tables] = [network.sizes.slice(), network.tables.slice()];
  const occurrences = sizes.map(() => new Set<number>());
  tables.forEach(({ scope }, index) => scope.forEach((domain) => occurrences[domain].add(index)));
  const pending = [...sizes.keys()];
  for (let domain = pending.pop(); domain !== undefined; domain = pending.pop()) {
    if (occurrences[domain].size !== 1 || kept.has(domain)) continue;
    const [index] = occurrences[domain];
    const scope = tables[index].scope.filter((other) => other !== domain);
    const sums = yield* contractExactly(tables[index], EXACT_ONE, { scope, summed: [domain] }, sizes, budget);
    occurrences[domain].clear();
    sizes[domain] = 1;
    tables[index] = sums;
    const [least, error] = spreadOf(sums.entries);
    if (error > errorLeft) continue;
    errorLeft -= error;
    tables[index] = { ...sums, scope: [], entries: [least], error };
    for (const other of scope) {
      occurrences[other].delete(index);
      pending.push(other);
    }
  }
  return { ...network, sizes, tables };
}

/** The least entry, and the share by which the greatest exceeds it. That is 0 only if all are equal. */
function spreadOf(entries: readonly bigint[]): [least: bigint, error: number] {
  let [least, most] = [entries[0], entries[0]];
  for (const entry of entries) {
    if (entry < least) least = entry;
    if (entry > most) most = entry;
  }
  if (least === most || least === 0n) return [least, least === most ? 0 : Infinity];
  return [least, Math.max(Number.MIN_VALUE, nearestDouble({ numerator: most - least, denominator: least }))];
}
