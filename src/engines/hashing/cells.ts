import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Random } from '../../base/random.js';
import { SHOWN, type Problem } from '../../formula/problem.js';
import { SATISFIABLE } from '../../sat/cdcl.js';
import type { Equation } from '../../sat/parity.js';
import { Solver } from '../../sat/solver.js';
import { TRUE } from '../../sat/trail.js';

/** Each part that is counted uses up one guard. When none is left, a new solver takes over. */
const GUARDS = 250;

/** A model on the support. */
interface Model {
  /** By position in the support: 1 for true. */
  readonly values: Uint8Array;
  /** It satisfies this many of the first XORs, as far as they have been tried. */
  depth: number;
  hasFailed: boolean;
}

/**
 * Counts the models in the nested cells of a sequence of random XORs. The cell of depth m satisfies the first m of them.
 * A model that has been found once is never searched for again, under this sequence or a later one.
 */
export class Cells {
  readonly support: Int32Array;
  private readonly models: Model[] = [];
  /** Their variables are positions in the support. */
  private xors: Equation[] = [];
  private solver: Solver | undefined;
  private guardsLeft = 0;

  constructor(
    private readonly problem: Problem,
    /** The problem's own. */
    private readonly equations: readonly Equation[],
    private readonly random: Random,
    private readonly context: Context,
    private readonly onModel: (found: number) => void,
  ) {
    this.support = supportOf(problem);
  }

  drawAnew(): void {
    this.xors = [];
    for (const model of this.models) [model.depth, model.hasFailed] = [0, false];
  }

  /** It stops at `most`. */
  countCell(depth: number, most: number): Steps<number> {
    return this.count(depth, false, most);
  }

  /** The same for the models that are in the cell before this one, but not in this one. */
  countOutside(depth: number, most: number): Steps<number> {
    return this.count(depth, true, most);
  }

  private *count(depth: number, failsLast: boolean, most: number): Steps<number> {
    const { support, context } = this;
    yield* this.drawUpTo(depth);
    const known = this.models.filter((model) => (failsLast ? model.depth === depth - 1 : model.depth >= depth));
    if (known.length >= most) return most;
    const [solver, guard] = yield* this.nextGuard();
    const { parity } = solver.propagator;
    parity?.clear(guard);
    yield* context.budget.each(this.equations, 0, (equation) => parity?.add(equation));
    yield* context.budget.each(this.xors.slice(0, depth).entries(), support.length, ([index, xor]) =>
      parity?.add({
        variables: xor.variables.map((position) => support[position]),
        parity: xor.parity ^ (failsLast && index === depth - 1 ? 1 : 0),
      }),
    );
    const block = ({ values }: Model): void =>
      solver.addClause([guard ^ 1, ...Array.from(support, (variable, position) => 2 * variable + values[position])]);
    yield* context.budget.each(known, 0, block);
    solver.assume(guard);
    let count = known.length;
    for (; count < most && (yield* solver.solve(Infinity)) === SATISFIABLE; count++) {
      const values = Uint8Array.from(support, (variable) => (solver.values[2 * variable] === TRUE ? 1 : 0));
      const model = { values, depth: failsLast ? depth - 1 : depth, hasFailed: failsLast };
      this.onModel(this.models.push(model));
      block(model);
    }
    solver.retract(0);
    solver.addUnit(guard ^ 1);
    context.statistics.cells++;
    return count;
  }

  /** Each variable is in an XOR with the chance 1/2, which the guarantee needs. */
  private *drawUpTo(depth: number): Steps {
    const { xors, random, support } = this;
    const { budget } = this.context;
    while (xors.length < depth) {
      const variables = Array.from(support.keys()).filter(() => random.word() < 0);
      xors.push({ variables, parity: random.below(2) });
      if (budget.spend(5 * support.length)) yield;
    }
    for (const model of this.models) {
      while (!model.hasFailed && model.depth < depth) {
        const { variables, parity } = xors[model.depth];
        if (variables.reduce((sum, position) => sum ^ model.values[position], 0) === parity) model.depth++;
        else model.hasFailed = true;
        if (budget.spend(variables.length)) yield;
      }
      if (budget.spend(5)) yield;
    }
  }

  private *nextGuard(): Steps<[Solver, number]> {
    const { problem, context } = this;
    if (this.solver === undefined || this.guardsLeft === 0) {
      this.guardsLeft = context.scaled(GUARDS);
      const system = { equations: this.equations, hashed: this.support };
      this.solver = yield* Solver.of(problem.variables + this.guardsLeft, problem.clauses, context, system);
    }
    return [this.solver, 2 * (problem.variables + this.guardsLeft--)];
  }
}

/** The shown variables. Preprocessing has hidden those that the others define, so they are an independent support. */
export function supportOf({ roles }: Problem): Int32Array {
  return Int32Array.from(roles.keys()).filter((variable) => variable > 0 && roles[variable] === SHOWN);
}
