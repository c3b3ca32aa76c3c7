import type { Steps } from '../base/budget.js';
import type { Workspace } from './workspace.js';

/** A clause is skipped when even its rarest variable occurs more often. */
const MOST_OCCURRENCES = 1000;
/** Where a literal occurs more often, its binary clauses are checked all at once. */
const MANY_OCCURRENCES = 20;

/**
 * Backward subsumption and self-subsuming resolution (Eén and Biere, 2005), with each clause that is new since the
 * last call.
 */
export class Subsumption {
  /** By literal. */
  private readonly marks: Uint8Array;
  /** By literal: its binary clauses before this one have been checked. */
  private readonly checkedPairs: Int32Array;

  constructor(private readonly workspace: Workspace) {
    this.marks = new Uint8Array(2 * workspace.variables + 2);
    this.checkedPairs = new Int32Array(this.marks.length);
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
    const { workspace, marks, checkedPairs } = this;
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
    if (to - from === 2) {
      if (clause < Math.max(checkedPairs[literals[from]], checkedPairs[literals[from + 1]])) return;
      if (fewest > workspace.context.scaled(MANY_OCCURRENCES)) return this.subsumeWithPairsOf(rarest);
    }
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

  /** With each binary clause of a literal, in one pass through the clauses of its variable. */
  private subsumeWithPairsOf(literal: number): void {
    const { workspace, marks } = this;
    const { sizes, context } = workspace;
    this.checkedPairs[literal] = workspace.clauseCount;
    const [own, opposite] = [workspace.clausesWith(literal).slice(), workspace.clausesWith(literal ^ 1).slice()];
    const partners: number[] = [];
    const longer: number[] = [];
    for (const clause of own) {
      const start = workspace.starts.items[clause];
      const partner = workspace.literals.items[start] ^ workspace.literals.items[start + 1] ^ literal;
      // A second clause on the same two variables is checked against the first, as a longer one is.
      if (sizes.items[clause] > 2 || marks[partner] + marks[partner ^ 1] > 0) longer.push(clause);
      else {
        marks[partner] = 1;
        partners.push(partner);
      }
    }
    for (const clause of longer) {
      const literals = workspace.literalsOf(clause);
      context.budget.work += 10 + 2 * literals.length;
      if (literals.some((other) => marks[other] !== 0)) this.drop(clause);
      else if (literals.some((other) => marks[other ^ 1] !== 0))
        this.strengthen(clause, (other) => marks[other ^ 1] === 0);
    }
    for (const clause of opposite) {
      const literals = workspace.literalsOf(clause);
      context.budget.work += 10 + literals.length;
      if (literals.some((other) => marks[other] !== 0)) this.strengthen(clause, (other) => other !== (literal ^ 1));
    }
    for (const partner of partners) marks[partner] = 0;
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
    if (shared === size) this.drop(clause);
    else if (shared === size - 1 && clash !== 0) this.strengthen(clause, (literal) => literal !== clash);
  }

  private drop(clause: number): void {
    this.workspace.remove(clause);
    this.workspace.context.statistics.subsumedClauses++;
  }

  private strengthen(clause: number, stays: (literal: number) => boolean): void {
    const { workspace } = this;
    workspace.replace(clause, workspace.literalsOf(clause).filter(stays));
    workspace.context.statistics.strengthenedClauses++;
  }
}
