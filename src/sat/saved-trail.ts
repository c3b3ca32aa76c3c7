import { IntList } from '../base/int-list.js';
import type { Propagator } from './propagator.js';
import { FALSE, NO_REASON, TRUE } from './trail.js';

/**
 * Trail saving (Hickey and Bacchus, 2020): the levels that a backjump undoes are kept, and once a saved decision is true
 * again its implications are copied rather than searched for. With the corrections of Banković and Šćepanović (2022),
 * replayed entries are dropped only at the next decision, and a conflict before that drops the older entries.
 */
export class SavedTrail {
  /** Pairs of a literal and its reason. The next to be replayed is the last pair before `cursor`. */
  private readonly entries = new IntList();
  private cursor = 0;
  private decidedSinceSaving = false;

  constructor(private readonly propagator: Propagator) {}

  /** Call before a backjump to `level`. The conflict level itself is not saved, as it would only fail again. */
  save(level: number, conflictLevel: number): void {
    const { entries } = this;
    const { trail } = this.propagator;
    if (!this.decidedSinceSaving || entries.size > 2 * trail.variables) entries.size = 0;
    for (let i = trail.startOf(conflictLevel) - 1; i >= trail.startOf(level + 1); i--) {
      entries.push(trail.literals[i]);
      entries.push(trail.reasons[trail.literals[i] >> 1]);
    }
    this.cursor = entries.size;
    this.decidedSinceSaving = false;
  }

  onDecision(): void {
    this.entries.size = this.cursor;
    this.decidedSinceSaving = true;
  }

  /** Before clauses move or go. */
  forget(): void {
    this.entries.size = this.cursor = 0;
  }

  /** Levels may be out of order here, which the papers' proofs do not cover; so each reason is checked as it is used. */
  replay(): void {
    const { propagator } = this;
    const { trail } = propagator;
    const { items } = this.entries;
    for (; this.cursor > 0; this.cursor -= 2) {
      const literal = items[this.cursor - 2];
      const reason = items[this.cursor - 1];
      if (trail.values[literal] === TRUE) continue;
      if (trail.values[literal] === FALSE || reason === NO_REASON) return;
      const level = propagator.levelAsReason(reason, literal);
      if (level < 0) return;
      trail.assign(literal, level, reason);
      propagator.context.statistics.replayedLiterals++;
    }
  }
}
