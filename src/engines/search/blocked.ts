import type { Steps } from '../../base/budget.js';
import type { Meters } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import { IntLists } from '../../base/int-lists.js';
import { HIDDEN } from '../../formula/problem.js';
import { TRUE, UNASSIGNED } from '../../sat/trail.js';
import type { ClauseIndex } from './clause-index.js';

/** No clause is blocked on a literal whose negation occurs more often, which keeps the time near-linear too. */
const MOST_PARTNERS = 2000;

// A triple is a clause, one of its hidden literals, and the partners: the clauses that hold the negated literal and
// give a resolvent that is no tautology. Partners are not stored, but found again in the occurrence list.
const CLAUSE = 0;
const LITERAL = 1;
/** Where the watched partner stands in the occurrence list. */
const POSITION = 2;
/** The next triple that watches the same clause, or 0. */
const NEXT = 3;

/**
 * Dynamic blocked clause elimination (Lagniez, Marquis and Biere, 2024), on variables that are never decided.
 *
 * Each triple watches one partner. If that is inactive, then the triple's clause went inactive or its literal was
 * assigned no later; so backtracking needs no repair. Blocked clauses leave the components, but still propagate.
 */
export class BlockedClauses {
  /** The inactive clauses, in the order in which they became so. */
  private readonly log = new IntList();
  /** Those before this position in the log have handed on their watchers. */
  private handled = 0;
  private readonly triples = new IntList();
  /** By clause: the first triple that watches it. */
  private readonly watchers: Int32Array;
  /** By literal: the listed clauses that hold it and some hidden variable. */
  private readonly occurrences: IntLists;
  /** By literal: the clause, plus one, that held it when last marked. */
  private readonly marks: Int32Array;

  private constructor(
    private readonly index: ClauseIndex,
    private readonly values: Int8Array,
    private readonly inactive: Uint8Array,
    private readonly context: Meters,
  ) {
    this.watchers = new Int32Array(index.count);
    this.occurrences = new IntLists(new Int32Array(values.length));
    this.marks = new Int32Array(values.length);
    this.triples.append([0, 0, 0, 0]);
  }

  /** Keeps `inactive` up to date, by listed clause. Clauses that are blocked from the outset stay so. */
  static *of(
    index: ClauseIndex,
    roles: Uint8Array,
    values: Int8Array,
    inactive: Uint8Array,
    context: Meters,
  ): Steps<BlockedClauses> {
    const { count, starts, literals } = index;
    context.budget.reserve(48 * starts[count]);
    const blocked = new BlockedClauses(index, values, inactive, context);
    for (let clause = 0; clause < count; clause++) {
      let hidden = false;
      for (let k = starts[clause]; k < starts[clause + 1]; k++) hidden ||= roles[literals[k] >> 1] === HIDDEN;
      if (hidden)
        for (let k = starts[clause]; k < starts[clause + 1]; k++) blocked.occurrences.push(literals[k], clause);
      if (context.budget.spend(10)) yield;
    }
    for (let clause = 0; clause < count; clause++) {
      for (let k = starts[clause]; k < starts[clause + 1]; k++) {
        if (roles[literals[k] >> 1] === HIDDEN) blocked.addTriple(clause, literals[k]);
      }
      if (context.budget.spend(10)) yield;
    }
    blocked.cascade();
    blocked.handled = blocked.log.size = 0;
    return blocked;
  }

  /** A point to come back to with `undo`. */
  get mark(): number {
    return this.log.size;
  }

  undo(mark: number): void {
    const { log, inactive } = this;
    for (let i = mark; i < log.size; i++) inactive[log.items[i]] = 0;
    this.handled = log.size = mark;
  }

  /** Deactivates the clauses that the assigned ones among `variables[from..to)` satisfy, and all that this blocks. */
  update(variables: Int32Array, from: number, to: number): void {
    const { values, inactive } = this;
    const { items, start, end } = this.occurrences;
    let work = to - from;
    for (let i = from; i < to; i++) {
      const value = values[2 * variables[i]];
      if (value === UNASSIGNED) continue;
      const literal = 2 * variables[i] + (value === TRUE ? 0 : 1);
      for (let k = start[literal]; k < end[literal]; k++) if (inactive[items[k]] === 0) this.deactivate(items[k]);
      work += end[literal] - start[literal];
    }
    this.context.budget.work += work;
    this.cascade();
  }

  private addTriple(clause: number, literal: number): void {
    if (this.inactive[clause] !== 0 || this.occurrences.size(literal ^ 1) > MOST_PARTNERS) return;
    if (this.values[literal] !== UNASSIGNED) return;
    const triple = this.triples.size;
    this.triples.append([clause, literal, 0, 0]);
    if (!this.rewatch(triple)) this.block(clause);
  }

  private deactivate(clause: number): void {
    this.inactive[clause] = 1;
    this.log.push(clause);
  }

  private block(clause: number): void {
    this.deactivate(clause);
    this.context.statistics.blockedClauses++;
  }

  private cascade(): void {
    const { log, watchers, values, inactive } = this;
    const triples = this.triples.items;
    let work = 0;
    while (this.handled < log.size) {
      const gone = log.items[this.handled++];
      let staying = 0;
      for (let triple = watchers[gone], next; triple !== 0; triple = next) {
        next = triples[triple + NEXT];
        work += 3;
        const clause = triples[triple + CLAUSE];
        if (inactive[clause] === 0 && values[triples[triple + LITERAL]] === UNASSIGNED) {
          if (this.rewatch(triple)) continue;
          this.block(clause);
        }
        triples[triple + NEXT] = staying;
        staying = triple;
      }
      watchers[gone] = staying;
    }
    this.context.budget.work += work;
  }

  /** Moves the triple to an active partner, if there is one. */
  private rewatch(triple: number): boolean {
    const { marks, inactive, watchers } = this;
    const { starts, literals } = this.index;
    const triples = this.triples.items;
    const clause = triples[triple + CLAUSE];
    const negated = triples[triple + LITERAL] ^ 1;
    const { items } = this.occurrences;
    const first = this.occurrences.start[negated];
    const size = this.occurrences.size(negated);
    let marked = false;
    for (let step = 0, at = triples[triple + POSITION]; step < size; step++) {
      if (++at >= size) at = 0;
      const partner = items[first + at];
      if (inactive[partner] !== 0) continue;
      if (!marked) for (let k = starts[clause]; k < starts[clause + 1]; k++) marks[literals[k]] = clause + 1;
      marked = true;
      const end = starts[partner + 1];
      let k = starts[partner];
      while (k < end && (marks[literals[k] ^ 1] !== clause + 1 || literals[k] === negated)) k++;
      if (k < end) continue;
      triples[triple + POSITION] = at;
      triples[triple + NEXT] = watchers[partner];
      watchers[partner] = triple;
      this.context.budget.work += 8 + 2 * step;
      return true;
    }
    this.context.budget.work += 2 * size;
    return false;
  }
}
