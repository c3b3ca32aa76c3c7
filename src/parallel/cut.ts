import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { Branching } from '../engines/search/branching.js';
import { indexClauses, type ClauseIndex } from '../engines/search/clause-index.js';
import {
  BODY,
  bundle,
  Components,
  dealOut,
  recordsIn,
  SHOWN_COUNT,
  VARIABLE_COUNT,
  wholeComponent,
} from '../engines/search/components.js';
import { Keys } from '../engines/search/keys.js';
import { onVariables } from '../formula/parts.js';
import { clauseEnd, type Problem } from '../formula/problem.js';
import { productOf, type Gaussian } from '../numbers/gaussian.js';
import { expand } from '../numbers/powers.js';
import { NO_CONFLICT } from '../sat/arena.js';
import { Propagator } from '../sat/propagator.js';
import { TRUE, UNASSIGNED } from '../sat/trail.js';
import { countInRounds } from '../schedule/rounds.js';
import type { Algebra } from '../values/algebra.js';
import type { ExactType } from '../values/value-types.js';

/** A component under a cube. Until it is cut, it is a job. */
export interface Part {
  readonly cube: readonly number[];
  readonly component: Int32Array;
  /** Once it is cut: the branches that may have a model. Its value is their sum. */
  branches?: Branch[];
}

export interface Branch {
  readonly factor: Gaussian;
  readonly parts: readonly Part[];
}

/** A component of at most this many variables is counted on the spot, since a job would cost more. */
const TRIVIAL_VARIABLES = 16;
/** Cutting stops after this many cuts for each job wanted, should the jobs keep vanishing. */
const CUTS_PER_JOB = 20;

/**
 * Cuts a problem into disjoint jobs along the top of its decomposition. Independent components become jobs of their
 * own, and a component that turns up under several cubes is one job.
 */
export class Cutter {
  /** The parts that are not cut. */
  readonly jobs = new Set<Part>();
  private readonly known = new Map<string, Part>();
  private readonly components: Components;
  private readonly branching: Branching;

  private constructor(
    private readonly problem: Problem,
    priority: Float64Array,
    private readonly propagator: Propagator,
    private readonly index: ClauseIndex,
    private readonly type: ExactType,
    private readonly algebra: Algebra<unknown>,
    private readonly context: Context,
  ) {
    const { values } = propagator.trail;
    this.components = new Components(index, problem.roles, values, new Uint8Array(index.count), context);
    this.branching = new Branching(priority, this.components.frequency, problem.roles, values);
  }

  static *of(problem: Problem, priority: Float64Array, type: ExactType, context: Context): Steps<Cutter> {
    const propagator = yield* Propagator.of(problem.variables, problem.clauses, context);
    const index = yield* indexClauses(problem, false, context.budget);
    return new Cutter(
      problem,
      priority,
      propagator,
      index,
      type,
      yield* type.algebraFor(problem, context.budget),
      context,
    );
  }

  /** Cuts the largest job until there are `most`, or none can be cut. Returns the part that stands for the whole. */
  *cut(most: number): Steps<Part> {
    const root: Part = { cube: [], component: wholeComponent(this.problem.variables, this.index) };
    const final = new Set<Part>();
    this.jobs.add(root);
    for (let cuts = 0; cuts < CUTS_PER_JOB * most && this.jobs.size < most; cuts++) {
      let largest: Part | undefined;
      for (const part of this.jobs) {
        if (!final.has(part) && part.component[VARIABLE_COUNT] >= (largest?.component[VARIABLE_COUNT] ?? 0))
          largest = part;
      }
      if (largest === undefined) break;
      if (!(yield* this.expand(largest, most))) final.add(largest);
      if (this.context.budget.spend(4 * this.jobs.size)) yield;
    }
    return root;
  }

