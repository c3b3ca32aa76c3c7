// The two methods that need nothing but counts under assumptions, and so have every rewrite and engine.
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { encode } from '../../formula/encode.js';
import { withUnits, type CheckedFormula } from '../../formula/formula.js';
import type { Value } from '../../formula/result.js';
import { expandTables } from '../../logic/expand-tables.js';
import { ONE, times, type Rational } from '../../numbers/rational.js';
import { SATISFIABLE } from '../../sat/cdcl.js';
import { Solver } from '../../sat/solver.js';
import { TRUE } from '../../sat/trail.js';
import { countCnf } from '../count.js';
import { branchAndBound } from './branch-and-bound.js';
import { exceeds, type Incumbent } from './incumbent.js';

export interface Maximizing {
  readonly cnf: CheckedFormula;
  /** The targets, ascending. */
  readonly variables: readonly number[];
  readonly float: boolean;
  readonly incumbent: Incumbent;
}

/** At its end, the incumbent is the best there is. */
export function boundByCounts(task: Maximizing, context: Context): Steps {
  const { variables, incumbent } = task;
  const { budget } = context;
  return branchAndBound<Value>({
    *relax(cube) {
      const bound = yield* boundUnder(cube, task, context);
      if (cube.length === variables.length) return { bound, literals: [...cube] };
      return { bound, split: incumbent.best?.literals[cube.length] ?? -variables[cube.length] };
    },
    exceeds: (a, b) => exceeds(a, b, budget),
    mayImprove: (bound) => incumbent.isBelow(bound),
    *improve(literals, weight) {
      yield* incumbent.offer(literals, weight);
    },
  });
}

/**
 * The cube is on the first targets. A count with the others summed out is a bound. Under a projection they are hidden instead,
 * each at its greater weight: then a value of the shown variables counts once, however many choices allow it.
 */
function* boundUnder(cube: readonly number[], { cnf, variables, float }: Maximizing, context: Context): Steps<Value> {
  const { budget } = context;
  const open = new Set(cnf.projection === undefined ? [] : variables.slice(cube.length));
  let { multiplier } = cnf;
  for (const variable of cnf.weights === undefined ? [] : open) {
    const [positive, negative] = [variable, -variable].map((literal) => (cnf.weights?.get(literal) ?? ONE) as Rational);
    multiplier = yield* times(multiplier, (yield* exceeds(positive, negative, budget)) ? positive : negative, budget);
  }
  const projection = cnf.projection?.filter((variable) => !open.has(variable));
  budget.work += 10 * (variables.length + (projection?.length ?? 0));
  return (yield* countCnf({ ...withUnits(cnf, cube), projection, multiplier }, { float }, context)).value;
}

/** From any model on, flips one target after another for as long as that helps. It proves nothing, but has an answer early. */
export function* climb(task: Maximizing, context: Context): Steps {
  const { cnf, variables, incumbent } = task;
  let literals = yield* anyAssignment(cnf, variables, context);
  if (literals === undefined) return;
  yield* incumbent.offer(literals, yield* boundUnder(literals, task, context));
  for (let next = 0, failures = 0; failures < variables.length; next = (next + 1) % variables.length) {
    literals = incumbent.best?.literals ?? literals;
    const flipped: number[] = literals.with(next, -literals[next]);
    failures = (yield* incumbent.offer(flipped, yield* boundUnder(flipped, task, context))) ? 1 : failures + 1;
  }
}

/** The values of the targets in some model, whatever that weighs. */
export function* anyAssignment(
  cnf: CheckedFormula,
  variables: readonly number[],
  context: Context,
): Steps<number[] | undefined> {
  const { budget } = context;
  const plain = yield* expandTables({ ...cnf, weights: undefined }, budget);
  const { problem } = yield* encode(plain, budget, { asWritten: true });
  const solver = yield* Solver.of(problem.variables, problem.clauses, context);
  if ((yield* solver.solve(Infinity)) !== SATISFIABLE) return undefined;
  return variables.map((variable) => (solver.values[2 * variable] === TRUE ? variable : -variable));
}
