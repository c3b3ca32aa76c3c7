import type { Meters } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import type { IntLists } from '../base/int-lists.js';
import { NO_CONFLICT, SIZE, type Arena } from './arena.js';
import { FALSE, NO_REASON, TRUE, UNASSIGNED, type BacktrackPolicy, type Trail } from './trail.js';

/** What reimplication needs of the propagator that it is part of. */
interface Clauses {
  readonly trail: Trail;
  readonly arena: Arena;
  readonly binaries: IntLists;
  readonly watches: IntLists;
  readonly context: Meters;
  levelAsReason(reason: number, literal: number): number;
  binaryConflict(a: number, b: number): number;
}

/**
 * Lazy reimplication (Coutelier, Fleury and Kovács, 2024), in place of propagating the survivors of a backtrack again.
 *
 * A clause whose only true literal stands above all its false ones is noted as that literal's spare reason. A clause
 * whose false watch has been propagated then holds a literal that is true, or has a spare reason, no higher than that
 * watch. Undone literals are reimplied by the next propagation, not by the backtrack: a flip or a learned literal may
 * come in between, and a clash with it is then an ordinary conflict.
 */
export class Reimplication implements BacktrackPolicy {
  /** By variable: its lowest spare reason, and that reason's level. */
  private readonly spares: Int32Array;
  private readonly spareLevels: Int32Array;
  /** Pairs of an undone literal and its spare reason. */
  private readonly pending = new IntList();

  constructor(private readonly propagator: Clauses) {
    this.spares = new Int32Array(propagator.trail.variables + 1);
    this.spareLevels = new Int32Array(propagator.trail.variables + 1);
  }

  beforeBacktrack(level: number): number {
    const { trail } = this.propagator;
    const start = trail.startOf(level + 1);
    let propagated = Math.min(start, trail.propagated);
    for (let i = start; i < trail.size; i++) {
      const variable = trail.literals[i] >> 1;
      if (trail.levels[variable] <= level) propagated += i < trail.propagated ? 1 : 0;
      else if (this.spares[variable] !== NO_REASON) {
        if (this.spareLevels[variable] <= level) this.pending.append([trail.literals[i], this.spares[variable]]);
        this.spares[variable] = NO_REASON;
      }
    }
    return propagated;
  }

  /** Before clauses move or go. Propagating the whole trail again finds the spare reasons anew. */
  forget(): void {
    this.spares.fill(NO_REASON);
    this.pending.size = this.propagator.trail.propagated = 0;
  }

  /** A new clause, which the next propagation looks at as if it were the spare reason of an undone literal. */
  offer(literal: number, reason: number): void {
    this.pending.append([literal, reason]);
  }

  /** An entry that leads to a conflict stays, since the backtrack may leave its reason standing. */
  reimply(): number {
    const { pending, propagator } = this;
    for (; pending.size > 0; pending.size -= 2) {
      const literal = pending.items[pending.size - 2];
      const reason = pending.items[pending.size - 1];
      const level = propagator.levelAsReason(reason, literal);
      if (level < 0) continue;
      if (!this.imply(literal, level, reason)) return reason < 0 ? propagator.binaryConflict(literal, -reason) : reason;
      propagator.context.statistics.reimpliedLiterals++;
    }
    return NO_CONFLICT;
  }

  /** Propagates a literal below the current level; no other can reveal a missed implication. */
  visit(falsified: number): number {
    const { propagator } = this;
    const { trail, binaries, watches } = propagator;
    const level = trail.levels[falsified >> 1];
    for (let i = binaries.start[falsified]; i < binaries.end[falsified]; i++) {
      if (!this.imply(binaries.items[i], level, -falsified))
        return propagator.binaryConflict(falsified, binaries.items[i]);
    }
    propagator.context.budget.work += 4 + binaries.size(falsified) + 2 * watches.size(falsified);
    for (let i = watches.start[falsified]; i < watches.end[falsified];) {
      const clause = watches.items[i + 1];
      const arena = propagator.arena.items;
      const other = arena[clause] ^ arena[clause + 1] ^ falsified;
      if (this.holdsBy(watches.items[i], level) || this.holdsBy(other, level)) {
        i += 2;
        continue;
      }
      arena[clause] = other;
      arena[clause + 1] = falsified;
      const best = this.bestWatch(clause);
      const watch = arena[best];
      if (trail.values[watch] === FALSE && !this.imply(other, trail.levels[watch >> 1], clause)) return clause;
      if (watch === falsified) i += 2;
      else {
        arena[clause + 1] = watch;
        arena[best] = falsified;
        watches.end[falsified] -= 2;
        watches.items.copyWithin(i, watches.end[falsified], watches.end[falsified] + 2);
        watches.pushPair(watch, other, clause);
      }
    }
    return NO_CONFLICT;
  }

  /** The position of a literal, after the first, that is not false; or else of the highest one. */
  private bestWatch(clause: number): number {
    const arena = this.propagator.arena.items;
    const { values, levels } = this.propagator.trail;
    let best = clause + 1;
    for (let k = clause + 2; k < clause + arena[clause + SIZE]; k++) {
      if (values[arena[k]] !== FALSE) return k;
      if (levels[arena[k] >> 1] > levels[arena[best] >> 1]) best = k;
    }
    return best;
  }

  /** Whether the literal is true, and stays so for as long as this level stands. */
  private holdsBy(literal: number, level: number): boolean {
    const { values, levels } = this.propagator.trail;
    const variable = literal >> 1;
    return (
      values[literal] === TRUE &&
      (levels[variable] <= level || (this.spares[variable] !== NO_REASON && this.spareLevels[variable] <= level))
    );
  }

  /** Says whether the literal can be true. */
  private imply(literal: number, level: number, reason: number): boolean {
    const { trail } = this.propagator;
    if (trail.values[literal] === UNASSIGNED) trail.assign(literal, level, reason);
    else if (trail.values[literal] === TRUE && !this.holdsBy(literal, level)) {
      this.spares[literal >> 1] = reason;
      this.spareLevels[literal >> 1] = level;
    }
    return trail.values[literal] === TRUE;
  }
}
