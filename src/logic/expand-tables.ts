import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { IntList } from '../base/int-list.js';
import { MAX_VARIABLES, MAX_WEIGHTED_VARIABLES } from '../formula/bounds.js';
import type { CheckedFormula } from '../formula/formula.js';
import { gateOn, inputsOf, type Gate } from '../formula/gates.js';
import { unweighted } from '../formula/tables.js';
import { weightMap } from '../formula/weights.js';
import { clausify } from './clausify.js';
import { between } from './linear.js';
import { encodeTable, type Domain, type Factor } from './table-terms.js';
import { FALSE, Terms, TRUE, type Term } from './terms.js';

/**
 * The same formula with clauses and gates in place of its tables. Each factor of a table gets a parameter: one more
 * variable, which equals its term and carries its weights.
 */
export function* expandTables(cnf: CheckedFormula, budget: Budget): Steps<CheckedFormula> {
  if (cnf.tables === undefined) return cnf;
  const terms = new Terms(budget);
  const { required, factors } = yield* tableTerms(cnf, terms);
  const { variables, gates = [] } = cnf;
  // To the terms, the gates so far are variables, and the parameters follow them.
  const [given, parameters] = [variables + gates.length, factors.length];
  if (parameters > MAX_WEIGHTED_VARIABLES || given + parameters > MAX_VARIABLES)
    throw new InputError('the tables have too many different entries to be written as clauses');
  const weights = cnf.weights && weightMap(cnf.weights.isComplex, cnf.weights);
  yield* budget.each(factors.entries(), 50, ([index, [term, whenTrue, whenFalse]]) => {
    required.push(terms.iff(given + index + 1, term));
    weights?.set(variables + index + 1, whenTrue).set(-(variables + index + 1), whenFalse);
  });
  const added = yield* clausify(terms, required, given + parameters);

  const renumber = (literal: number): number => {
    const variable = Math.abs(literal);
    if (variable <= variables || variable > given + parameters) return literal;
    return literal + Math.sign(literal) * (variable <= given ? parameters : -gates.length);
  };
  const clauses = new IntList(cnf.clauses.length + added.clauses.length);
  const allGates: Gate[] = [];
  for (const part of [{ clauses: cnf.clauses, gates }, added]) {
    yield* budget.each(part.clauses, 3, (literal) => clauses.push(renumber(literal)));
    yield* budget.each(part.gates, 30, (gate) => allGates.push(gateOn(gate[0], inputsOf(gate).map(renumber))));
  }
  return {
    ...cnf,
    variables: variables + parameters,
    clauses: clauses.view(),
    gates: allGates,
    tables: undefined,
    distribution: { ...cnf.distribution, parameters },
    weights,
  };
}

function* tableTerms(
  { clauses, tables = [], weights }: CheckedFormula,
  terms: Terms,
): Steps<{ required: Term[]; factors: Factor[] }> {
  const units = new Set<number>();
  yield* terms.budget.each(clauses.keys(), 2, (at) => {
    if (clauses[at + 1] === 0 && !clauses[at - 1]) units.add(clauses[at]);
  });
  const required: Term[] = [];
  const factors: Factor[] = [];
  const known = new Set<string>();
  for (const table of tables) {
    for (const domain of table.scope) {
      if (!known.has(domain.join())) required.push(yield* between(terms, domain, 1, 1));
      known.add(domain.join());
    }
    const { entries } = weights === undefined ? unweighted(table) : table;
    const scope = table.scope.map((domain) => simplest(domain, units));
    const own = yield* encodeTable(terms, scope, entries);
    required.push(own.possible);
    for (const factor of own.factors) factors.push(factor);
  }
  return { required, factors };
}

/** Only the slice of a table matters that fits the evidence, and of two values one tells the other. */
function simplest(domain: Domain, units: ReadonlySet<number>): Domain {
  const observed = domain.length === 1 ? 0 : domain.findIndex((literal) => units.has(literal));
  if (observed >= 0) return domain.map((_, value) => (value === observed ? TRUE : FALSE));
  return domain.length === 2 ? [-domain[1], domain[1]] : domain;
}
