import { IntList } from '../base/int-list.js';
import { GLUE, IRREDUNDANT, LEASE, SIZE } from './arena.js';
import type { Propagator } from './propagator.js';
import { leaseFor } from './reduce.js';
import { NO_REASON } from './trail.js';

const UNSEEN = 0;
/** In the clause, or implied by literals that are. */
const COVERED = 1;
const UNCOVERED = 2;

/** Longer clauses are not worth sending to other threads. */
const LONGEST_SHARED = 8;

export interface ConflictListener {
  /** Gets the variables that took part in a conflict. */
  onConflict(involved: IntList): void;
}

/** Conflict analysis on a trail whose levels may be out of order. */
export class Analyzer {
  /** The learned clause: the literal that it asserts, then one of the highest level among the rest. */
  readonly clause = new IntList();
  /** The variables that took part in the conflict. */
  readonly involved = new IntList();
  /** The level at which the clause asserts its first literal. */
  jumpLevel = 0;
  glue = 0;
  /** The conflict had one literal on its top level: it is itself the missed implication, and nothing is new. */
  missed = false;
  private readonly marks: Uint8Array;
  private readonly marked = new IntList();
  private readonly stack = new IntList();
  /** By level: whether the clause has a literal there. */
  private readonly spanned = new IntList();

  constructor(
    private readonly propagator: Propagator,
    private readonly listener?: ConflictListener,
  ) {
    this.marks = new Uint8Array(propagator.trail.variables + 1);
  }

  /**
   * Resolves the conflict, whose highest level is `level` (above 0), until one literal of that level is left: the first
   * UIP, or else `decision`. Returns false, with no clause, if a literal without a reason stands in the way of that.
   */
  analyze(conflict: number, level: number, decision = 0): boolean {
    const { marks, clause, involved } = this;
    const { trail, context } = this.propagator;
    const { literals, levels, reasons } = trail;
    clause.size = involved.size = 0;
    clause.push(0);
    let open = this.resolve(conflict, level);
    // No watch would find the implication of a parity conflict again, so that is always learned.
    this.missed = open === 1 && decision === 0 && !this.propagator.arena.isSlot(conflict);
    for (let i = trail.size - 1; clause.items[0] === 0; i--) {
      const variable = literals[i] >> 1;
      if (marks[variable] === UNSEEN || levels[variable] !== level) continue;
      const reason = reasons[variable];
      if (decision === 0 ? --open === 0 : literals[i] === decision) clause.items[0] = literals[i] ^ 1;
      else if (reason === NO_REASON) break;
      else open += reason < 0 ? this.visit(-reason, level) : this.resolve(reason, level);
    }
    if (clause.items[0] !== 0) this.minimize(level);
    for (let i = 0; i < involved.size; i++) marks[involved.items[i]] = UNSEEN;
    this.listener?.onConflict(involved);
    if (clause.items[0] !== 0 && !this.missed) this.propagator.observer?.onLearn(clause, conflict);
    context.budget.work += 12 * involved.size;
    context.statistics.conflicts++;
    if (level < trail.level) context.statistics.lowerConflicts++;
    return clause.items[0] !== 0;
  }

  /** Call after backtracking below the conflict level: stores the clause and asserts its literal at its own level. */
  learn(): void {
    if (this.missed) return;
    const { propagator } = this;
    const { items, size } = this.clause;
    let reason = NO_REASON;
    if (size > 1 && propagator.context.techniques.learning) reason = propagator.attach(items, 0, size, this.glue);
    else if (size > 1) reason = propagator.arena.add(items, 0, size, this.glue);
    if (size <= LONGEST_SHARED) propagator.outbox?.append([...items.subarray(0, size), 0]);
    if (this.jumpLevel < propagator.trail.level) propagator.context.statistics.outOfOrderLiterals++;
    propagator.trail.assign(items[0], this.jumpLevel, reason);
  }

  /** Returns how many new literals of the conflict level the clause brought. */
  private resolve(reason: number, level: number): number {
    const arena = this.propagator.arena.items;
    if (arena[reason + GLUE] > IRREDUNDANT) arena[reason + LEASE] = leaseFor(arena[reason + GLUE]);
    let added = 0;
    for (let k = reason, end = reason + arena[reason + SIZE]; k < end; k++) added += this.visit(arena[k], level);
    return added;
  }

  private visit(literal: number, level: number): number {
    const variable = literal >> 1;
    const own = this.propagator.trail.levels[variable];
    if (this.marks[variable] !== UNSEEN || own === 0) return 0;
    this.marks[variable] = COVERED;
    this.involved.push(variable);
    if (own === level) return 1;
    this.clause.push(literal);
    return 0;
  }

  /** Drops the literals that the others imply (Sörensson and Biere, 2009), and finds the glue and the jump level. */
  private minimize(level: number): void {
    const { marks, marked, clause } = this;
    const { levels } = this.propagator.trail;
    const { items } = clause;
    const spanned = this.spanned.reserve(level + 1);
    for (let i = 1; i < clause.size; i++) spanned[levels[items[i] >> 1]] = 1;
    let kept = 1;
    for (let i = 1; i < clause.size; i++) {
      const literal = items[i];
      if (this.isImplied(literal >> 1)) continue;
      items[i] = items[kept];
      items[kept++] = literal;
    }
    this.glue = 1;
    this.jumpLevel = 0;
    for (let i = 1; i < clause.size; i++) {
      const literal = items[i];
      const own = levels[literal >> 1];
      if (i < kept) this.glue += spanned[own];
      spanned[own] = 0;
      if (i >= kept || own <= this.jumpLevel) continue;
      this.jumpLevel = own;
      items[i] = items[1];
      items[1] = literal;
    }
    clause.size = kept;
    this.propagator.context.budget.work += 8 * marked.size;
    while (marked.size > 0) marks[marked.pop()] = UNSEEN;
  }

  /** A depth-first walk through the reasons. The stack holds a variable and the next position in its reason. */
  private isImplied(root: number): boolean {
    const { marks, marked, stack } = this;
    const { levels, reasons } = this.propagator.trail;
    const arena = this.propagator.arena.items;
    const spanned = this.spanned.items;
    if (reasons[root] === NO_REASON) return false;
    let variable = root;
    let position = 0;
    for (;;) {
      const reason = reasons[variable];
      if (position === (reason < 0 ? 1 : arena[reason + SIZE])) {
        if (stack.size === 0) return true;
        marks[variable] = COVERED;
        marked.push(variable);
        position = stack.pop();
        variable = stack.pop();
        continue;
      }
      const next = (reason < 0 ? -reason : arena[reason + position]) >> 1;
      position++;
      if (next === variable || marks[next] === COVERED || levels[next] === 0) continue;
      if (marks[next] === UNCOVERED || reasons[next] === NO_REASON || spanned[levels[next]] === 0) break;
      stack.push(variable);
      stack.push(position);
      variable = next;
      position = 0;
    }
    for (; stack.size > 0; stack.size--, variable = stack.pop()) {
      marks[variable] = UNCOVERED;
      marked.push(variable);
    }
    return false;
  }
}
