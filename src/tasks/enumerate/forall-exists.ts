import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import { SHOWN, type Problem } from '../../formula/problem.js';
import { SATISFIABLE } from '../../sat/cdcl.js';
import { Solver } from '../../sat/solver.js';
import { TRUE } from '../../sat/trail.js';

/**
 * A 2QBF solver by clause selection (Janota and Marques-Silva, 2015). One solver proposes shown values, and another
 * answers with hidden ones. From then on, a proposal must falsify a clause that this answer leaves open. That holds under
 * any cube, so nothing is forgotten between queries.
 */
export class ForallExists {
  private constructor(
    private readonly problem: Problem,
    /** After the problem's variables it has one for each clause, which makes that clause's shown literals false. */
    private readonly proposer: Solver,
    private readonly responder: Solver,
    private readonly shown: readonly number[],
  ) {}

  static *of(problem: Problem, context: Context): Steps<ForallExists> {
    const { variables, clauses, roles } = problem;
    const [selections, shown] = [new IntList(), new Set<number>()];
    let selector = variables + 1;
    yield* context.budget.each(clauses, 10, (literal) => {
      if (literal === 0) selector++;
      if (roles[literal >> 1] !== SHOWN) return;
      selections.append([2 * selector + 1, literal ^ 1, 0]);
      shown.add(literal >> 1);
    });
    const proposer = yield* Solver.of(selector - 1, selections.view(), context);
    return new ForallExists(problem, proposer, yield* Solver.of(variables, clauses, context), [...shown]);
  }

  /** Whether each way to extend the cube to all shown variables has a model. */
  *holds(cube: readonly number[]): Steps<boolean> {
    const { proposer, responder } = this;
    proposer.assumeOnly(cube);
    while ((yield* proposer.solve(Infinity)) === SATISFIABLE) {
      responder.assumeOnly(this.shown.map((v) => (proposer.values[2 * v] === TRUE ? 2 * v : 2 * v + 1)));
      if ((yield* responder.solve(Infinity)) !== SATISFIABLE) return false;
      proposer.addClause(this.openClauses());
    }
    return true;
  }

  /** The selectors of the clauses that no hidden literal of the answer satisfies. */
  private openClauses(): number[] {
    const { variables, clauses, roles } = this.problem;
    const { values, propagator } = this.responder;
    const open: number[] = [];
    let [selector, isSatisfied] = [variables + 1, false];
    for (const literal of clauses) {
      if (literal !== 0) isSatisfied ||= values[literal] === TRUE && roles[literal >> 1] !== SHOWN;
      else {
        if (!isSatisfied) open.push(2 * selector);
        selector++;
        isSatisfied = false;
      }
    }
    propagator.context.budget.work += clauses.length;
    propagator.context.statistics.refinements++;
    return open;
  }
}
