import { IntList } from '../base/int-list.js';
import { GARBAGE, GLUE, HEADER, IRREDUNDANT, LEASE, SIZE } from './arena.js';
import type { Propagator } from './propagator.js';
import { TRUE } from './trail.js';

/** Clauses up to this glue are kept for good (Audemard and Simon, 2009). */
const CORE_GLUE = 2;
/** Clauses up to this glue are kept twice as long after each use. */
const USEFUL_GLUE = 6;
const FIRST_INTERVAL = 1000;
const INTERVAL_STEP = 20;
const DROPPED_SHARE = 0.8;

export function leaseFor(glue: number): number {
  return glue <= USEFUL_GLUE ? 2 : 1;
}

/** Forgets the learned clauses of highest glue from time to time, and compacts the arena. */
export class Reducer {
  private conflicts = 0;
  private interval: number;

  constructor(private readonly propagator: Propagator) {
    this.interval = propagator.context.scaled(FIRST_INTERVAL);
  }

  /** Call once for each conflict, after its clause is learned. Says whether clauses have moved. */
  afterConflict(): boolean {
    if (++this.conflicts < this.interval) return false;
    this.propagator.reimplication?.forget();
    this.conflicts = 0;
    this.interval += this.propagator.context.scaled(INTERVAL_STEP);
    this.markGarbage();
    this.collect();
    return true;
  }

  /** The literal that the clause implies at present, or 0. */
  private impliedBy(clause: number): number {
    const { items } = this.propagator.arena;
    const { values, reasons } = this.propagator.trail;
    for (let k = clause; k < clause + 2; k++) {
      if (values[items[k]] === TRUE && reasons[items[k] >> 1] === clause) return items[k];
    }
    return 0;
  }

  private markGarbage(): void {
    const { arena, context } = this.propagator;
    const { items } = arena;
    const candidates: number[] = [];
    for (let clause = arena.firstClause; clause < arena.size; clause = arena.next(clause)) {
      if (items[clause + GLUE] <= IRREDUNDANT || this.impliedBy(clause) !== 0) continue;
      if (!context.techniques.learning) items[clause + GLUE] = GARBAGE;
      else if (items[clause + LEASE] > 0) items[clause + LEASE]--;
      else if (items[clause + GLUE] > CORE_GLUE) candidates.push(clause);
    }
    candidates.sort((a, b) => items[b + GLUE] - items[a + GLUE] || items[b + SIZE] - items[a + SIZE]);
    for (let i = 0; i < candidates.length * DROPPED_SHARE; i++) items[candidates[i] + GLUE] = GARBAGE;
  }

  /** Watches are moved, not made anew: their blockers are part of the propagator's invariant. */
  private collect(): void {
    const { arena, watches, trail, context } = this.propagator;
    const { items } = arena;
    // While the watches are redirected, a clause's lease slot holds its new position.
    const leases = new IntList();
    let top = arena.firstClause;
    for (let clause = arena.firstClause; clause < arena.size; clause = arena.next(clause)) {
      if (items[clause + GLUE] === GARBAGE) {
        this.propagator.observer?.onForget(clause);
        continue;
      }
      leases.push(items[clause + LEASE]);
      items[clause + LEASE] = top;
      top += items[clause + SIZE] + HEADER;
    }
    const list = watches.items;
    for (let literal = 2; literal < watches.start.length; literal++) {
      let kept = watches.start[literal];
      for (let i = kept, end = watches.end[literal]; i < end; i += 2) {
        if (items[list[i + 1] + GLUE] === GARBAGE) continue;
        list[kept++] = list[i];
        list[kept++] = items[list[i + 1] + LEASE];
      }
      watches.end[literal] = kept;
    }
    for (let i = 0; i < trail.size; i++) {
      const variable = trail.literals[i] >> 1;
      if (trail.reasons[variable] >= arena.firstClause)
        trail.reasons[variable] = items[trail.reasons[variable] + LEASE];
    }
    for (let clause = arena.firstClause, next, index = 0; clause < arena.size; clause = next) {
      next = arena.next(clause);
      if (items[clause + GLUE] === GARBAGE) continue;
      const target = items[clause + LEASE];
      items[clause + LEASE] = leases.items[index++];
      if (target !== clause) items.copyWithin(target - HEADER, clause - HEADER, next - HEADER);
    }
    context.budget.work += arena.size;
    arena.size = top - HEADER;
  }
}

/** The learned clauses that are worth taking into another search, each closed by 0. */
export function usefulClauses({ arena }: Propagator): Int32Array {
  const useful = new IntList();
  for (let clause = arena.firstClause; clause < arena.size; clause = arena.next(clause)) {
    const glue = arena.items[clause + GLUE];
    if (glue <= IRREDUNDANT || glue > USEFUL_GLUE) continue;
    useful.append(arena.items, clause, clause + arena.items[clause + SIZE]);
    useful.push(0);
  }
  return useful.view();
}
