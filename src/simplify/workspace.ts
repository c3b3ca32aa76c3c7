import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { IntLists } from '../base/int-lists.js';
import { clauseEnd, isTarget, originalLiteral, type Problem, type Removal, type Targets } from '../formula/problem.js';
import { asReal, isReal, type Gaussian } from '../numbers/gaussian.js';
import { Factors } from '../numbers/powers.js';
import { FALSE, TRUE, UNASSIGNED } from '../sat/trail.js';

const BYTES_PER_VARIABLE = 100;
const BYTES_PER_LITERAL = 28;

/**
 * A problem that is being rewritten. Every rewrite keeps the set of assignments to the remaining branchable variables
 * that extend to a model, and so keeps both the count and every definition.
 */
export class Workspace {
  readonly variables: number;
  readonly roles: Uint8Array;
  readonly weights: Gaussian[] | undefined;
  readonly origin: Int32Array;
  readonly targets: Targets | undefined;
  readonly removals: Removal[] = [];
  /** What the count must be multiplied by, beyond the weights of the fixed and the free variables. */
  readonly factors: Factors;
  /** By literal. */
  readonly values: Int8Array;
  /** By variable: eliminated, or merged into another. */
  readonly gone: Uint8Array;
  /** By variable: whether its clauses changed since elimination last looked at it. */
  readonly touched: Uint8Array;
  /** By literal: the number of clauses that hold it. */
  readonly counts: Int32Array;
  /** Clause `c` is `sizes[c]` literals from `literals[starts[c]]`. It never changes; when removed, its size is 0. */
  readonly literals: IntList;
  readonly starts = new IntList();
  readonly sizes = new IntList();
  /** By clause: one bit for each of its variables, modulo 32. */
  readonly signatures = new IntList();
  /** As in `Problem`. They may hold variables that are gone. */
  readonly redundant = new IntList();
  /** The clauses before this one have been checked for subsumption. */
  checkedClauses = 0;
  refuted = false;
  /** By literal. Removed clauses stay until the list is next read. */
  private readonly occurrences: IntLists;
  private readonly units = new IntList();
  /** By clause, during `propagate`: how many of its literals have been found false. */
  private readonly losses = new IntList();
  private readonly shortened = new IntList();
  private readonly marks: Uint8Array;

  private constructor(
    problem: Problem,
    readonly context: Context,
    /** Whether the models themselves must stay: then no shown variable is hidden, merged or eliminated. */
    readonly keepModels: boolean,
  ) {
    const { variables, clauses } = problem;
    this.variables = variables;
    this.factors = new Factors(context.budget);
    this.roles = problem.roles.slice();
    this.weights = problem.weights?.slice();
    [this.origin, this.targets] = [problem.origin, problem.targets];
    this.values = new Int8Array(2 * variables + 2);
    this.gone = new Uint8Array(variables + 1);
    this.touched = new Uint8Array(variables + 1).fill(1);
    this.counts = new Int32Array(2 * variables + 2);
    this.marks = new Uint8Array(2 * variables + 2);
    this.literals = new IntList(clauses.length + 16);
    this.redundant.append(problem.redundant);
    const rooms = new Int32Array(2 * variables + 2);
    for (let i = 0; i < clauses.length; i++) rooms[clauses[i]]++;
    rooms[0] = 0;
    this.occurrences = new IntLists(rooms);
  }

