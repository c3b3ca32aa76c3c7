import type { Budget, Steps } from '../base/budget.js';
import type { CheckedFormula } from '../formula/formula.js';
import { clauseEnd } from '../formula/problem.js';
import { unweighted } from '../formula/tables.js';
import { gcd } from '../numbers/gcd.js';
import { bitLength } from '../numbers/integers.js';
import { divide, multiply } from '../numbers/long.js';
import { Factors, type Powers } from '../numbers/powers.js';
import { ONE, Rational } from '../numbers/rational.js';
import { sizeOf, type Exact } from './dense.js';

/** A formula as a product of tables, over `denominator`. Each of its variables is in one domain. */
export interface Network {
  /** By domain and value: the literal that is then true. The domain's other variables are false. */
  readonly domains: readonly (readonly number[])[];
  readonly tables: readonly Exact[];
  readonly denominator: Powers;
}

/** A clause becomes a table, if that has at most so many entries. */
const LARGEST_CLAUSE_TABLE = 2 ** 12;

/** Gives nothing unless the formula is made of tables on separate domains, short clauses and positive weights. */
export function* networkOf(cnf: CheckedFormula, budget: Budget): Steps<Network | undefined> {
  const { variables, clauses, xors, gates = [], tables, weights } = cnf;
  if (tables === undefined || gates.length > 0 || xors.length > 0 || weights?.isComplex) return undefined;
  const domains = new Domains(variables);
  const denominator = new Factors(budget);
  const scaled: Exact[] = [];
  for (const table of tables) {
    const scope = table.scope.map((literals) => domains.numberOf(literals));
    if (scope.includes(-1)) return undefined;
    const { entries } = weights === undefined ? unweighted(table) : table;
    scaled.push(yield* scale(scope, entries, denominator, budget));
  }
  yield* budget.each(domains.owners.keys(), 20, (variable) => {
    if (variable > 0 && domains.owners[variable] < 0) domains.numberOf([-variable, variable]);
  });

  const sizes = domains.all.map(({ length }) => length);
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    const clause = Array.from(clauses.subarray(from, (to = clauseEnd(clauses, from))));
    const scope = [...new Set(clause.map((literal) => domains.owners[Math.abs(literal)]))];
    if (sizeOf(scope, sizes) > Math.max(LARGEST_CLAUSE_TABLE, sizes[scope[0]] ?? 0)) return undefined;
    let entries = [0n];
    for (const domain of scope) {
      const own = clause.filter((literal) => domains.owners[Math.abs(literal)] === domain);
      const satisfying = domains.all[domain].map((_, value) => own.some((literal) => domains.holds(literal, value)));
      entries = entries.flatMap((entry) => satisfying.map((satisfies) => (satisfies ? 1n : entry)));
    }
    scaled.push({ scope, entries, bits: 0 });
    if (budget.spend(100 + 20 * entries.length)) yield;
  }
  for (const [literal, weight] of weights ?? []) {
    if (!(weight instanceof Rational) || weight.numerator <= 0n) return undefined;
    const domain = domains.owners[Math.abs(literal)];
    const entries = domains.all[domain].map((_, value) => (domains.holds(literal, value) ? weight : ONE));
    scaled.push(yield* scale([domain], entries, denominator, budget));
  }
  return { domains: domains.all, tables: scaled, denominator: denominator.powers };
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

  /** Whether a literal is true when its domain has this value. */
  holds(literal: number, value: number): boolean {
    return this.values.has(literal) ? this.values.get(literal) === value : this.values.get(-literal) !== value;
  }
}

/** By the least common denominator of the entries. */
function* scale(scope: number[], given: readonly Rational[], denominator: Factors, budget: Budget): Steps<Exact> {
  let common = 1n;
  const multiples = new Map<bigint, bigint>();
  for (const { denominator: own } of given) {
    if (budget.spend(10)) yield;
    if (multiples.has(own)) continue;
    multiples.set(own, 1n);
    common = yield* multiply(common, (yield* divide(own, yield* gcd(common, own, budget), budget))[0], budget);
  }
  for (const own of multiples.keys()) multiples.set(own, (yield* divide(common, own, budget))[0]);
  denominator.include(common);
  const entries: bigint[] = [];
  let largest = 0n;
  yield* budget.each(given, 20 + bitLength(common) / 64, ({ numerator, denominator: own }) => {
    const entry = numerator * (multiples.get(own) ?? 1n);
    if (entry > largest) largest = entry;
    entries.push(entry);
  });
  return { scope, entries, bits: largest > 1n ? bitLength(largest) : 0 };
}
