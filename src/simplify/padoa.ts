import type { Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { clauseEnd, DEFINED, HIDDEN, SHOWN } from '../formula/problem.js';
import { SATISFIABLE, UNSATISFIABLE, type Verdict } from '../sat/cdcl.js';
import { Solver } from '../sat/solver.js';
import { findPinned } from '../sat/flippable.js';
import type { Workspace } from './workspace.js';

const QUERY_CONFLICTS = 300;

/**
 * Padoa's method: some variables define another just when no two models agree on them and differ on it. The solver
 * holds two copies of the formula, and a selector for each candidate that makes its copies equal.
 */
class TwoModels {
  private constructor(
    private readonly workspace: Workspace,
    readonly solver: Solver,
    /** By variable: its positive literal in the second copy. For a candidate, the selector is the next variable. */
    private readonly twins: Int32Array,
  ) {}

  /** The variables that are not candidates and have at least the role `shared` are the same in both copies. */
  static *of(workspace: Workspace, clauses: Int32Array, candidates: number[], shared: number): Steps<TwoModels> {
    const twins = new Int32Array(workspace.variables + 1);
    const doubled = new IntList();
    let variables = workspace.variables;
    doubled.append(clauses);
    for (const variable of candidates) {
      const twin = (twins[variable] = 2 * ++variables);
      const unselected = 2 * ++variables + 1;
      doubled.append([2 * variable, twin + 1, unselected, 0, 2 * variable + 1, twin, unselected, 0]);
    }
    for (let v = 1; v < twins.length; v++) {
      if (twins[v] === 0) twins[v] = workspace.roles[v] >= shared || !workspace.occurs(v) ? 2 * v : 2 * ++variables;
    }
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      const start = doubled.size;
      for (let k = from; k <= to; k++) doubled.push(twins[clauses[k] >> 1] + (clauses[k] & 1));
      let k = from;
      while (k < to && doubled.items[start + k - from] === clauses[k]) k++;
      if (k === to) doubled.size = start;
      if (workspace.context.budget.spend(3 * (to - from))) yield;
    }
    return new TwoModels(workspace, yield* Solver.of(variables, doubled.view(), workspace.context), twins);
  }

  selector(variable: number): number {
    return this.twins[variable] + 2;
  }

  differs(variable: number): boolean {
    return this.solver.values[2 * variable] !== this.solver.values[this.twins[variable]];
  }

  /** Looks for two models that differ on the variable. The caller retracts the two assumptions. */
  *separate(variable: number, workLimit: number): Steps<Verdict> {
    const { workspace, solver } = this;
    // A definition is mostly local, so the neighbours are decided first.
    for (let literal = 2 * variable; literal <= 2 * variable + 1; literal++) {
      for (const clause of workspace.clausesWith(literal)) {
        const start = workspace.starts.items[clause];
        const end = start + workspace.sizes.items[clause];
        for (let k = start; k < end; k++) solver.cdcl.bump(workspace.literals.items[k] >> 1);
        workspace.context.budget.work += 6 * (end - start);
      }
    }
    solver.assume(2 * variable);
    solver.assume(this.twins[variable] + 1);
    return yield* solver.solve(workspace.context.scaled(QUERY_CONFLICTS), workLimit);
  }
}

function variablesWhere(workspace: Workspace, test: (variable: number) => boolean): number[] {
  const found: number[] = [];
  for (let v = 1; v <= workspace.variables; v++) if (workspace.occurs(v) && test(v)) found.push(v);
  return found;
}

/** Lets the search decide the hidden variables that the shown ones define. */
export function* defineHidden(workspace: Workspace, workLimit: number): Steps {
  const { roles, context } = workspace;
  let candidates = variablesWhere(workspace, (variable) => roles[variable] === HIDDEN).reverse();
  if (candidates.length === 0) return;
  const models = yield* TwoModels.of(workspace, workspace.pack(), candidates, DEFINED);
  for (let v = candidates.pop(); v !== undefined && context.budget.work < workLimit; v = candidates.pop()) {
    const verdict = yield* models.separate(v, workLimit);
    if (verdict === SATISFIABLE) candidates = candidates.filter((other) => !models.differs(other));
    models.solver.retract(0);
    if (verdict !== UNSATISFIABLE) continue;
    models.solver.addUnit(models.selector(v));
    roles[v] = DEFINED;
    context.statistics.padoaDefinitions++;
  }
}

/** Hides the shown variables that the other shown ones define: one at a time, since in x ↔ y each defines the other. */
export function* hideDefined(workspace: Workspace, workLimit: number): Steps {
  const { roles, counts, context } = workspace;
  const pairs = (variable: number): number => counts[2 * variable] * counts[2 * variable + 1];
  const candidates = variablesWhere(workspace, (v) => roles[v] === SHOWN && workspace.mayHide(v) && pairs(v) > 0);
  if (candidates.length === 0) return;
  // The last is asked first: it is the cheapest to eliminate, and all before it are still assumed equal.
  candidates.sort((a, b) => pairs(b) - pairs(a) || a - b);
  const clauses = workspace.pack();
  const models = yield* TwoModels.of(workspace, clauses, candidates, SHOWN);
  const { solver } = models;
  const pinned = new Uint8Array(roles.length);
  const flippable = new Uint8Array(roles.length);
  for (const variable of candidates) solver.assume(models.selector(variable));
  for (let v = candidates.pop(); v !== undefined && context.budget.work < workLimit; v = candidates.pop()) {
    solver.retract(candidates.length);
    const verdict = flippable[v] === 0 ? yield* models.separate(v, workLimit) : undefined;
    if (verdict === SATISFIABLE) {
      findPinned(clauses, solver.values, pinned);
      for (const other of candidates) flippable[other] |= pinned[other] ^ 1;
      context.budget.work += clauses.length;
    }
    solver.retract(candidates.length);
    if (verdict !== UNSATISFIABLE) solver.addUnit(models.selector(v));
    else {
      workspace.dropWeights(v);
      roles[v] = DEFINED;
      context.statistics.padoaDefinitions++;
    }
  }
}
