import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import { SHOWN, type Problem } from '../../formula/problem.js';
import { Solver } from '../../sat/solver.js';
import { TRUE } from '../../sat/trail.js';

/** A solver whose models are shrunk to cubes on the shown variables (Aziz, Chu, Muise and Stuckey, 2015). */
export class Implicants {
  /** The negations of earlier cubes, each closed by 0. A new cube satisfies them too, so it shares no model with those. */
  readonly blocking = new IntList();
  /** By literal. */
  private readonly frequency: Int32Array;
  private readonly isTaken: Uint8Array;

  private constructor(
    readonly solver: Solver,
    private readonly problem: Problem,
  ) {
    const frequency = (this.frequency = new Int32Array(2 * problem.variables + 2));
    this.isTaken = new Uint8Array(frequency.length);
    for (const literal of problem.clauses) frequency[literal]++;
    // The more clauses a literal satisfies, the fewer others a cube needs.
    const { phases } = solver.propagator.trail;
    for (let v = 1; v <= problem.variables; v++) phases[v] = frequency[2 * v] > frequency[2 * v + 1] ? 0 : 1;
  }

  static *of(problem: Problem, context: Context): Steps<Implicants> {
    return new Implicants(yield* Solver.of(problem.variables, problem.clauses, context), problem);
  }

  /** Roughly, with its solver. */
  get bytes(): number {
    return 150 * this.problem.variables + 20 * this.problem.clauses.length + 4 * this.blocking.size;
  }

  /**
   * Extends a cube of the solver's model until it satisfies each clause that the hidden literals do not: first by the
   * literals that are alone in a clause, and then by the most frequent ones.
   */
  shrink(cube: number[]): number[] {
    const { isTaken } = this;
    for (const literal of cube) isTaken[literal] = 1;
    for (const mostOthers of [0, Infinity]) {
      this.satisfy(this.problem.clauses, mostOthers, cube);
      this.satisfy(this.blocking.view(), mostOthers, cube);
    }
    for (const literal of cube) isTaken[literal] = 0;
    return cube;
  }

  private satisfy(clauses: Int32Array, mostOthers: number, cube: number[]): void {
    const { isTaken, frequency } = this;
    const { roles } = this.problem;
    const { values, propagator } = this.solver;
    let best = 0;
    let others = -1;
    let isSatisfied = false;
    for (let k = 0; k < clauses.length; k++) {
      const literal = clauses[k];
      if (values[literal] === TRUE) {
        isSatisfied ||= isTaken[literal] === 1 || roles[literal >> 1] !== SHOWN;
        if (++others === 0 || frequency[literal] > frequency[best]) best = literal;
      } else if (literal === 0) {
        if (!isSatisfied && others <= mostOthers) {
          cube.push(best);
          isTaken[best] = 1;
        }
        others = -1;
        isSatisfied = false;
      }
    }
    propagator.context.budget.work += clauses.length;
  }
}
