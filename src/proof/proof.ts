import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { CheckedFormula } from '../formula/formula.js';
import { clauseEnd, countClauses, fromDimacs, type Problem } from '../formula/problem.js';
import { ClauseIds } from './clause-ids.js';
import { ProofWriter } from './writer.js';

/** A certificate while it is being written. */
export interface Proof {
  readonly writer: ProofWriter;
  readonly ids: ClauseIds;
  /** A variable of each clause that also has its negation. `cake_scpog` wants a true literal of such a clause on every path too. */
  readonly neverOmitted: ReadonlySet<number>;
}

/** Takes a formula of nothing but clauses, and its encoding. The clauses have the numbers from 1 on, as they stand. */
export function* beginProof(cnf: CheckedFormula, { variables, origin }: Problem, context: Context): Steps<Proof> {
  const { clauses } = cnf;
  const [writer, ids] = [
    new ProofWriter(cnf.variables, countClauses(clauses), origin, context),
    new ClauseIds(variables),
  ];
  const neverOmitted = new Set<number>();
  context.budget.reserve(4 * cnf.variables);
  const numbers = new Int32Array(cnf.variables + 1);
  origin.forEach((own, variable) => (numbers[own] = variable));
  for (let from = 0, to, id = 1; from < clauses.length; from = to + 1, id++) {
    to = clauseEnd(clauses, from);
    const literals = new Set<number>();
    for (let i = from; i < to; i++) {
      literals.add(fromDimacs(Math.sign(clauses[i]) * numbers[Math.abs(clauses[i])]));
      if (context.budget.spend(20)) yield;
    }
    const distinct = [...literals];
    const opposed = distinct.find((literal) => literals.has(literal ^ 1));
    if (opposed !== undefined) neverOmitted.add(opposed >> 1);
    // A checker may take a literal that stands twice for two open ones.
    else ids.hold(distinct, () => (distinct.length < to - from ? writer.derive(distinct, 0, [id]) : id));
  }
  return { writer, ids, neverOmitted };
}
