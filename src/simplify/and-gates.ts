import type { Workspace } from './workspace.js';

/** Recognises o = a ∧ b ∧ … among clauses: a binary clause ¬o ∨ a for each input, and one clause o ∨ ¬a ∨ ¬b ∨ …. */
export class AndGates {
  private output = 0;
  /** Counts the outputs so far, so that nothing has to be cleared between two. */
  private stamp = 0;
  /** By literal: the stamp of the last output that implied it, and the clause by which it did. */
  private readonly stamps: Int32Array;
  private readonly binaries: Int32Array;

  constructor(private readonly workspace: Workspace) {
    this.stamps = new Int32Array(2 * workspace.variables + 2);
    this.binaries = new Int32Array(2 * workspace.variables + 2);
  }

  /** Turns to an output literal. `clauses[from..to)` have its negation. Gives the number of literals that it implies by them. */
  begin(output: number, clauses: Int32Array, from: number, to: number): number {
    const { literals, starts, sizes } = this.workspace;
    let implied = 0;
    this.output = output;
    this.stamp++;
    for (let i = from; i < to; i++) {
      if (sizes.items[clauses[i]] !== 2) continue;
      const start = starts.items[clauses[i]];
      const input = literals.items[start] ^ literals.items[start + 1] ^ output ^ 1;
      this.stamps[input] = this.stamp;
      this.binaries[input] = clauses[i];
      implied++;
    }
    return implied;
  }

  /** Of a clause that has the output: how many of its first literals fit a gate. It completes one if they all do. */
  fittingLiterals(clause: number): number {
    const { output, stamps, stamp, workspace } = this;
    const literals = workspace.literals.items;
    const start = workspace.starts.items[clause];
    const end = start + workspace.sizes.items[clause];
    let k = start;
    while (k < end && (literals[k] === output || stamps[literals[k] ^ 1] === stamp)) k++;
    return k - start;
  }

  /** The clause by which the output implies this input. */
  binaryOf(input: number): number {
    return this.binaries[input];
  }
}
