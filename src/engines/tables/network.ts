import { MEGABYTE, type Budget, type Steps } from '../../base/budget.js';
import { filled } from '../../base/int-list.js';
import type { CheckedFormula } from '../../formula/formula.js';
import { clauseEnd } from '../../formula/problem.js';
import { unweighted } from '../../formula/tables.js';
import { gcd } from '../../numbers/gcd.js';
import { bitLength } from '../../numbers/integers.js';
import { divide, multiply } from '../../numbers/long.js';
import { Factors, type Powers } from '../../numbers/powers.js';
import { coprime, equal, ONE, Rational, times, ZERO } from '../../numbers/rational.js';
import { sizeOf, type Exact } from './dense.js';

/** A formula as a product of tables, over `denominator`. Each of its variables is in one domain. */
export interface Network {
  /** By domain and value: the literal that is then true. The domain's other variables are false. */
  readonly domains: readonly (readonly number[])[];
  /** By variable: its domain. */
  readonly owners: Int32Array;
  readonly tables: readonly Exact[];
  readonly denominator: Powers;
}

export function domainsOf(variables: Iterable<number>, { owners }: Network): Set<number> {
  return new Set(Array.from(variables, (variable) => owners[variable]));
}

/** A clause becomes a table, if that has at most so many entries. */
const LARGEST_CLAUSE_TABLE = 2 ** 12;
/** With the copy that pruning makes. */
const BYTES_PER_ENTRY = 60;

/** Gives nothing unless the formula is made of tables on separate domains, short clauses and positive weights. */
export function* networkOf(cnf: CheckedFormula, budget: Budget): Steps<Network | undefined> {
  const { variables, clauses, xors, gates = [], tables = [], projection, weights } = cnf;
  if (projection !== undefined || gates.length > 0 || xors.length > 0 || weights?.isComplex) return undefined;
  const domains = new Domains(variables);
  const denominator = new Factors(budget);
  const scaled: Exact[] = [];
  function* add(scope: number[], entries: readonly Rational[]): Steps<boolean> {
    const table = yield* scale(scope, entries, denominator, budget);
    return table !== undefined && scaled.push(table) > 0;
  }
  for (const table of tables) {
    const scope = table.scope.map((literals) => domains.numberOf(literals));
    if (scope.includes(-1)) return undefined;
    const { entries } = weights === undefined ? unweighted(table) : table;
    if (!(yield* add(scope, entries))) return undefined;
  }
  yield* budget.each(domains.owners.keys(), 20, (variable) => {
    if (variable > 0 && domains.owners[variable] < 0) domains.numberOf([-variable, variable]);
  });

  const sizes = domains.all.map(({ length }) => length);
  // Weights and excluded values go into one table for each domain. A table for each would be quadratic in its size.
  const unary = new Map<number, Rational[]>();
  function* weigh(literal: number, factor: Rational): Steps {
    const domain = domains.owners[Math.abs(literal)];
    const [entries, value] = [unary.get(domain) ?? filled(sizes[domain], ONE), domains.valueOf(literal) ?? 0];
    unary.set(domain, entries);
    entries[value] = yield* times(entries[value], factor, budget);
  }
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    const clause = Array.from(clauses.subarray(from, (to = clauseEnd(clauses, from))));
    const scope = [...new Set(clause.map((literal) => domains.owners[Math.abs(literal)]))];
    if (clause.length === 1 && domains.valueOf(-clause[0]) !== undefined) {
      yield* weigh(-clause[0], ZERO);
      continue;
    }
    if (sizeOf(scope, sizes) > Math.max(LARGEST_CLAUSE_TABLE, sizes[scope[0]] ?? 0)) return undefined;
    let entries = [0n];
    for (const domain of scope) {
      const own = clause.filter((literal) => domains.owners[Math.abs(literal)] === domain);
      const satisfying = domains.satisfying(domain, own);
      entries = entries.flatMap((entry) => satisfying.map((satisfies) => (satisfies ? 1n : entry)));
    }
    scaled.push({ scope, entries, bits: 0 });
    if (budget.spend(100 + 20 * entries.length)) yield;
  }
  for (const [literal, weight] of weights ?? []) {
    if (!(weight instanceof Rational) || weight.numerator <= 0n) return undefined;
    if (budget.spend(50)) yield;
    if (equal(weight, ONE)) continue;
    if (domains.valueOf(literal) !== undefined) yield* weigh(literal, weight);
    else {
      // The literal holds for all values but one, so its weight is a constant that this one value takes back.
      yield* weigh(-literal, coprime(weight.denominator, weight.numerator));
      if (!(yield* add([], [weight]))) return undefined;
    }
  }
  for (const [domain, entries] of unary) if (!(yield* add([domain], entries))) return undefined;
  return { domains: domains.all, owners: domains.owners, tables: scaled, denominator: denominator.powers };
}

