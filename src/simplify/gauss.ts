import { MEGABYTE, type Steps } from '../base/budget.js';
import { UnionFind } from '../base/union-find.js';
import { parityClauses, SHOWN } from '../formula/problem.js';
import { denseWork, eliminateDensely, eliminateSparsely, type Row } from './linear-system.js';
import { Pivoting } from './pivoting.js';
import type { Workspace } from './workspace.js';
import { recoverXors, type Xor } from './xors.js';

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
class Gauss {
  /** By column. */
  private readonly variables: number[] = [];

  constructor(
    private readonly workspace: Workspace,
    /** By variable: how many of its clauses belong to XORs. */
    private readonly linearClauses: Int32Array,
  ) {}

  *run(xors: readonly Xor[], allowance: number): Steps {
    const { workspace, variables } = this;
    const { budget } = workspace.context;
    const rows = yield* this.rowsOf(xors);
    const { counts, targets, keepModels } = workspace;
    const roles = Uint8Array.from(variables, (variable) => workspace.roles[variable]);
    const isLinear = (variable: number): boolean =>
      this.linearClauses[variable] === counts[2 * variable] + counts[2 * variable + 1];
    const pivoting = new Pivoting({
      roles,
      isLinear: (column) => isLinear(variables[column]),
      mayHide: (column) => workspace.mayHide(variables[column]),
    });
    // In a system that nothing else constrains or weighs, each variable is fixed or else true in half of the models.
    const isEven =
      targets?.areMaximized === false &&
      !keepModels &&
      variables.every((variable) => isLinear(variable) && workspace.hasEqualWeights(variable));
    yield* eliminateSparsely(rows, variables.length, pivoting, budget);
    const left = new Set<number>();
    yield* budget.each(rows, 100, ({ columns }) => columns.forEach((column) => left.add(column)));
    const staying = [...left].filter((column) => pivoting.mustStay(column)).length;
    const most =
      staying === 0 || isEven
        ? Infinity
        : staying < NEARLY_LINEAR * variables.length
          ? NEARLY_LINEAR_WORK * allowance
          : allowance;
    const bytes = (rows.size * left.size) / 8;
    if (denseWork(rows.size, left.size) > most || bytes > Math.max(MEGABYTE, budget.room() / 2)) return;
    let kept = yield* eliminateDensely(rows, [...left], pivoting, budget);
    if (isEven) kept = yield* this.withoutEvenPivots(kept);
    // Rows that are only a little fewer would tie more variables together than the XORs as given.
    const clauses = kept.reduce((sum, { columns }) => sum + 2 ** (columns.size - 1), 0);
    if (!isEven && 2 * clauses > xors.reduce((sum, xor) => sum + xor.clauses.length, 0))
      return yield* this.addConsequences(kept);
    variables.forEach((variable, column) => (workspace.roles[variable] = roles[column]));
    yield* this.replace(xors, kept, pivoting.dropped);
  }

  private *rowsOf(xors: readonly Xor[]): Steps<Set<Row>> {
    const { variables, workspace } = this;
    const columns = new Map<number, number>();
    const columnOf = (variable: number): number => {
      if (!columns.has(variable)) columns.set(variable, variables.push(variable) - 1);
      return columns.get(variable) ?? 0;
    };
    const rows = new Set<Row>();
    yield* workspace.context.budget.each(xors, 200, (xor) =>
      rows.add({ columns: new Set(xor.variables.map(columnOf)), parity: xor.parity }),
    );
    return rows;
  }

  /** Only targets are left in these rows. A pivot has the marginal of the next in its row, which is then free. */
  private *withoutEvenPivots(kept: readonly Row[]): Steps<Row[]> {
    const { workspace, variables } = this;
    const [units, { budget, statistics }] = [new Array<Row>(), workspace.context];
    yield* budget.each(kept, 20, (row) => {
      const [pivot, next] = row.columns;
      if (next === undefined) return void units.push(row);
      workspace.dropWeights(variables[pivot]);
      workspace.removeFor(variables[pivot], 2 * variables[next]);
      statistics.gaussEliminations++;
    });
    return units;
  }

  private *replace(xors: readonly Xor[], kept: readonly Row[], dropped: readonly number[]): Steps {
    const { workspace, variables } = this;
    const { budget, statistics } = workspace.context;
    yield* budget.each(xors, 50, ({ clauses }) => clauses.forEach((clause) => workspace.remove(clause)));
    yield* budget.each(dropped, 10, (column) => {
      workspace.dropWeights(variables[column]);
      workspace.gone[variables[column]] = 1;
    });
    yield* budget.each(kept, 10, ({ columns, parity }) => this.addXor([...columns], parity));
    statistics.gaussEliminations += dropped.length;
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
