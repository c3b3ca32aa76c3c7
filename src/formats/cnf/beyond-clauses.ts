// The DIMACS dialects that say more than clauses.
import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import type { CheckedFormula } from '../../formula/formula.js';
import { clauseEnd } from '../../formula/problem.js';
import { clausify, originsOf } from '../../logic/clausify.js';
import { between, compare, type Relation, type Summand } from '../../logic/linear.js';
import { Terms, type Term } from '../../logic/terms.js';

export type Cardinality = { readonly line: number } & (
  | { readonly members: readonly number[]; readonly least: number; readonly most: number }
  | { readonly sum: readonly Summand[]; readonly relation: Relation; readonly bound: bigint }
);

/** The lines of numbers, each closed by 0. */
type Plain = Pick<CheckedFormula, 'variables' | 'clauses' | 'origins'>;
type Constraints = Pick<CheckedFormula, 'clauses' | 'gates' | 'origins'>;

/** The lines are cubes. All together are one constraint, which has the line of the header. */
export function* encodeDnf(
  { variables, clauses: cubes, origins }: Plain,
  line: number,
  budget: Budget,
): Steps<Constraints> {
  const terms = new Terms(budget);
  const disjuncts: Term[] = [];
  for (let from = 0, to; from < cubes.length; from = to + 1) {
    to = clauseEnd(cubes, from);
    disjuncts.push(terms.and(Array.from(cubes.subarray(from, to))));
    if (budget.spend(10)) yield;
  }
  const noted = origins && originsOf([{ file: origins.file, line, text: 'one of the terms holds' }]);
  const { clauses, gates } = yield* clausify(terms, [terms.or(disjuncts)], variables, [], noted?.onRequired);
  return { clauses, ...(gates.length > 0 && { gates }), origins: noted && { encoded: noted.encoded } };
}

export function* encodeCardinalities(
  { variables, clauses: plain, origins }: Plain,
  cardinalities: readonly Cardinality[],
  budget: Budget,
): Steps<Constraints> {
  const terms = new Terms(budget);
  const required: Term[] = [];
  for (const own of cardinalities) {
    if ('sum' in own) required.push(yield* compare(terms, own.sum, own.relation, own.bound));
    else required.push(yield* between(terms, own.members, own.least, own.most));
  }
  const noted =
    origins && originsOf(cardinalities.map((own) => ({ file: origins.file, line: own.line, text: textOf(own) })));
  const { clauses, gates } = yield* clausify(terms, required, variables, [], noted?.onRequired);
  const all = new IntList(plain.length + clauses.length);
  all.append(plain);
  all.append(clauses);
  return {
    clauses: all.view(),
    ...(gates.length > 0 && { gates }),
    origins: noted && { ...origins, encoded: noted.encoded },
  };
}

function textOf(own: Cardinality): string {
  if ('sum' in own) return `${own.sum.map((summand) => summand.join('*')).join(' ')} ${own.relation} ${own.bound}`;
  const bound = own.most === Infinity ? `>= ${own.least}` : `${own.least === own.most ? '=' : '<='} ${own.most}`;
  return `${own.members.join(' ')} ${bound}`;
}
