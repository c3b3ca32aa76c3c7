import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import type { IntList } from '../base/int-list.js';
import { IntLists } from '../base/int-lists.js';
import { clauseEnd } from '../formula/problem.js';
import { Arena, BINARY_CONFLICT, GARBAGE, GLUE, IRREDUNDANT, NO_CONFLICT, SEARCH, SIZE } from './arena.js';
import { columnsFor, ParityMatrix, type Equation } from './parity.js';
import { Reimplication } from './reimply.js';
import { FALSE, NO_REASON, Trail, TRUE, UNASSIGNED, UNIT_REASON } from './trail.js';

const BYTES_PER_VARIABLE = 160;
const BYTES_PER_LITERAL = 28;

/** What a propagator's parity matrix is for. */
export interface ParitySystem {
  /** They must follow from the clauses. */
  readonly equations: readonly Equation[];
  /** The variables of any equations that are added later. */
  readonly hashed?: Int32Array;
}

/** Hears of the clauses that come and go, and changes nothing. */
export interface ClauseObserver {
  /** The trail still has the conflict from which the clause follows. */
  onLearn(clause: IntList, conflict: number): void;
  /** Takes a position in the arena. */
  onForget(clause: number): void;
}

/**
 * Clauses and unit propagation, for the solver, the counter and the enumerator alike.
 *
 * A clause whose false watch has been propagated holds a true literal, and undoing that literal puts the watch back
 * in the queue. So no implication stays missed after a chronological backtrack, and watches need no repair.
 */
export class Propagator {
  readonly trail: Trail;
  readonly arena: Arena;
  /** By literal: the other literal of each binary clause that holds it. */
  readonly binaries: IntLists;
  /** By literal: a blocker and a clause, for each clause that watches it. */
  readonly watches: IntLists;
  parity: ParityMatrix | undefined = undefined;
  /** Whether the clauses are known to have no model. */
  refuted = false;
  reimplication: Reimplication | undefined = undefined;
  /** Where it is set, the short clauses that are learned are copied here, each closed by 0. */
  outbox: IntList | undefined = undefined;
  observer: ClauseObserver | undefined = undefined;
  private readonly budget: Budget;

