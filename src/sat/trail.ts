import { IntList } from '../base/int-list.js';

export const TRUE = 1;
export const FALSE = -1;
export const UNASSIGNED = 0;

/** The reason of a decision, of a flipped decision and of a unit. */
export const NO_REASON = 0;
/** That of a unit which may have to be reimplied: as if a binary clause with variable 0, whose level is 0. */
export const UNIT_REASON = -1;

export interface BacktrackPolicy {
  /** Returns how many of the literals that stay need not be propagated again. */
  beforeBacktrack(level: number): number;
}

/**
 * The assignment, in the order in which it was made. An implied literal has the level of its reason, so levels may
 * stand out of order, and a literal may outlive the level in which it was found (Möhle and Biere, 2019).
 */
export class Trail {
  /** By literal. */
  readonly values: Int8Array;
  /** By variable. */
  readonly levels: Int32Array;
  /** By variable: a clause in the arena, the negative of a binary clause's other literal, or NO_REASON. */
  readonly reasons: Int32Array;
  /** By variable: the sign bit of its last value. */
  readonly phases: Uint8Array;
  readonly literals: Int32Array;
  size = 0;
  /** The literals before this position have been propagated. */
  propagated = 0;
  /** No literal before this position has been undone or moved since a parity matrix last set it. */
  unchanged = 0;
  level = 0;
  policy: BacktrackPolicy | undefined = undefined;
  /** By level less one: the size of the trail when that level was opened. */
  private readonly starts = new IntList();

  constructor(readonly variables: number) {
    this.values = new Int8Array(2 * variables + 2);
    this.levels = new Int32Array(variables + 1);
    this.reasons = new Int32Array(variables + 1);
    this.phases = new Uint8Array(variables + 1).fill(1);
    this.literals = new Int32Array(variables + 1);
  }

  assign(literal: number, level: number, reason: number): void {
    this.values[literal] = TRUE;
    this.values[literal ^ 1] = FALSE;
    this.levels[literal >> 1] = level;
    this.reasons[literal >> 1] = reason;
    this.literals[this.size++] = literal;
  }

  /** Opens a level, with no decision yet. All literals must have been propagated. */
  openLevel(): void {
    this.starts.push(this.size);
    this.level++;
  }

  decide(literal: number): void {
    this.openLevel();
    this.assign(literal, this.level, NO_REASON);
  }

  /** No literal of this level or a higher one stands before this position. */
  startOf(level: number): number {
    return level === 0 ? 0 : this.starts.items[level - 1];
  }

  /** The last level on which the literal is not false. */
  openUntil(literal: number): number {
    return this.values[literal] === FALSE ? this.levels[literal >> 1] - 1 : this.level;
  }

  /** In place: the literals that are not false come first, and then the others from the highest level down. */
  inWatchOrder(clause: number[]): number[] {
    return clause.sort((a, b) => this.openUntil(b) - this.openUntil(a));
  }

  /**
   * Makes the decision of this level the latest. `follows` must hold for it and for just those literals that depend on it.
   * From there on, any literal may have been propagated under any level, so all those levels now start there.
   */
  lift(level: number, follows: (literal: number) => boolean): void {
    const { levels, literals } = this;
    const start = this.startOf(level);
    const lifted = literals.subarray(start, this.size).filter(follows);
    const others = literals.subarray(start, this.size).filter((literal) => !follows(literal));
    for (const literal of others) if (levels[literal >> 1] > level) levels[literal >> 1]--;
    for (const literal of lifted) levels[literal >> 1] = this.level;
    literals.set(others, start);
    literals.set(lifted, start + others.length);
    this.starts.items.fill(start, level - 1, this.level);
    this.propagated = Math.min(this.propagated, start);
    this.unchanged = Math.min(this.unchanged, start);
  }

  /** Undoes the levels above `level`. By default survivors are propagated again, since they may imply what was just undone. */
  backtrack(level: number): void {
    if (level >= this.level) return;
    const { values, levels, literals, phases, size } = this;
    const start = this.starts.items[level];
    this.propagated = this.policy?.beforeBacktrack(level) ?? Math.min(this.propagated, start);
    if (start < this.unchanged) this.unchanged = start;
    let kept = start;
    for (let i = start; i < size; i++) {
      const literal = literals[i];
      if (levels[literal >> 1] <= level) literals[kept++] = literal;
      else {
        values[literal] = values[literal ^ 1] = UNASSIGNED;
        phases[literal >> 1] = literal & 1;
      }
    }
    this.size = kept;
    this.level = this.starts.size = level;
  }
}
