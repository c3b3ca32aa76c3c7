// The stages in which variables become pivots. A variable is linear if all its clauses belong to XORs.
import { MEGABYTE, type Steps } from '../base/budget.js';
import { UnionFind } from '../base/union-find.js';
import { DEFINED, HIDDEN, parityClauses, SHOWN } from '../formula/problem.js';
import { denseWork, eliminateDensely, eliminateSparsely, type Pivoting, type Row } from './linear-system.js';
import type { Workspace } from './workspace.js';
import { recoverXors, type Xor } from './xors.js';

const LINEAR_NOT_SHOWN = 0;
const OTHER_HIDDEN = 1;
const LINEAR_SHOWN = 2;
const OTHER = 3;

/** A system of which at most this share of the variables must stay may take so many times the allowance. */
const NEARLY_LINEAR = 0.25;
const NEARLY_LINEAR_WORK = 30;

/**
 * Gaussian elimination on each connected system of XORs. A linear variable goes together with the row that it is the
 * pivot of, so a purely linear component leaves only its free variables, whose number is that of all less the rank.
 * Where the XORs stay, the units and equivalences that follow from them are added.
 */
export function* eliminateXors(workspace: Workspace, workLimit: number): Steps {
  const { budget, statistics } = workspace.context;
  const allowance = workLimit - budget.work;
  const xors = yield* recoverXors(workspace);
  if (xors.length < 2) return;
  statistics.xors += xors.length;
  const sets = new UnionFind(workspace.variables + 1);
  const linearClauses = new Int32Array(workspace.variables + 1);
  yield* budget.each(xors, 20, ({ variables, clauses }) => {
    for (const variable of variables) {
      sets.attach(sets.find(variable), sets.find(variables[0]));
      linearClauses[variable] += clauses.length;
    }
  });
  const systems = new Map<number, Xor[]>();
  yield* budget.each(xors, 20, (xor) => {
    const root = sets.find(xor.variables[0]);
    if (systems.get(root)?.push(xor) === undefined) systems.set(root, [xor]);
  });
  for (const system of systems.values()) {
    if (system.length > 1) yield* new Gauss(workspace, linearClauses).run(system, allowance);
  }
}

/** One system. Nothing is changed until it is known to pay. */
class Gauss implements Pivoting {
  /** By column. */
  private readonly variables: number[] = [];
  private readonly roles: number[] = [];
  private readonly dropped: number[] = [];
  private hidden = 0;
  private defined = 0;

  constructor(
    private readonly workspace: Workspace,
    /** By variable: how many of its clauses belong to XORs. */
    private readonly linearClauses: Int32Array,
  ) {}

  *run(xors: readonly Xor[], allowance: number): Steps {
    const { workspace, variables } = this;
    const { budget } = workspace.context;
    const rows = yield* this.rowsOf(xors);
    yield* eliminateSparsely(rows, variables.length, this, budget);
    const left = new Set<number>();
    yield* budget.each(rows, 100, ({ columns }) => columns.forEach((column) => left.add(column)));
    const staying = [...left].filter((column) => this.stageOf(column) % 2 === 1).length;
    const most =
      staying === 0
        ? Infinity
        : staying < NEARLY_LINEAR * variables.length
          ? NEARLY_LINEAR_WORK * allowance
          : allowance;
    const bytes = (rows.size * left.size) / 8;
    if (denseWork(rows.size, left.size) > most || bytes > Math.max(MEGABYTE, budget.room() / 2)) return;
    const kept = yield* eliminateDensely(rows, [...left], this, budget);
    // Rows that are only a little fewer would tie more variables together than the XORs as given.
    const clauses = kept.reduce((sum, { columns }) => sum + 2 ** (columns.size - 1), 0);
    if (2 * clauses <= xors.reduce((sum, xor) => sum + xor.clauses.length, 0)) yield* this.replace(xors, kept);
    else yield* this.addConsequences(kept);
  }

