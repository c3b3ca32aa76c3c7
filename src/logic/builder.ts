import type { Budget, Steps } from '../base/budget.js';
import { InputError, quote } from '../base/errors.js';
import { MAX_NAMES } from '../formula/bounds.js';
import type { CheckedFormula } from '../formula/formula.js';
import type { Constraint } from '../formula/origins.js';
import type { Table } from '../formula/tables.js';
import { weightMap } from '../formula/weights.js';
import { Complex, type Scalar } from '../numbers/complex.js';
import { ONE, type Rational } from '../numbers/rational.js';
import { clausify, originsOf } from './clausify.js';
import { between } from './linear.js';
import type { Domain } from './table-terms.js';
import { Terms, type Term } from './terms.js';

/** In a map that has just grown. */
const MAP_BYTES_PER_ENTRY = 56;

/** A formula in the making: its variables, the terms that must hold, and its weights. */
export class Builder {
  readonly terms: Terms;
  variables = 0;
  /** Whether the weights make up a joint distribution. A table implies it. */
  isDistribution = false;
  readonly sequences: { readonly name: string; readonly term: Term; readonly factor: Rational }[] = [];
  private readonly names: string[] = [];
  private readonly byName = new Map<string, number>();
  private readonly domains: [name: string, domain: Domain][] = [];
  private readonly required: Term[] = [];
  /** By required term. */
  private readonly constraints: Constraint[] | undefined;
  private readonly weights = weightMap();
  private readonly tables: Table[] = [];

  constructor(
    readonly budget: Budget,
    readonly keepsOrigins = false,
  ) {
    this.terms = new Terms(budget);
    this.constraints = keepsOrigins ? [] : undefined;
  }

  find(name: string): Term | undefined {
    return this.byName.get(name);
  }

  /** It is made on first use. */
  variable(name: string): Term {
    return this.find(name) ?? this.declare(name);
  }

  /** A new variable, even if another has its name. */
  declare(name: string): Term {
    if (this.names.length === MAX_NAMES) throw new InputError(`past the limit of ${MAX_NAMES} named variables`);
    this.budget.reserveGrowth(this.names.length, MAP_BYTES_PER_ENTRY);
    this.byName.set(name, ++this.variables);
    this.names.push(name);
    this.budget.work += 100;
    return this.variables;
  }

  /** Makes a variable `NAME=VALUE` for each value, of which exactly one is true. `NAME` stands for them all. */
  *domain(name: string, values: Iterable<string | number>): Steps<Domain> {
    const domain: Term[] = [];
    yield* this.budget.each(values, 0, (value) => {
      const own = `${name}=${value}`;
      if (this.byName.has(own)) throw new InputError(`${quote(own)} is declared twice`);
      domain.push(this.declare(own));
    });
    if (domain.length === 0) throw new InputError(`${quote(name)} has no value`);
    this.domains.push([name, Object.freeze(domain)]);
    return domain;
  }

  /** A builder that keeps origins needs the description, and no other calls it. */
  require(term: Term, describe?: () => Constraint): void {
    this.required.push(term);
    if (describe !== undefined) this.constraints?.push(describe());
  }

  weigh(variable: Term, whenTrue: Scalar, whenFalse: Scalar): void {
    this.weights.set(variable, whenTrue).set(-variable, whenFalse);
    this.weights.isComplex ||= whenTrue instanceof Complex || whenFalse instanceof Complex;
  }

  /** Its scope holds terms. */
  table(table: Table): void {
    this.isDistribution = true;
    this.tables.push(table);
  }

  *finish(): Steps<CheckedFormula> {
    const { terms, variables, isDistribution } = this;
    const required = this.required.slice();
    const inTables = new Set(this.tables.flatMap(({ scope }) => scope));
    // A table has exactly one value of each domain in its scope anyway.
    for (const [, domain] of this.domains)
      if (!inTables.has(domain)) required.push(yield* between(terms, domain, 1, 1));
    const origins = this.constraints && originsOf(this.constraints);
    const wanted = [...inTables].flat().concat(this.sequences.map(({ term }) => term));
    const { clauses, gates, literalOf } = yield* clausify(terms, required, variables, wanted, origins?.onRequired);
    const tables = this.tables.map(({ scope, entries }) => ({
      scope: scope.map((own) => own.map(literalOf)),
      entries,
    }));
    const sequences = this.sequences.map(({ name, term, factor }) => ({ name, literal: literalOf(term), factor }));
    this.budget.reserve(MAP_BYTES_PER_ENTRY * this.names.length);
    const names = new Map<number, string>();
    yield* this.budget.each(this.names, 50, (name) => names.set(names.size + 1, name));
    return {
      variables,
      clauses,
      xors: [],
      ...(gates.length > 0 && { gates }),
      ...(tables.length > 0 && { tables }),
      ...((isDistribution || this.weights.size > 0) && { weights: weightMap(this.weights.isComplex, this.weights) }),
      ...(isDistribution && { distribution: { parameters: 0 } }),
      multiplier: ONE,
      names,
      aliases: this.domains.slice(),
      ...(sequences.length > 0 && { sequences }),
      ...(origins && { origins: { encoded: origins.encoded } }),
    };
  }
}
