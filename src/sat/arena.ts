import { IntList } from '../base/int-list.js';

// A clause is a position in one array. Its literals start there, and its header stands just before.
export const SIZE = -1;
/** Where the last search for a new watch stopped, relative to the clause (Gent, 2013). */
export const SEARCH = -2;
/** IRREDUNDANT, GARBAGE or, for a learned clause, the number of levels that it spanned. */
export const GLUE = -3;
/** The number of reductions that a learned clause survives without being used again. */
export const LEASE = -4;
export const HEADER = 4;

export const IRREDUNDANT = 0;
export const GARBAGE = -1;

/** No clause stands at position 0. */
export const NO_CONFLICT = 0;
/** Binary clauses live in their own lists, so one that is in conflict is copied here. */
export const BINARY_CONFLICT = HEADER;
/** The slots of a parity matrix begin here. They stand before the first clause, and so never move. */
export const SLOTS = BINARY_CONFLICT + 2 + HEADER;

/** The clauses of three and more literals. The first two literals of each are its watches. */
export class Arena extends IntList {
  readonly firstClause: number;

  constructor(capacity: number, slotRoom: number) {
    super(capacity + SLOTS + slotRoom);
    this.add([0, 0], 0, 2, IRREDUNDANT);
    this.size += slotRoom;
    this.firstClause = SLOTS + slotRoom;
  }

  add(literals: ArrayLike<number>, from: number, to: number, glue: number): number {
    const items = this.reserve(HEADER + to - from);
    const clause = this.size + HEADER;
    items[clause + SIZE] = to - from;
    items[clause + SEARCH] = 2;
    items[clause + GLUE] = glue;
    items[clause + LEASE] = 1;
    for (let i = from; i < to; i++) items[clause + i - from] = literals[i];
    this.size = clause + to - from;
    return clause;
  }

  isSlot(clause: number): boolean {
    return clause >= SLOTS && clause < this.firstClause;
  }

  /** The clause that follows; past the last one, a position beyond `size`. */
  next(clause: number): number {
    return clause + this.items[clause + SIZE] + HEADER;
  }
}
