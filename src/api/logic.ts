import { Budget, type Steps } from '../base/budget.js';
import { drive } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import type { Formula } from '../formula/formula.js';
import { checkTable } from '../formula/tables.js';
import { toFormula } from '../formula/to-formula.js';
import { Builder } from '../logic/builder.js';
import { between, compare, RELATIONS, type Relation, type Summand } from '../logic/linear.js';
import { TRUE } from '../logic/terms.js';
import type { Complex, Scalar } from '../numbers/complex.js';
import { toScalar } from '../numbers/scalar-text.js';
import type { Weight } from '../numbers/weight.js';

/** A function of the variables of one `Logic`. That of a variable is its number in the formula. */
export type Term = number;

/** A finite-domain variable: for each of its values, in order, whether it has that one. */
export type Domain = readonly Term[];

/** Builds a formula from named variables. Whatever auxiliary variables it takes, the count is over those variables alone. */
export class Logic {
  readonly #builder = new Builder(new Budget({ memory: Infinity }));
  readonly #terms = this.#builder.terms;
  readonly #domains = new WeakSet<Domain>();

  /** The same name gives the same variable. */
  variable(name: string): Term {
    return this.#builder.variable(checkName(name));
  }

  /** Declares a variable with these values. Each is a Boolean variable named `NAME=VALUE`. */
  domain(name: string, values: readonly (string | number)[]): Domain {
    if (new Set(checkArray(values, 'the values').map(String)).size < values.length)
      throw new InputError('the values of a domain must differ');
    const domain = this.#run(this.#builder.domain(checkName(name), values));
    this.#domains.add(domain);
    return domain;
  }

  not(term: Term): Term {
    return -this.#check([term])[0];
  }

  /** True if there are none. */
  and(terms: readonly Term[]): Term {
    return this.#terms.and(this.#check(terms));
  }

  /** False if there are none. */
  or(terms: readonly Term[]): Term {
    return this.#terms.or(this.#check(terms));
  }

  /** Whether an odd number of them is true. */
  xor(terms: readonly Term[]): Term {
    return this.#terms.parity(this.#check(terms));
  }

  implies(premise: Term, conclusion: Term): Term {
    return this.or([this.not(premise), conclusion]);
  }

  iff(one: Term, other: Term): Term {
    return -this.xor([one, other]);
  }

  ifThenElse(condition: Term, then: Term, otherwise: Term): Term {
    this.#check([condition, then, otherwise]);
    return this.#terms.ite(condition, then, otherwise);
  }

  atMost(count: number, terms: readonly Term[]): Term {
    return this.#run(between(this.#terms, this.#check(terms), 0, Number(checkInteger(count))));
  }

  atLeast(count: number, terms: readonly Term[]): Term {
    return this.#run(between(this.#terms, this.#check(terms), Number(checkInteger(count)), Infinity));
  }

  exactly(count: number, terms: readonly Term[]): Term {
    return this.and([this.atLeast(count, terms), this.atMost(count, terms)]);
  }

  /** Compares the sum of the coefficients of the true terms with the bound. */
  linear(
    sum: readonly (readonly [coefficient: number | bigint, term: Term])[],
    relation: Relation,
    bound: number | bigint,
  ): Term {
    if (!RELATIONS.includes(relation)) throw new InputError(`the relation must be one of ${RELATIONS.join(' ')}`);
    const summands = checkArray(sum, 'the sum').map((summand): Summand => {
      const [coefficient, term] = checkArray(summand, 'a summand');
      return [checkInteger(coefficient), this.#check([term as Term])[0]];
    });
    return this.#run(compare(this.#terms, summands, relation, checkInteger(bound)));
  }

  /** Every model must make it true. */
  require(term: Term): void {
    this.#builder.require(this.#check([term])[0]);
  }

  /** Sets the weights of a variable's two literals. */
  weigh(variable: Term, whenTrue: Weight | Complex, whenFalse: Weight | Complex): void {
    if (Math.abs(this.#check([variable])[0]) >= TRUE)
      throw new InputError('only a variable has weights; for any other term, use a table');
    this.#builder.weigh(variable, this.#weight(whenTrue), this.#weight(whenFalse));
  }

  /**
   * Multiplies each model's weight by its entry, and makes the formula a distribution. A term has the values false and
   * true, in that order. The last of the scope changes fastest from entry to entry.
   */
  table(scope: readonly (Domain | Term)[], entries: readonly Weight[]): void {
    const domains = checkArray(scope, 'the scope').map((own) => {
      if (typeof own === 'number') return [this.not(own), own];
      if (this.#domains.has(own)) return own;
      throw new InputError('a scope holds terms, and domains as this Logic made them');
    });
    this.#builder.table(this.#run(checkTable({ scope: domains, entries }, 'the table', this.#builder.budget)));
  }

  /** All that has been required and weighed so far. */
  formula(): Formula & { clauses: number[][] } {
    return this.#run(toFormula(this.#run(this.#builder.finish()), this.#builder.budget));
  }

  #check(terms: readonly Term[]): readonly Term[] {
    for (const term of checkArray(terms, 'the terms')) {
      const size = Number.isInteger(term) ? Math.abs(term) : 0;
      if (size === TRUE || (size > 0 && size <= this.#builder.variables) || this.#terms.gateOf(size)) continue;
      throw new InputError(`${String(term)} is no term of this Logic`);
    }
    return terms;
  }

  #weight(weight: Weight | Complex): Scalar {
    return this.#run(toScalar(weight, 'a weight', this.#builder.budget));
  }

  #run<T>(steps: Steps<T>): T {
    return drive(steps, this.#builder.budget);
  }
}

function checkName(name: unknown): string {
  if (typeof name !== 'string' || name === '') throw new InputError('a name must be a string that is not empty');
  return name;
}

function checkArray<T>(list: readonly T[], what: string): T[] {
  if (!Array.isArray(list)) throw new InputError(`${what} must be an array`);
  return Array.from(list as T[]);
}

function checkInteger(value: unknown): bigint {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BigInt(value as number);
  throw new InputError(`${String(value)} is no whole number; beyond 2^53, use a bigint`);
}
