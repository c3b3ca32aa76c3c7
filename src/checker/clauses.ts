import { grown, IntList } from '../base/int-list.js';
import { fromDimacs } from '../formula/problem.js';
import { Flaw } from './line.js';

export const INPUT = 0;
/** It defines a node, or follows from such clauses alone. So it holds of the graph, whatever the formula says. */
export const STRUCTURAL = 1;
export const DERIVED = 2;
const DELETED = 3;

// A clause is this header, then its literals.
const ID = 0;
const KIND = 1;
const SIZE = 2;
const BODY = 3;
const PAGE_BITS = 12;
const IN_PAGE = 2 ** PAGE_BITS - 1;

/** The clauses of a proof by their numbers, and the one rule by which a new clause follows from them. */
export class Clauses {
  private readonly store = new IntList();
  /** By number, in pages since numbers may be skipped: the clause's position plus one, or 0. */
  private readonly pages: (Int32Array | undefined)[] = [];
  private lastId = 0;
  private deletedWords = 0;
  /** By literal, at 2v for v and 2v + 1 for its negation: equal to `checks` while it is false. */
  private falseIn: Int32Array = new Int32Array(0);
  private checks = 0;

  add(id: number, kind: number, literals: ArrayLike<number>): void {
    if (id <= this.lastId) throw new Flaw(`the clause number ${id} is not above the last one, ${this.lastId}`);
    if (id >= 2 ** 31) throw new Flaw('a clause number has more than 32 bits');
    this.place((this.lastId = id), this.store.size);
    this.store.append([id, kind, literals.length]);
    this.store.append(literals);
  }

  delete(id: number): void {
    const [at, { items }] = [this.find(id), this.store];
    if (items[at + KIND] !== DERIVED) throw new Flaw(`clause ${id} was not added by "a", so it cannot be deleted`);
    items[at + KIND] = DELETED;
    this.place(id, -1);
    if ((this.deletedWords += BODY + items[at + SIZE]) > this.store.size / 2) this.compact();
  }

  /**
   * Reverse unit propagation. With the clause false, each hint has one literal left, which is then true, until a hint has none.
   * A clause with a literal and its negation needs no hint. `variables` is the largest one that any clause has.
   */
  checkImplied(clause: readonly number[], hints: readonly number[], isStructural: boolean, variables: number): void {
    if (this.falseIn.length < 2 * variables + 2) this.falseIn = grown(this.falseIn, 2 * variables + 2);
    const [{ falseIn }, { items }, now] = [this, this.store, ++this.checks];
    for (const literal of clause) falseIn[fromDimacs(literal)] = now;
    if (clause.some((literal) => falseIn[fromDimacs(-literal)] === now)) return;
    for (const hint of hints) {
      const at = this.find(hint);
      if (isStructural && items[at + KIND] !== STRUCTURAL)
        throw new Flaw(`the hint ${hint} does not follow from the graph alone`);
      let left = 0;
      for (let i = at + BODY, end = i + items[at + SIZE]; i < end; i++) {
        if (falseIn[fromDimacs(items[i])] === now || items[i] === left) continue;
        if (left !== 0) throw new Flaw(`the hint ${hint} has two literals that are not false, ${left} and ${items[i]}`);
        left = items[i];
      }
      if (left === 0) return;
      if (falseIn[fromDimacs(-left)] === now) throw new Flaw(`the hint ${hint} is already satisfied`);
      falseIn[fromDimacs(-left)] = now;
    }
    throw new Flaw('the hints lead to no conflict');
  }

  /** Whether there is a clause of this literal alone, or for 0 an empty one. */
  hasUnit(literal: number): boolean {
    const { items, size } = this.store;
    for (let at = 0; at < size; at += BODY + items[at + SIZE]) {
      const isIt = literal === 0 ? items[at + SIZE] === 0 : items[at + SIZE] === 1 && items[at + BODY] === literal;
      if (isIt && items[at + KIND] !== DELETED) return true;
    }
    return false;
  }

  private find(id: number): number {
    const position = this.pages[id >> PAGE_BITS]?.[id & IN_PAGE] ?? 0;
    if (position === 0) throw new Flaw(`there is no clause ${id}`);
    return position - 1;
  }

  private place(id: number, position: number): void {
    (this.pages[id >> PAGE_BITS] ??= new Int32Array(IN_PAGE + 1))[id & IN_PAGE] = position + 1;
  }

  private compact(): void {
    const { items, size } = this.store;
    this.store.size = this.deletedWords = 0;
    for (let at = 0, next; at < size; at = next) {
      next = at + BODY + items[at + SIZE];
      if (items[at + KIND] === DELETED) continue;
      this.place(items[at + ID], this.store.size);
      this.store.append(items, at, next);
    }
  }
}