  /** The formula that is left of some components under their cube, with its variables numbered from 1. */
  residual({ cube, component }: Part): Problem {
    const { variables, clauses } = this.problem;
    const { values } = this.propagator.trail;
    const own = component.subarray(BODY, BODY + component[VARIABLE_COUNT]);
    const numbers = new Int32Array(variables + 1);
    own.forEach((variable, index) => (numbers[variable] = index + 1));
    // The whole problem is taken as it is, units and all.
    const whole = own.length === variables && cube.length === 0;
    if (!whole) this.assume(cube);
    const left = new IntList();
    for (let from = 0, to; from < clauses.length && !whole; from = to + 1) {
      to = clauseEnd(clauses, from);
      const start = left.size;
      let k = from;
      for (; k < to && values[clauses[k]] !== TRUE; k++) {
        if (numbers[clauses[k] >> 1] !== 0) left.push(2 * numbers[clauses[k] >> 1] + (clauses[k] & 1));
      }
      if (k === to && left.size > start) left.push(0);
      else left.size = start;
    }
    this.context.budget.work += clauses.length;
    return onVariables(this.problem, [0, ...own], whole ? clauses : left.view());
  }

  /** A part that is not yet one component is only split; any other is decided both ways. */
  private *expand(part: Part, most: number): Steps<boolean> {
    const { component } = part;
    const pieces = this.piecesOf(part.cube, component);
    let cubes = [part.cube];
    if (pieces?.length === 1 && pieces[0][VARIABLE_COUNT] === component[VARIABLE_COUNT]) {
      if (pieces[0][SHOWN_COUNT] === 0) return false;
      const variable = this.branching.choose(component, BODY, BODY + component[VARIABLE_COUNT]);
      cubes = [2 * variable, 2 * variable + 1].map((literal) => [...part.cube, literal]);
    }
    this.jobs.delete(part);
    const branches: Branch[] = [];
    for (const [index, cube] of cubes.entries()) {
      const branch = yield* this.branch(cube, component, most - (cubes.length - 1 - index));
      if (branch !== undefined) branches.push(branch);
    }
    part.branches = branches;
    return true;
  }

  private *branch(cube: readonly number[], component: Int32Array, most: number): Steps<Branch | undefined> {
    const pieces = this.piecesOf(cube, component)?.sort((a, b) => b[VARIABLE_COUNT] - a[VARIABLE_COUNT]);
    if (pieces === undefined) return undefined;
    const { type, context } = this;
    let factor = yield* type.toGaussian(this.algebra.assignment(this.components.assigned, this.components.free));
    const isTrivial = (piece: Int32Array): boolean => piece[VARIABLE_COUNT] <= context.scaled(TRIVIAL_VARIABLES);
    if (pieces.some(isTrivial)) {
      const trivial = this.residual({ cube, component: bundle(pieces.filter(isTrivial)) });
      const {
        satisfiable,
        value,
        factor: taken,
      } = yield* countInRounds(trivial, type, {}, context.with({ engine: 'auto' }));
      if (!satisfiable) return undefined;
      factor = yield* productOf(
        [factor, yield* type.toGaussian(value), yield* expand(taken, context.budget)],
        context.budget,
      );
    }
    const large = pieces.filter((piece) => !isTrivial(piece));
    return { factor, parts: dealOut(large, most - this.jobs.size).map((own) => this.partFor(cube, own)) };
  }

  private partFor(cube: readonly number[], component: Int32Array): Part {
    const keys = new Keys();
    keys.pushKeyOf(component, 0);
    const key = keys.view().join();
    let part = this.known.get(key);
    if (part === undefined) {
      this.known.set(key, (part = { cube, component }));
      this.jobs.add(part);
    }
    return part;
  }

  /** The components that are left under the cube, or nothing after a conflict. */
  private piecesOf(cube: readonly number[], component: Int32Array): Int32Array[] | undefined {
    const { stack } = this.components;
    if (!this.assume(cube)) return undefined;
    stack.size = 0;
    stack.append(component);
    this.components.split(0);
    return recordsIn(stack.items, component.length, stack.size);
  }

  /** Nothing is learned, so a cube propagates the same way each time. */
  private assume(cube: readonly number[]): boolean {
    const { propagator } = this;
    propagator.trail.backtrack(0);
    if (!propagator.propagateUnits()) return false;
    return cube.every((literal) => {
      if (propagator.trail.values[literal] === UNASSIGNED) propagator.trail.decide(literal);
      return propagator.propagate() === NO_CONFLICT;
    });
  }
}
