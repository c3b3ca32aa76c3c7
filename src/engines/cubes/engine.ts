import type { Steps } from '../../base/budget.js';
import { clauseEnd, HIDDEN } from '../../formula/problem.js';
import { SATISFIABLE } from '../../sat/cdcl.js';
import { TRUE } from '../../sat/trail.js';
import { isNumeric } from '../../values/algebra.js';
import { CubeSum } from '../../values/cube-sum.js';
import type { Outcome } from '../../values/outcome.js';
import type { Instance } from '../instance.js';
import type { Run } from '../run.js';
import { Implicants } from './implicants.js';

interface Controlled {
  readonly literal: number;
  /** Where the clause that is coupled with it starts among the blocking clauses. */
  readonly mark: number;
  readonly isFlipped: boolean;
}

/**
 * Where a few hidden witnesses serve nearly all values of the shown variables, a few cubes cover the models, however
 * tangled the hidden part is. The search would go through those values one by one.
 */
export function* openCubes<T>({ problem, type, isForced, context }: Instance<T>): Steps<Run<Outcome<T>> | undefined> {
  if (!isForced && !problem.roles.includes(HIDDEN, 1)) return undefined;
  const algebra = yield* type.algebraFor(problem, context.budget);
  if (!isForced && !isNumeric(algebra)) return undefined;
  return new CubeCounter(yield* Implicants.of(problem, context), new CubeSum(problem, algebra, context));
}

/**
 * Counting by shrunk and blocked cubes: the #clasp of Aziz, Chu, Muise and Stuckey (2015). The solver searches freely above
 * a stack of controlled decisions, which every cube includes. Each cube adds one of its literals to the stack. Flipping that
 * satisfies the cube's blocking clause and all later ones, so there are never more of them than shown variables.
 */
class CubeCounter<T> implements Run<Outcome<T>> {
  private readonly stack: Controlled[] = [];
  private readonly steps = this.count();

  constructor(
    private readonly implicants: Implicants,
    private readonly sum: CubeSum<T>,
  ) {}

  get bytes(): number {
    return this.implicants.bytes;
  }

  get share(): number {
    return this.stack.reduceRight((share, { isFlipped }) => (share + +isFlipped) / 2, 0);
  }

  *step(work: number): Steps<Outcome<T> | 'paused'> {
    const { budget } = this.implicants.solver.propagator.context;
    for (const limit = budget.work + work; budget.work < limit; yield) {
      budget.phase = 'searching';
      budget.pauseAt = Math.min(budget.pauseAt, limit);
      if (this.steps.next().done) return this.sum.outcome;
    }
    return 'paused';
  }

  private *count(): Steps {
    const { implicants, stack } = this;
    for (;;) {
      if ((yield* findModel(implicants)) && this.takeCube()) continue;
      let top = stack.pop();
      while (top?.isFlipped) top = stack.pop();
      if (top === undefined) return;
      implicants.blocking.size = top.mark;
      implicants.solver.retract(stack.length);
      this.push(top.literal ^ 1, true);
    }
  }

  /** Says whether there may be more models under the stack. There are none if it implies all of the cube. */
  private takeCube(): boolean {
    const { implicants, stack, sum } = this;
    const { solver } = implicants;
    const cube = implicants.shrink(stack.map(({ literal }) => literal));
    sum.truncate(0);
    for (const literal of cube) sum.push(literal);
    sum.credit();
    const literal = cube.find((own) => solver.propagator.trail.levels[own >> 1] > stack.length);
    if (literal === undefined) return false;
    const clause = cube.map((own) => own ^ 1);
    this.push(literal, false);
    implicants.blocking.append([...clause, 0]);
    solver.addForgettable(clause);
    return true;
  }

  private push(literal: number, isFlipped: boolean): void {
    this.stack.push({ literal, mark: this.implicants.blocking.size, isFlipped });
    this.implicants.solver.assume(literal);
  }
}

/** The solver drops blocking clauses as it does learned ones. One that is still needed is given to it again. */
function* findModel({ solver, blocking }: Implicants): Steps<boolean> {
  const clauses = blocking.view();
  while ((yield* solver.solve(Infinity)) === SATISFIABLE) {
    let from = 0;
    for (let k = 0; k < clauses.length && clauses[k] !== 0;)
      k = solver.values[clauses[k]] === TRUE ? (from = clauseEnd(clauses, k) + 1) : k + 1;
    if (from === clauses.length) return true;
    solver.addForgettable(Array.from(clauses.subarray(from, clauseEnd(clauses, from))));
  }
  return false;
}