  stageOf(column: number): number {
    const { workspace } = this;
    const variable = this.variables[column];
    const role = this.roles[column];
    if (this.linearClauses[variable] !== workspace.counts[2 * variable] + workspace.counts[2 * variable + 1]) {
      return role === HIDDEN ? OTHER_HIDDEN : OTHER;
    }
    if (role !== SHOWN) return LINEAR_NOT_SHOWN;
    return !workspace.keepModels && workspace.hasEqualWeights(variable) ? LINEAR_SHOWN : OTHER;
  }

  /** One that is not shown is projected out. A shown one must be defined by the row, so none of that may be hidden. */
  mayDrop(column: number, row: Iterable<number>): boolean {
    const stage = this.stageOf(column);
    if (stage !== LINEAR_SHOWN) return stage === LINEAR_NOT_SHOWN;
    if (this.hidden > 0) for (const other of row) if (this.roles[other] === HIDDEN) return false;
    return true;
  }

  onDrop(column: number, row: Iterable<number>): void {
    this.dropped.push(column);
    // The others may themselves have been defined through a shown one, so now they have to count.
    if (this.roles[column] === SHOWN && this.defined > 0) for (const other of row) this.roles[other] = SHOWN;
  }

  private *rowsOf(xors: readonly Xor[]): Steps<Set<Row>> {
    const { variables, roles, workspace } = this;
    const columns = new Map<number, number>();
    const columnOf = (variable: number): number => {
      if (!columns.has(variable)) {
        columns.set(variable, variables.push(variable) - 1);
        roles.push(workspace.roles[variable]);
        if (workspace.roles[variable] === HIDDEN) this.hidden++;
        if (workspace.roles[variable] === DEFINED) this.defined++;
      }
      return columns.get(variable) ?? 0;
    };
    const rows = new Set<Row>();
    yield* workspace.context.budget.each(xors, 200, (xor) =>
      rows.add({ columns: new Set(xor.variables.map(columnOf)), parity: xor.parity }),
    );
    return rows;
  }

  private *replace(xors: readonly Xor[], kept: readonly Row[]): Steps {
    const { workspace, variables } = this;
    const { budget, statistics } = workspace.context;
    yield* budget.each(xors, 50, ({ clauses }) => clauses.forEach((clause) => workspace.remove(clause)));
    variables.forEach((variable, column) => (workspace.roles[variable] = this.roles[column]));
    yield* budget.each(this.dropped, 10, (column) => {
      workspace.dropWeights(variables[column]);
      workspace.gone[variables[column]] = 1;
    });
    yield* budget.each(kept, 10, ({ columns, parity }) => this.addXor([...columns], parity));
    statistics.gaussEliminations += this.dropped.length;
  }

  /** Units and equivalences. Two rows that differ only in their pivots, which come first, make those equivalent. */
  private *addConsequences(kept: readonly Row[]): Steps {
    const { context, keepModels, roles } = this.workspace;
    // Merging the outputs of gates would tie a circuit together, and keep them from being resolved away.
    const mayMerge = (...pair: number[]): boolean =>
      context.techniques.equivalences && !keepModels && pair.every((column) => roles[this.variables[column]] === SHOWN);
    const byRest = new Map<string, [pivot: number, parity: number]>();
    for (const { columns, parity } of kept) {
      const [pivot, ...rest] = columns;
      const twin = byRest.get(rest.join());
      if (columns.size < 2 || (columns.size === 2 && mayMerge(...columns))) this.addXor([...columns], parity);
      else if (twin === undefined) byRest.set(rest.join(), [pivot, parity]);
      else if (mayMerge(pivot, twin[0])) this.addXor([pivot, twin[0]], parity ^ twin[1]);
      if (context.budget.spend(20 * columns.size)) yield;
    }
  }

  private addXor(columns: readonly number[], parity: number): void {
    for (const clause of parityClauses(
      columns.map((column) => 2 * this.variables[column]),
      parity,
    ))
      this.workspace.add(clause);
  }
}
