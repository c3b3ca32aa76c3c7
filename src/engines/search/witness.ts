import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Problem } from '../../formula/problem.js';
import { SATISFIABLE } from '../../sat/cdcl.js';
import { Solver } from '../../sat/solver.js';
import { FALSE, type Trail } from '../../sat/trail.js';
import { cubeOf } from './jobs.js';

/** A model of the whole problem that agrees with a search's trail as far down as a solver of its own can find one. */
export class Witness {
  /** By literal: the last model that the solver found. */
  model: Int8Array | undefined;

  private constructor(
    private readonly solver: Solver,
    private readonly trail: Trail,
  ) {}

  static *of(problem: Problem, trail: Trail, context: Context): Steps<Witness> {
    // Paused computations limit themselves by the count of conflicts, so this solver keeps its own.
    return new Witness(yield* Solver.of(problem.variables, problem.clauses, context.apart()), trail);
  }

  /** The highest level up to which the model agrees with the trail, or -1. */
  get level(): number {
    const { model, trail } = this;
    if (model === undefined) return -1;
    let level = trail.level;
    for (const literal of trail.literals.subarray(0, trail.size))
      if (model[literal] === FALSE) level = Math.min(level, trail.levels[literal >> 1] - 1);
    return level;
  }

  /** Tries ever shorter beginnings of the trail, each with half of the work that is left. */
  *find(work: number): Steps {
    const { solver, trail } = this;
    const { budget } = solver.propagator.context;
    const end = budget.work + work;
    if (this.model === undefined && !(yield* this.solveUpTo(0, end))) return;
    for (let { level } = trail; level > Math.max(0, this.level); level >>= 1)
      if ((yield* this.solveUpTo(level, (budget.work + end) / 2)) || budget.work >= end) return;
  }

  private *solveUpTo(level: number, workLimit: number): Steps<boolean> {
    const { solver } = this;
    const { budget } = solver.propagator.context;
    solver.assumeOnly(Array.from(cubeOf(this.trail, level)));
    budget.work += 4 * this.trail.size;
    budget.pauseAt = Math.min(budget.pauseAt, Math.max(workLimit, budget.work + 20 * this.trail.variables));
    if ((yield* solver.solve(Infinity, workLimit)) !== SATISFIABLE) return false;
    this.model = solver.values.slice();
    return true;
  }
}