class Domains {
  readonly all: (readonly number[])[] = [];
  /** By variable: its domain, or -1. */
  readonly owners: Int32Array;
  /** By literal that stands for a value. */
  private readonly values = new Map<number, number>();

  constructor(variables: number) {
    this.owners = new Int32Array(variables + 1).fill(-1);
  }

  /** Gives -1 if the literals overlap with another domain, or with each other. Two opposite ones are a domain. */
  numberOf(literals: readonly number[]): number {
    const { all, owners } = this;
    const known = owners[Math.abs(literals[0])];
    if (known >= 0)
      return all[known].length === literals.length && all[known].every((own, i) => own === literals[i]) ? known : -1;
    const isPair = literals.length === 2 && literals[0] === -literals[1];
    for (const [value, literal] of literals.entries()) {
      if (owners[Math.abs(literal)] >= 0 && !isPair) return -1;
      owners[Math.abs(literal)] = all.length;
      this.values.set(literal, value);
    }
    return all.push(literals) - 1;
  }

  /** The value that the literal stands for. The negation of such a literal has none, unless the domain is a pair. */
  valueOf(literal: number): number | undefined {
    return this.values.get(literal);
  }

  /** By value of the domain: whether one of these literals on it is then true. */
  satisfying(domain: number, literals: readonly number[]): boolean[] {
    const negative = new Set(literals.filter((literal) => !this.values.has(literal)));
    const marks = filled(this.all[domain].length, negative.size > 0);
    if (negative.size === 1) for (const literal of negative) marks[this.values.get(-literal) ?? 0] = false;
    for (const literal of literals) if (!negative.has(literal)) marks[this.values.get(literal) ?? 0] = true;
    return marks;
  }
}

/** By the least common denominator of the entries. Gives nothing if they would then not fit. */
function* scale(
  scope: number[],
  given: readonly Rational[],
  denominator: Factors,
  budget: Budget,
): Steps<Exact | undefined> {
  let common = 1n;
  const multiples = new Map<bigint, bigint>();
  for (const { denominator: own } of given) {
    if (budget.spend(10)) yield;
    if (multiples.has(own)) continue;
    multiples.set(own, 1n);
    common = yield* multiply(common, (yield* divide(own, yield* gcd(common, own, budget), budget))[0], budget);
  }
  const bytes = given.length * (BYTES_PER_ENTRY + bitLength(common) / 4);
  if (bytes > MEGABYTE && bytes > budget.ledger.room()) return undefined;
  for (const own of multiples.keys()) multiples.set(own, (yield* divide(common, own, budget))[0]);
  denominator.include(common);
  const entries = filled(given.length, 0n);
  let largest = 0n;
  yield* budget.each(given.keys(), 20 + bitLength(common) / 64, (index) => {
    const { numerator, denominator: own } = given[index];
    const multiple = multiples.get(own) ?? 1n;
    // An entry that stays as it is takes no new memory.
    entries[index] = multiple === 1n ? numerator : numerator * multiple;
    if (entries[index] > largest) largest = entries[index];
  });
  return { scope, entries, bits: largest > 1n ? bitLength(largest) : 0 };
}