  static *of(problem: Problem, context: Context, keepModels: boolean): Steps<Workspace> {
    const { clauses } = problem;
    context.budget.reserve(BYTES_PER_VARIABLE * problem.variables + BYTES_PER_LITERAL * clauses.length);
    const workspace = new Workspace(problem, context, keepModels);
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      workspace.add(clauses, from, to);
      if (context.budget.spend(0)) yield;
    }
    yield* workspace.propagate();
    return workspace;
  }

  /** The number of clauses, removed ones included. */
  get clauseCount(): number {
    return this.sizes.size;
  }

  occurs(variable: number): boolean {
    return this.counts[2 * variable] + this.counts[2 * variable + 1] > 0;
  }

  /** And real ones, since the factors are. */
  hasEqualWeights(variable: number): boolean {
    const { weights } = this;
    return (
      weights === undefined || (isReal(weights[2 * variable]) && weights[2 * variable] === weights[2 * variable + 1])
    );
  }

  /** Whether a shown variable may go once others define it. */
  mayHide(variable: number): boolean {
    return !this.keepModels && this.hasEqualWeights(variable) && !isTarget(this, variable);
  }

  /** Takes a variable out. If it is a target, it will be restored from the literal, which must then be of a target too. */
  removeFor(variable: number, literal: number): void {
    const { origin } = this;
    this.gone[variable] = 1;
    if (isTarget(this, variable))
      this.removals.push({ variable: origin[variable], equals: originalLiteral(literal, origin) });
  }

  /** Moves the common weight of a variable's two literals into the factors. */
  dropWeights(variable: number): void {
    if (this.weights === undefined) return;
    this.factors.include(asReal(this.weights[2 * variable]));
    this.weights[2 * variable] = this.weights[2 * variable + 1] = 1n;
  }

  literalsOf(clause: number): Int32Array {
    const start = this.starts.items[clause];
    return this.literals.items.subarray(start, start + this.sizes.items[clause]);
  }

  /** Valid until the same literal is asked for again. Clauses that are removed in the meantime stay in it. */
  clausesWith(literal: number): Int32Array {
    const { items, start, end } = this.occurrences;
    if (end[literal] - start[literal] > this.counts[literal]) {
      const sizes = this.sizes.items;
      let kept = start[literal];
      for (let i = kept; i < end[literal]; i++) if (sizes[items[i]] > 0) items[kept++] = items[i];
      end[literal] = kept;
    }
    this.context.budget.work += 8 + this.counts[literal];
    return this.occurrences.view(literal);
  }

  /** Adds `source[from..to)` less its false and repeated literals, unless it is true anyway. */
  add(source: ArrayLike<number>, from = 0, to = source.length): void {
    const { values, marks, literals } = this;
    const items = literals.reserve(to - from);
    const start = literals.size;
    let end = start;
    let satisfied = false;
    for (let i = from; i < to; i++) {
      const literal = source[i];
      if (values[literal] === TRUE || marks[literal ^ 1] !== 0) satisfied = true;
      else if (values[literal] === UNASSIGNED && marks[literal] === 0) marks[(items[end++] = literal)] = 1;
    }
    for (let i = start; i < end; i++) marks[items[i]] = 0;
    this.context.budget.work += 10 + 5 * (to - from);
    if (satisfied) return;
    if (end === start) this.refuted = true;
    else if (end === start + 1) this.fix(items[start]);
    else this.store(start, end);
  }

  remove(clause: number): void {
    const { items } = this.literals;
    for (let k = this.starts.items[clause], end = k + this.sizes.items[clause]; k < end; k++) {
      this.counts[items[k]]--;
      this.touched[items[k] >> 1] = 1;
    }
    this.sizes.items[clause] = 0;
  }

  replace(clause: number, literals: ArrayLike<number>): void {
    this.remove(clause);
    this.add(literals);
  }

  /** Takes effect on the clauses at the next `propagate`. */
  fix(literal: number): void {
    if (this.values[literal] === FALSE) this.refuted = true;
    if (this.values[literal] !== UNASSIGNED) return;
    this.values[literal] = TRUE;
    this.values[literal ^ 1] = FALSE;
    this.units.push(literal);
  }

  get hasUnits(): boolean {
    return this.units.size > 0;
  }

  /** Rids the clauses of all fixed variables. A clause is written anew only once, however many literals it loses. */
  *propagate(): Steps {
    const { units, losses, sizes, shortened } = this;
    const { budget } = this.context;
    while (units.size > 0 && !this.refuted) {
      const literal = units.pop();
      for (const clause of this.clausesWith(literal)) {
        this.remove(clause);
        if (budget.spend(4)) yield;
      }
      for (const clause of this.clausesWith(literal ^ 1)) {
        if (++losses.items[clause] === sizes.items[clause] - 1) this.replace(clause, this.literalsOf(clause));
        else if (losses.items[clause] === 1) shortened.push(clause);
        if (budget.spend(1)) yield;
      }
    }
    for (let i = 0; i < shortened.size && !this.refuted; i++) {
      if (sizes.items[shortened.items[i]] > 0) this.replace(shortened.items[i], this.literalsOf(shortened.items[i]));
      if (budget.spend(0)) yield;
    }
    shortened.size = 0;
  }

  /** The clauses, each closed by 0. */
  pack(): Int32Array {
    const [starts, sizes] = [this.starts.items, this.sizes.items];
    let length = 0;
    for (let clause = 0; clause < this.clauseCount; clause++) if (sizes[clause] > 0) length += sizes[clause] + 1;
    this.context.budget.reserve(4 * length);
    const packed = new IntList(length);
    for (let clause = 0; clause < this.clauseCount; clause++) {
      if (sizes[clause] === 0) continue;
      packed.append(this.literals.items, starts[clause], starts[clause] + sizes[clause]);
      packed.push(0);
    }
    this.context.budget.work += packed.size;
    return packed.view();
  }

  private store(start: number, end: number): void {
    const { items } = this.literals;
    const clause = this.clauseCount;
    let signature = 0;
    for (let i = start; i < end; i++) {
      this.occurrences.push(items[i], clause);
      this.counts[items[i]]++;
      this.touched[items[i] >> 1] = 1;
      signature |= 1 << (items[i] >> 1);
    }
    this.literals.size = end;
    this.starts.push(start);
    this.sizes.push(end - start);
    this.losses.push(0);
    this.signatures.push(signature);
  }
}
