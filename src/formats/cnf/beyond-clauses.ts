// The DIMACS dialects that say more than clauses.
import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import type { CheckedFormula } from '../../formula/formula.js';
import { clauseEnd } from '../../formula/problem.js';
import { clausify } from '../../logic/clausify.js';
import { between, compare, type Relation, type Summand } from '../../logic/linear.js';
import { Terms, type Term } from '../../logic/terms.js';

export type Cardinality =
  | { readonly members: readonly number[]; readonly least: number; readonly most: number }
  | { readonly sum: readonly Summand[]; readonly relation: Relation; readonly bound: bigint };

type Constraints = Pick<CheckedFormula, 'clauses' | 'gates'>;

/** Each cube is closed by 0. */
export function* encodeDnf(variables: number, cubes: Int32Array, budget: Budget): Steps<Constraints> {
  const terms = new Terms(budget);
  const disjuncts: Term[] = [];
  for (let from = 0, to; from < cubes.length; from = to + 1) {
    to = clauseEnd(cubes, from);
    disjuncts.push(terms.and(Array.from(cubes.subarray(from, to))));
    if (budget.spend(10)) yield;
  }
  const { clauses, gates } = yield* clausify(terms, [terms.or(disjuncts)], variables);
  return { clauses, ...(gates.length > 0 && { gates }) };
}

export function* encodeCardinalities(
  variables: number,
  plain: Int32Array,
  cardinalities: readonly Cardinality[],
  budget: Budget,
): Steps<Constraints> {
  const terms = new Terms(budget);
  const required: Term[] = [];
  for (const own of cardinalities) {
    if ('sum' in own) required.push(yield* compare(terms, own.sum, own.relation, own.bound));
    else required.push(yield* between(terms, own.members, own.least, own.most));
  }
  const { clauses, gates } = yield* clausify(terms, required, variables);
  const all = new IntList(plain.length + clauses.length);
  all.append(plain);
  all.append(clauses);
  return { clauses: all.view(), ...(gates.length > 0 && { gates }) };
}
