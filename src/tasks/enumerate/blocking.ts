import type { Context } from '../../base/context.js';
import { Implicants } from '../../engines/cubes/implicants.js';
import type { Cubes } from '../../formula/cubes.js';
import { originalLiteral, SHOWN, type Problem } from '../../formula/problem.js';
import { SATISFIABLE } from '../../sat/cdcl.js';
import { TRUE } from '../../sat/trail.js';

/**
 * The blocking solver of Toda and Soh (2016): find a model, shrink it, and add its negation for good. The solver is free
 * to decide any variable, to backjump and to restart, but each cube makes it slower.
 */
export function* cubesByBlocking(problem: Problem, shrink: boolean, context: Context): Cubes {
  context.budget.phase = 'enumerating';
  const implicants = yield* Implicants.of(problem, context);
  const { solver } = implicants;
  const shown = [...problem.roles.keys()].filter((variable) => problem.roles[variable] === SHOWN);
  while ((yield* solver.solve(Infinity)) === SATISFIABLE) {
    const cube = shrink ? implicants.shrink([]) : shown.map((v) => (solver.values[2 * v] === TRUE ? 2 * v : 2 * v + 1));
    const clause = cube.map((literal) => literal ^ 1);
    if (shrink) implicants.blocking.append([...clause, 0]);
    solver.addClause(clause);
    context.statistics.cubes++;
    yield cube.map((literal) => originalLiteral(literal, problem.origin));
  }
}
