import type { Steps } from '../base/budget.js';
import { Random } from '../base/random.js';
import { SATISFIABLE, UNSATISFIABLE, type Verdict } from '../sat/cdcl.js';
import type { Solver } from '../sat/solver.js';
import { TRUE } from '../sat/trail.js';
import { equate } from './equivalences.js';
import type { Workspace } from './workspace.js';

const QUERY_CONFLICTS = 300;

/**
 * SAT sweeping (Kuehlmann, 2004). Literals that agree in all models so far form a class. The solver either proves a member
 * equal to the first of its class, or finds a model that splits the class, and mostly others too.
 */
export class Sweeper {
  /** By variable: its literal in the first model. */
  private literals: Int32Array | undefined;
  /** By variable: the first of its class. */
  private readonly leaders: Int32Array;
  /** By leader, while a model is taken in: the first of those that leave its class. */
  private readonly heirs: Int32Array;
  private readonly random = new Random(1);

  constructor(
    private readonly workspace: Workspace,
    private readonly solver: Solver,
  ) {
    this.leaders = new Int32Array(workspace.variables + 1).fill(1);
    this.heirs = new Int32Array(workspace.variables + 1);
  }

  /** Splits the classes by the model that stands on the solver's trail. */
  noteModel(): void {
    const { leaders, heirs } = this;
    const { values } = this.solver;
    const literals = (this.literals ??= leaders.map((_, v) => 2 * v + (values[2 * v] === TRUE ? 0 : 1)));
    heirs.fill(0);
    for (let v = 1; v < leaders.length; v++)
      if (values[literals[v]] !== values[literals[leaders[v]]]) leaders[v] = heirs[leaders[v]] ||= v;
    this.workspace.context.budget.work += 2 * leaders.length;
  }

  /** Adds the equivalences that it proves, as binary clauses. */
  *run(workLimit: number): Steps {
    const { workspace, solver, leaders, literals } = this;
    const { budget, statistics } = workspace.context;
    for (let v = 1; literals !== undefined && v < leaders.length && budget.work < workLimit; v++) {
      let verdict: Verdict = SATISFIABLE;
      while (verdict === SATISFIABLE && leaders[v] !== v && workspace.occurs(v) && !solver.isFixed(literals[v])) {
        const leading = literals[leaders[v]];
        verdict = yield* this.refuteBoth(literals[v] ^ 1, leading, workLimit);
        if (verdict === UNSATISFIABLE) verdict = yield* this.refuteBoth(literals[v], leading ^ 1, workLimit);
        if (verdict !== UNSATISFIABLE) continue;
        equate(workspace, literals[v], leading);
        statistics.sweptVariables++;
      }
    }
  }

  private *refuteBoth(a: number, b: number, workLimit: number): Steps<Verdict> {
    const { solver, random } = this;
    const { trail, context } = solver.propagator;
    solver.assume(a);
    solver.assume(b);
    const verdict = yield* solver.solve(context.scaled(QUERY_CONFLICTS), workLimit);
    if (verdict === SATISFIABLE) this.noteModel();
    solver.retract(0);
    // Later proofs build on this one. And a model splits more classes, the less it is like those before.
    if (verdict === UNSATISFIABLE) solver.addBinary(a ^ 1, b ^ 1);
    else if (verdict === SATISFIABLE) for (let v = 1; v <= trail.variables; v++) trail.phases[v] = random.word() & 1;
    return verdict;
  }
}