  /** An empty propagator with room for the given clauses. */
  private constructor(
    variables: number,
    clauses: Int32Array,
    slotRoom: number,
    readonly context: Context,
  ) {
    this.budget = context.budget;
    const binaryRooms = new Int32Array(2 * variables + 2);
    const watchRooms = new Int32Array(2 * variables + 2);
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      if (to - from === 2) for (let i = from; i < to; i++) binaryRooms[clauses[i]]++;
      else for (let i = from; i < to && i < from + 3; i++) watchRooms[clauses[i]] += 2;
    }
    this.trail = new Trail(variables);
    this.arena = new Arena(2 * clauses.length, slotRoom);
    this.binaries = new IntLists(binaryRooms);
    this.watches = new IntLists(watchRooms);
    if (context.techniques.reimplication) this.useReimplication();
  }

  /** The units among the clauses are assigned, but not yet propagated. */
  static *of(variables: number, clauses: Int32Array, context: Context, system?: ParitySystem): Steps<Propagator> {
    const { equations = [], hashed } = system ?? {};
    const columns = columnsFor(equations, hashed);
    const [hasMatrix, rows] = [equations.length > 0 || hashed !== undefined, equations.length + (hashed?.length ?? 0)];
    const slotRoom = hasMatrix ? ParityMatrix.slotRoom(columns.length, rows) : 0;
    context.budget.reserve(BYTES_PER_VARIABLE * variables + BYTES_PER_LITERAL * clauses.length + 4 * slotRoom);
    const propagator = new Propagator(variables, clauses, slotRoom, context);
    if (context.budget.spend(0)) yield;
    yield* propagator.addAll(clauses, false);
    if (hasMatrix) propagator.parity = new ParityMatrix(propagator.trail, propagator.arena, columns, rows, context);
    yield* context.budget.each(equations, 0, (equation) => propagator.parity?.add(equation));
    return propagator;
  }

  /** From here on. Propagating the whole trail again finds the spare reasons. */
  useReimplication(): Reimplication {
    if (this.reimplication === undefined) this.trail.propagated = 0;
    return (this.trail.policy = this.reimplication ??= new Reimplication(this));
  }

  /** Only before the first propagation. */
  *addAll(clauses: Int32Array, redundant: boolean): Steps {
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      if (to - from > 1) this.attach(clauses, from, to, redundant ? to - from : IRREDUNDANT);
      else if (to === from) this.refuted = true;
      else this.addUnit(clauses[from]);
      if (this.budget.spend(4 * (to - from) + 1)) yield;
    }
  }

  /** The literal must be unassigned or fixed at level 0. */
  addUnit(literal: number): void {
    if (this.trail.values[literal] === UNASSIGNED) this.trail.assign(literal, 0, NO_REASON);
    else if (this.trail.values[literal] === FALSE) this.refuted = true;
  }

  /** Stores and watches a clause of two or more literals, and returns it as a reason for the first of them. */
  attach(literals: ArrayLike<number>, from: number, to: number, glue: number): number {
    if (to - from === 2) {
      this.binaries.push(literals[from], literals[from + 1]);
      this.binaries.push(literals[from + 1], literals[from]);
      return -literals[from + 1];
    }
    const clause = this.arena.add(literals, from, to, glue);
    this.watch(clause);
    return clause;
  }

  /** Takes out what `attach` returned for a clause that began with `first`. It must not be a reason. */
  detach(first: number, clause: number): void {
    if (clause < 0) {
      this.binaries.remove(first, -clause);
      this.binaries.remove(-clause, first);
      return;
    }
    const { items } = this.arena;
    this.watches.remove(items[clause], clause, 2);
    this.watches.remove(items[clause + 1], clause, 2);
    items[clause + GLUE] = GARBAGE;
  }

  watch(clause: number): void {
    const { items } = this.arena;
    this.watches.pushPair(items[clause], items[clause + 1], clause);
    this.watches.pushPair(items[clause + 1], items[clause], clause);
  }

  /** The calculus's rule Unit, to a fixed point. Returns a clause whose literals are all false, or NO_CONFLICT. */
  propagate(): number {
    const { parity, trail } = this;
    for (;;) {
      const conflict = this.propagateClauses();
      if (conflict !== NO_CONFLICT || parity === undefined) return conflict;
      const parityConflict = parity.propagate();
      if (parityConflict !== NO_CONFLICT || trail.propagated === trail.size) return parityConflict;
    }
  }

  private propagateClauses(): number {
    const { trail, binaries, watches, reimplication } = this;
    const { values, levels, literals } = trail;
    const arena = this.arena.items;
    const others = binaries.items;
    let conflict = reimplication === undefined ? NO_CONFLICT : reimplication.reimply();
    if (conflict !== NO_CONFLICT) return conflict;
    let work = 0;
    while (conflict === NO_CONFLICT && trail.propagated < trail.size) {
      const falsified = literals[trail.propagated++] ^ 1;
      const level = levels[falsified >> 1];
      if (reimplication !== undefined && level < trail.level) {
        conflict = reimplication.visit(falsified);
        continue;
      }

      const binaryEnd = binaries.end[falsified];
      let i = binaries.start[falsified];
      work += 4 + ((binaryEnd - i) >> 1);
      for (; i < binaryEnd; i++) {
        const other = others[i];
        const value = values[other];
        if (value === TRUE) continue;
        if (value === UNASSIGNED) trail.assign(other, level, -falsified);
        else {
          conflict = this.binaryConflict(falsified, other);
          break;
        }
      }
      if (conflict !== NO_CONFLICT) break;

      let list = watches.items;
      const end = watches.end[falsified];
      let kept = (i = watches.start[falsified]);
      work += (end - i) >> 1;
      while (i < end) {
        const blocker = (list[kept++] = list[i++]);
        const clause = (list[kept++] = list[i++]);
        if (values[blocker] === TRUE) continue;
        work += 3;
        const other = arena[clause] ^ arena[clause + 1] ^ falsified;
        const value = values[other];
        if (value === TRUE) {
          list[kept - 2] = other;
          continue;
        }
        const last = clause + arena[clause + SIZE];
        const middle = clause + arena[clause + SEARCH];
        let k = middle;
        while (k < last && values[arena[k]] === FALSE) k++;
        if (k === last) {
          for (k = clause + 2; k < middle && values[arena[k]] === FALSE;) k++;
          if (k === middle) k = last;
        }
        if (k !== last) {
          const replacement = arena[k];
          arena[clause + SEARCH] = k - clause;
          if (values[replacement] === TRUE) {
            list[kept - 2] = replacement;
            continue;
          }
          arena[clause] = other;
          arena[clause + 1] = replacement;
          arena[k] = falsified;
          kept -= 2;
          watches.pushPair(replacement, other, clause);
          list = watches.items;
        } else if (value === UNASSIGNED) {
          trail.assign(other, level === trail.level ? level : this.levelWithout(clause, other), clause);
        } else {
          conflict = clause;
          while (i < end) list[kept++] = list[i++];
        }
      }
      watches.end[falsified] = kept;
    }
    // The literal in hand is not done with.
    if (conflict !== NO_CONFLICT) trail.propagated--;
    this.budget.work += work;
    return conflict;
  }

  binaryConflict(a: number, b: number): number {
    this.arena.items[BINARY_CONFLICT] = a;
    this.arena.items[BINARY_CONFLICT + 1] = b;
    return BINARY_CONFLICT;
  }

  /** The level at which an earlier reason of the literal implies it now, or -1 if it does not. */
  levelAsReason(reason: number, literal: number): number {
    const { values, levels } = this.trail;
    if (reason < 0) return values[-reason] === FALSE || reason === UNIT_REASON ? levels[-reason >> 1] : -1;
    const { items } = this.arena;
    if (items[reason] !== literal && items[reason + 1] !== literal) return -1;
    for (let k = reason; k < reason + items[reason + SIZE]; k++)
      if (items[k] !== literal && values[items[k]] !== FALSE) return -1;
    return this.levelWithout(reason, literal);
  }

  /** Propagates at level 0, and says whether the clauses may still have a model. */
  propagateUnits(): boolean {
    if (!this.refuted && this.propagate() !== NO_CONFLICT) this.refuted = true;
    return !this.refuted;
  }

  /** Undoes the level of a conflict, and learns nothing from it. */
  retreatFrom(conflict: number): void {
    const level = this.levelWithout(conflict, 0);
    if (level === 0) this.refuted = true;
    else this.trail.backtrack(level - 1);
  }

  /** The highest level among the literals of a clause, leaving one out (0 for none). */
  levelWithout(clause: number, except: number): number {
    const { items } = this.arena;
    const { levels } = this.trail;
    let highest = 0;
    for (let k = clause, end = clause + items[clause + SIZE]; k < end; k++) {
      if (items[k] !== except && levels[items[k] >> 1] > highest) highest = levels[items[k] >> 1];
    }
    return highest;
  }
}
