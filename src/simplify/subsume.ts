import type { Steps } from '../base/budget.js';
import type { Workspace } from './workspace.js';

/** A clause is skipped when even its rarest variable occurs more often. */
const MOST_OCCURRENCES = 1000;

/**
 * Backward subsumption and self-subsuming resolution (Eén and Biere, 2005), with each clause that is new since the
 * last call.
 */
export class Subsumption {
  /** By literal. */
  private readonly marks: Uint8Array;

  constructor(private readonly workspace: Workspace) {
    this.marks = new Uint8Array(2 * workspace.variables + 2);
  }

  *run(workLimit: number): Steps {
    const { workspace } = this;
    const { budget } = workspace.context;
    while (workspace.checkedClauses < workspace.clauseCount && budget.work < workLimit && !workspace.refuted) {
      const clause = workspace.checkedClauses++;
      if (workspace.sizes.items[clause] > 0) this.subsumeWith(clause);
      if (workspace.hasUnits) yield* workspace.propagate();
      if (budget.spend(1)) yield;
    }
  }

  private subsumeWith(clause: number): void {
    const { workspace, marks } = this;
    const { counts } = workspace;
    const literals = workspace.literals.items;
    const from = workspace.starts.items[clause];
    const to = from + workspace.sizes.items[clause];
    let rarest = 0;
    let fewest = MOST_OCCURRENCES;
    for (let k = from; k < to; k++) {
      const count = counts[literals[k]] + counts[literals[k] ^ 1];
      if (count >= fewest) continue;
      rarest = literals[k];
      fewest = count;
    }
    if (rarest === 0 || fewest === 1) return;
    for (let k = from; k < to; k++) marks[literals[k]] = 1;
    const signature = workspace.signatures.items[clause];
    for (let sign = 0; sign < 2; sign++) {
      const others = workspace.clausesWith(rarest ^ sign);
      const signatures = workspace.signatures.items;
      for (let i = 0; i < others.length; i++) {
        if ((signature & ~signatures[others[i]]) === 0 && others[i] !== clause) this.compare(others[i], to - from);
      }
    }
    for (let k = from; k < to; k++) marks[literals[k]] = 0;
  }

  /** Checks a clause against the marked one, which has `size` literals. */
  private compare(clause: number, size: number): void {
    const { workspace, marks } = this;
    const literals = workspace.literals.items;
    let shared = 0;
    let clash = 0;
    for (let k = workspace.starts.items[clause], end = k + workspace.sizes.items[clause]; k < end; k++) {
      shared += marks[literals[k]];
      if (marks[literals[k] ^ 1] !== 0) clash = literals[k];
    }
    workspace.context.budget.work += workspace.sizes.items[clause];
    if (shared === size) {
      workspace.remove(clause);
      workspace.context.statistics.subsumedClauses++;
    } else if (shared === size - 1 && clash !== 0) {
      workspace.replace(
        clause,
        workspace.literalsOf(clause).filter((literal) => literal !== clash),
      );
      workspace.context.statistics.strengthenedClauses++;
    }
  }
}
