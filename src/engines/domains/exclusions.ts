import { popcount } from '../../base/bits.js';
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { IntLists } from '../../base/int-lists.js';
import type { Problem } from '../../formula/problem.js';
import { UNSATISFIABLE } from '../../sat/cdcl.js';
import { Solver } from '../../sat/solver.js';

/** The solver is asked about a clause only if binary clauses state this share of the exclusions. */
const STATED_SHARE = 0.6;
/** It is asked no more after this many failures. */
const MOST_FAILURES = 3;
/** For all clauses together, since a literal with many binary clauses may be in many others too. */
const WORK_PER_LITERAL = 200;
const CONFLICTS_PER_PAIR = 500;

/** Whether the literals of a clause exclude each other. A preprocessor may have dropped binary clauses that the others imply. */
export class Exclusions {
  /** By literal: its bit in the clause in hand. */
  private readonly bits: Int32Array;
  private solver: Solver | undefined = undefined;
  private failures = 0;
  private workLeft: number;

  constructor(
    private readonly problem: Problem,
    /** By literal: those that a binary clause forbids beside it. */
    private readonly stated: IntLists,
    private readonly context: Context,
  ) {
    this.workLeft = WORK_PER_LITERAL * problem.clauses.length;
    this.bits = new Int32Array(2 * problem.variables + 2);
  }

  /** Of at most 32 literals. */
  *holdAmong(literals: Int32Array): Steps<boolean> {
    const known = this.workLeft > 0 ? this.statedAmong(literals) : undefined;
    if (known === undefined) return false;
    if (known.every((set) => popcount(set) === literals.length - 1)) return true;
    if (this.failures === MOST_FAILURES) return false;
    const { budget, statistics } = this.context;
    const workLimit = budget.work + this.workLeft;
    const holds = yield* this.prove(literals, known, workLimit);
    this.workLeft = workLimit - budget.work;
    if (holds) statistics.provedGroups++;
    else this.failures++;
    return holds;
  }

  private *prove(literals: Int32Array, known: readonly number[], workLimit: number): Steps<boolean> {
    const { problem, context } = this;
    const solver = (this.solver ??= yield* Solver.of(problem.variables, problem.clauses, context));
    for (let i = 0; i < literals.length; i++) {
      for (let k = 0; k < i; k++) {
        if ((known[i] & (1 << k)) !== 0) continue;
        solver.retract(0);
        solver.assume(literals[i]);
        solver.assume(literals[k]);
        if ((yield* solver.solve(CONFLICTS_PER_PAIR, workLimit)) !== UNSATISFIABLE) return false;
      }
    }
    return true;
  }

  /** By position: the set of positions that its literal is stated to exclude. Nothing if they are too few. */
  private statedAmong(literals: Int32Array): number[] | undefined {
    const { bits, stated } = this;
    let mayMiss = (1 - STATED_SHARE) * literals.length * (literals.length - 1);
    const known: number[] = [];
    literals.forEach((literal, i) => (bits[literal] = 1 << i));
    for (const literal of literals) {
      let set = 0;
      for (let k = stated.start[literal]; k < stated.end[literal]; k++) set |= bits[stated.items[k]];
      this.context.budget.work += stated.size(literal);
      this.workLeft -= stated.size(literal);
      if ((mayMiss -= literals.length - 1 - popcount(set)) < 0) break;
      known.push(set);
    }
    for (const literal of literals) bits[literal] = 0;
    return known.length === literals.length ? known : undefined;
  }
}
