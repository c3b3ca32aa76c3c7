import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import type { CheckedFormula } from '../formula/formula.js';
import { gateClauses, type Gate } from '../formula/gates.js';
import { describeLiteral } from '../formula/names.js';
import type { Constraint } from '../formula/origins.js';
import { clauseEnd } from '../formula/problem.js';
import { unweighted } from '../formula/tables.js';
import { ONE } from '../numbers/rational.js';
import { clausify } from './clausify.js';
import { between } from './linear.js';
import { encodeTable } from './table-terms.js';
import { Terms, type Term } from './terms.js';

/** A formula without its assumptions, as the input's own constraints, each of which can be left out. */
export class Constraints {
  private constructor(
    readonly cnf: CheckedFormula,
    /** With the outputs of all gates. */
    readonly variables: number,
    /** What holds in any case: the gates, and that each variable of a table has one value. */
    private readonly background: Int32Array,
    /** Those of the formula, and then a unit clause for each XOR and each table. */
    private readonly clauses: Int32Array,
    /** By constraint: where its clauses begin. One more says where the last ones end. */
    private readonly starts: Int32Array,
  ) {}

  static *of(cnf: CheckedFormula, budget: Budget): Steps<Constraints> {
    const { gates = [], tables = [], assumed = [], origins } = cnf;
    const { clauseLines = [], encoded = [] } = origins ?? {};
    const terms = new Terms(budget);
    const [required, wanted]: Term[][] = [[], []];
    yield* budget.each(cnf.xors, 0, (xor) => wanted.push(terms.parity(xor)));
    for (const domain of new Set(tables.flatMap(({ scope }) => scope)))
      required.push(yield* between(terms, domain, 1, 1));
    for (const table of tables) {
      wanted.push((yield* encodeTable(terms, table.scope, unweighted(table).entries)).possible);
    }
    const added = yield* clausify(terms, required, cnf.variables + gates.length, wanted);
    const [background, clauses, starts] = [new IntList(), new IntList(), new IntList()];
    background.append(added.clauses);
    let variables = cnf.variables;
    yield* budget.each(gates.concat(added.gates), 100, (gate: Gate) => {
      for (const clause of gateClauses(++variables, gate)) background.append(clause.concat(0));
    });

    const end = cnf.clauses.length - 2 * assumed.length;
    clauses.append(cnf.clauses, 0, end);
    for (let at = 0; at < end;) {
      const count = encoded[starts.size - clauseLines.length]?.clauses ?? 1;
      starts.push(at);
      for (let i = 0; i < count && at < end; i++) at = clauseEnd(cnf.clauses, at) + 1;
      if (budget.spend(10 * count)) yield;
    }
    for (const term of wanted) {
      starts.push(clauses.size);
      clauses.append([added.literalOf(term), 0]);
    }
    starts.push(clauses.size);
    return new Constraints(cnf, variables, background.view(), clauses.view(), starts.view());
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** The formula as plain clauses. With selectors, constraint i holds only if the variable `variables + 1 + i` is true. */
  *toCnf(hasSelectors: boolean, budget: Budget): Steps<CheckedFormula> {
    const { clauses, starts, variables, count } = this;
    const all = new IntList();
    all.append(this.background);
    yield* budget.each(starts.subarray(1).keys(), 20, (index) => {
      for (let at = starts[index]; at < starts[index + 1]; at++) {
        if (clauses[at] === 0 && hasSelectors) all.push(-(variables + 1 + index));
        all.push(clauses[at]);
      }
    });
    const unnamed = { xors: [], multiplier: ONE, names: new Map(), aliases: [] };
    return { ...unnamed, variables: variables + (hasSelectors ? count : 0), clauses: all.view() };
  }

  describe(index: number): Constraint {
    const { clauses, starts } = this;
    const { xors, tables = [], names, origins = {} } = this.cnf;
    const { file, clauseLines = [], encoded = [], xorLines = [] } = origins;
    const spell = (literals: ArrayLike<number>, mark: string): string =>
      Array.from(literals, (literal) => describeLiteral(literal, names)).join(mark);
    const table = index - (this.count - tables.length);
    if (table >= 0) return origins.tables?.[table] ?? { text: `table ${table + 1}` };
    const xor = table + xors.length;
    if (xor >= 0) return { file, line: xorLines[xor], text: spell(xors[xor], ' ^ ') || 'an empty XOR' };
    const own = encoded[index - clauseLines.length] as Constraint | undefined;
    if (own !== undefined) return { file: own.file, line: own.line, text: own.text };
    const text = spell(clauses.subarray(starts[index], starts[index + 1] - 1), ' | ') || 'an empty clause';
    return index < clauseLines.length ? { file, line: clauseLines[index], text } : { text };
  }
}
