import type { Steps } from '../../base/budget.js';
import type { Place } from '../../base/errors.js';
import { withUnits } from '../../formula/formula.js';
import { describeLiteral } from '../../formula/names.js';
import type { Origins } from '../../formula/origins.js';
import { countClauses } from '../../formula/problem.js';
import type { Table } from '../../formula/tables.js';
import { Builder } from '../../logic/builder.js';
import type { Domain } from '../../logic/table-terms.js';
import type { Rational } from '../../numbers/rational.js';
import { isNumeral, parseWeight } from '../../numbers/weight.js';
import type { CnfFile } from '../cnf/annotations.js';
import { named, type Reading } from '../reading.js';
import type { Scanner } from '../text/scanner.js';
import { parseEvidence, type RandomVariable } from './evidence.js';

/** A Bayesian or Markov network: a product of tables. */
export interface Network {
  readonly variables: readonly RandomVariable[];
  /** Their scopes are indices into the variables. */
  readonly tables: readonly {
    readonly scope: readonly number[];
    readonly entries: Table['entries'];
    readonly place?: Place;
  }[];
}

/** Where entries repeat at all, they are few. */
const MOST_KNOWN_ENTRIES = 2 ** 14;

/** Reads the entries of tables. Most of them repeat an earlier one, and then share its fraction. */
export class EntryReader {
  private readonly known = new Map<string, Rational>();

  constructor(private readonly scanner: Scanner) {}

  /** Appends so many to the list. */
  *read(count: number, entries: Rational[] = []): Steps<Rational[]> {
    const { scanner, known } = this;
    for (const end = entries.length + count; entries.length < end; scanner.next()) {
      entries.push(known.get(scanner.token) ?? (yield* this.parse()));
      if (scanner.budget.spend(10)) yield;
    }
    return entries;
  }

  private *parse(): Steps<Rational> {
    const { scanner, known } = this;
    if (!isNumeral(scanner.token)) scanner.expected('an entry of a table');
    const entry = yield* parseWeight(scanner.token, scanner.place, scanner.budget);
    if (entry.numerator < 0n) scanner.refuse('a table has no negative entries; logarithms are not supported');
    if (known.size < MOST_KNOWN_ENTRIES) known.set(scanner.token, entry);
    return entry;
  }
}

/** Each state becomes a variable `NAME=STATE`, and each observation a unit clause. */
export function* withEvidence(
  { variables, tables }: Network,
  { evidence, file, warn, budget, keepsOrigins }: Reading,
): Steps<CnfFile> {
  const builder = new Builder(budget);
  builder.isDistribution = true;
  const domains: Domain[] = [];
  for (const { name, states } of variables) domains.push(yield* builder.domain(name, states));
  for (const { scope, entries } of tables) builder.table({ scope: scope.map((index) => domains[index]), entries });
  const read = yield* named(builder, file);
  const observable = variables.map((variable, index) => ({ ...variable, domain: domains[index] }));
  const observed = evidence ? [...(yield* parseEvidence(evidence, observable, read, warn, budget))] : [];
  const cnf = withUnits(
    read,
    observed.map(([literal]) => literal),
  );
  if (!keepsOrigins) return cnf;
  const origins: Origins = {
    // A variable that is in no table has clauses, which give it one state.
    encoded: [
      { file, text: 'each variable has one state', clauses: countClauses(read.clauses) },
      ...observed.map(([literal, place]) => ({
        ...place,
        text: `${describeLiteral(literal, read.names)} is observed`,
        clauses: 1,
      })),
    ],
    tables: tables.map(({ scope, place }) => ({
      ...place,
      text: `the table on ${scope.map((index) => variables[index].name).join(', ')}`,
    })),
  };
  return { ...cnf, origins };
}
