import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { CheckedFormula } from '../../formula/formula.js';
import { targetsAmong } from '../../formula/problem.js';
import { expandTables } from '../../logic/expand-tables.js';
import { asReal } from '../../numbers/gaussian.js';
import { countInRounds } from '../../schedule/rounds.js';
import { literalsIn, MaxSumAlgebra, type Chosen } from '../../values/max-sum.js';
import type { Reals } from '../../values/reals.js';
import type { ValueType } from '../../values/value-types.js';
import { encodeForCounting } from '../count.js';

/**
 * A count in which the search decides the targets of a component before its other variables, and keeps their better branch.
 * The other engines sum in an order of their own. Gives nothing if no model weighs more than 0.
 */
export function* searchConstrained<N>(
  given: CheckedFormula,
  variables: readonly number[],
  reals: Reals<N>,
  context: Context,
): Steps<number[] | undefined> {
  const { budget } = context;
  const cnf = yield* expandTables(given, budget);
  const { problem } = yield* encodeForCounting(cnf, context, targetsAmong(cnf.variables, variables, true));
  const type: ValueType<Chosen<N>> = { algebraFor: (own) => MaxSumAlgebra.of(own, reals, budget) };
  const { satisfiable, value, fixed, removals } = yield* countInRounds(
    problem,
    type,
    {},
    context.with({ engine: 'search' }),
  );
  if (!satisfiable) return undefined;
  const signs = new Int8Array(cnf.variables + 1);
  for (const literals of [yield* literalsIn(value.choice, budget), fixed])
    yield* budget.each(literals, 3, (literal) => (signs[Math.abs(literal)] = Math.sign(literal)));
  yield* budget.each(removals.toReversed(), 10, (removal) => {
    if ('equals' in removal) signs[removal.variable] = Math.sign(removal.equals) * signs[Math.abs(removal.equals)];
    else signs[removal.variable] = asReal(removal.weights[0]) > asReal(removal.weights[1]) ? 1 : -1;
  });
  return variables.map((variable) => signs[variable] * variable);
}
