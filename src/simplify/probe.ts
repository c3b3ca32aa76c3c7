import type { Steps } from '../base/budget.js';
import { scramble } from '../base/random.js';
import { NO_CONFLICT } from '../sat/arena.js';
import { Propagator } from '../sat/propagator.js';
import { FALSE, TRUE, UNASSIGNED } from '../sat/trail.js';
import { equate } from './equivalences.js';
import type { Workspace } from './workspace.js';

/**
 * Propagates each literal on its own. One that leads to a conflict is false, what both values of a variable imply is
 * true, and literals that imply each other are equivalent.
 */
export function* probe(workspace: Workspace, workLimit: number): Steps {
  const { variables, context } = workspace;
  const prober = new Prober(workspace, yield* Propagator.of(variables, workspace.pack(), context));
  for (let variable = 1; variable <= variables && context.budget.work < workLimit; variable++) {
    if (workspace.occurs(variable)) prober.probe(variable);
    if (context.budget.spend(4)) yield;
  }
  copyUnits(prober.propagator, workspace);
}

/** Hands over what the propagator knows at level 0. It may have more variables than the workspace. */
export function copyUnits({ trail, refuted }: Propagator, workspace: Workspace): void {
  if (refuted) workspace.refuted = true;
  for (let i = 0; i < trail.size; i++) {
    const variable = trail.literals[i] >> 1;
    if (trail.levels[variable] === 0 && variable <= workspace.variables) workspace.fix(trail.literals[i]);
  }
}

class Prober {
  /** By literal: the last variable whose true value implied it. */
  private readonly impliedBy: Int32Array;
  /** Literals that imply each other have the same consequences, and so the same sum of hashes over them. */
  private readonly byConsequences = new Map<number, number>();

  constructor(
    private readonly workspace: Workspace,
    readonly propagator: Propagator,
  ) {
    this.impliedBy = new Int32Array(2 * workspace.variables + 2);
  }

  probe(variable: number): void {
    const { propagator, impliedBy } = this;
    const { trail } = propagator;
    const units: number[] = [];
    for (let literal = 2 * variable; literal <= 2 * variable + 1; literal++) {
      if (!propagator.propagateUnits() || trail.values[literal] !== UNASSIGNED) return;
      const start = trail.size;
      trail.decide(literal);
      if (propagator.propagate() !== NO_CONFLICT) {
        trail.backtrack(0);
        units.push(literal ^ 1);
        break;
      }
      let hash = scramble(literal);
      for (let i = start + 1; i < trail.size; i++) {
        const implied = trail.literals[i];
        hash = (hash + scramble(implied)) | 0;
        if ((literal & 1) === 0) impliedBy[implied] = variable;
        else if (impliedBy[implied] === variable) units.push(implied);
        else if (impliedBy[implied ^ 1] === variable) equate(this.workspace, literal, implied);
      }
      const twin = this.byConsequences.get(hash);
      const impliesTwin = twin !== undefined && trail.values[twin] === TRUE;
      if (twin === undefined && trail.size > start + 1) this.byConsequences.set(hash, literal);
      trail.backtrack(0);
      if (impliesTwin && this.implies(twin, literal)) equate(this.workspace, literal, twin);
    }
    for (const unit of units) propagator.addUnit(unit);
    propagator.context.statistics.failedLiterals += units.length;
    propagator.propagateUnits();
  }

  private implies(premise: number, literal: number): boolean {
    const { trail } = this.propagator;
    if (trail.values[premise] !== UNASSIGNED) return trail.values[premise] === FALSE;
    trail.decide(premise);
    const implied = this.propagator.propagate() !== NO_CONFLICT || trail.values[literal] === TRUE;
    trail.backtrack(0);
    return implied;
  }
}
