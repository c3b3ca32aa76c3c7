import { lowestBit, popcount } from '../base/bits.js';
import type { Meters } from '../base/context.js';
import { GLUE, HEADER, IRREDUNDANT, NO_CONFLICT, SIZE, SLOTS, type Arena } from './arena.js';
import { TRUE, UNASSIGNED, type Trail } from './trail.js';

/** The sum of the variables, modulo 2, is `parity`. */
export interface Equation {
  readonly variables: readonly number[];
  readonly parity: number;
}

const NO_COLUMN = -1;

/**
 * Gauss–Jordan elimination during the search (Han and Jiang, 2012). Each row has a pivot, which is in no other row. When a
 * pivot is assigned, an open column takes its place, so whatever the equations imply together shows in a single row.
 *
 * Every form of the matrix has the same solutions, so a backtrack undoes nothing in it. Each row has a slot in the arena,
 * which holds its reason or conflict as a clause.
 */
export class ParityMatrix {
  private readonly words: number;
  /** Row after row, a bit for each column. */
  private readonly bits: Int32Array;
  /** By row. */
  private readonly parities: Uint8Array;
  private readonly pivots: Int32Array;
  /** By row: where a second open column was last found. */
  private readonly watches: Int32Array;
  private rows = 0;
  /** The rows that had an open column when they were last looked at. */
  private readonly openRows: Int32Array;
  private openCount = 0;
  /** By variable. */
  private readonly columnOf: Int32Array;
  /** Bit sets of columns, as of the first `seen` literals of the trail. */
  private readonly open: Int32Array;
  private readonly truths: Int32Array;
  private seen = Infinity;
  private guard = 0;
  private isContradictory = false;

  /** The arena must have `slotRoom` for these columns and rows. */
  constructor(
    private readonly trail: Trail,
    private readonly arena: Arena,
    /** By column: its variable. */
    private readonly columns: Int32Array,
    mostRows: number,
    private readonly meters: Meters,
  ) {
    // One more row takes an equation while it is being reduced.
    const rows = Math.min(mostRows, columns.length) + 1;
    this.words = (columns.length + 31) >> 5;
    this.bits = new Int32Array(rows * this.words);
    this.parities = new Uint8Array(rows);
    [this.pivots, this.watches, this.openRows] = [new Int32Array(rows), new Int32Array(rows), new Int32Array(rows)];
    [this.open, this.truths] = [new Int32Array(this.words), new Int32Array(this.words)];
    this.columnOf = new Int32Array(trail.variables + 1).fill(NO_COLUMN);
    columns.forEach((variable, column) => (this.columnOf[variable] = column));
  }

  static slotRoom(columns: number, mostRows: number): number {
    return (Math.min(mostRows, columns) + 1) * (HEADER + columns + 1);
  }

  /** Call on level 0. The equations that follow hold only while `guard` is true, and so does what is learned from them. */
  clear(guard: number): void {
    [this.rows, this.guard, this.isContradictory, this.seen] = [0, guard, false, Infinity];
  }

  /** Call on level 0. */
  add({ variables, parity }: Equation): void {
    const { bits, words, pivots, rows: row } = this;
    bits.fill(0, row * words, (row + 1) * words);
    for (const variable of variables)
      bits[row * words + (this.columnOf[variable] >> 5)] ^= 1 << this.columnOf[variable];
    this.parities[row] = parity;
    for (let other = 0; other < row; other++) if (this.has(row, pivots[other])) this.addRow(other, row);
    this.seen = Infinity;
    this.meters.budget.work += 2 * (variables.length + row);
    const word = bits.subarray(row * words, (row + 1) * words).findIndex((own) => own !== 0);
    if (word < 0) return void (this.isContradictory ||= this.parities[row] === 1);
    pivots[row] = this.watches[row] = 32 * word + lowestBit(bits[row * words + word]);
    for (let other = 0; other < row; other++) if (this.has(other, pivots[row])) this.addRow(row, other);
    this.rows++;
  }

  /** Assigns all that the equations imply. Returns a clause whose literals are all false, or NO_CONFLICT. */
  propagate(): number {
    if (this.guard !== 0 && this.trail.values[this.guard] !== TRUE) return NO_CONFLICT;
    if (this.isContradictory) return this.closeSlot(this.slotOf(0), this.slotOf(0));
    if (!this.readTrail()) return NO_CONFLICT;
    this.meters.budget.work += 2 * this.openCount;
    const conflict = this.replacePivots();
    if (conflict === NO_CONFLICT) this.implyPivots();
    this.seen = conflict === NO_CONFLICT ? (this.trail.unchanged = this.trail.size) : Infinity;
    return conflict;
  }

  /** Says whether any column has changed. */
  private readTrail(): boolean {
    const { trail, open, truths, columns, columnOf } = this;
    let hasChanged = trail.unchanged < this.seen;
    if (hasChanged) {
      open.fill(0);
      truths.fill(0);
      for (let column = 0; column < columns.length; column++) {
        const value = trail.values[2 * columns[column]];
        if (value === UNASSIGNED) open[column >> 5] |= 1 << column;
        else if (value === TRUE) truths[column >> 5] |= 1 << column;
      }
      for (let row = 0; row < this.rows; row++) this.openRows[row] = row;
      this.openCount = this.rows;
      this.meters.budget.work += columns.length >> 1;
    } else {
      for (let i = this.seen; i < trail.size; i++) {
        const column = columnOf[trail.literals[i] >> 1];
        if (column === NO_COLUMN) continue;
        this.close(column, trail.literals[i]);
        hasChanged = true;
      }
    }
    this.seen = trail.unchanged = trail.size;
    return hasChanged;
  }

  private close(column: number, literal: number): void {
    this.open[column >> 5] &= ~(1 << column);
    this.truths[column >> 5] |= (~literal & 1) << column;
  }

  /** Afterwards each open row has an open pivot. */
  private replacePivots(): number {
    const { openRows, pivots } = this;
    for (let i = this.openCount - 1; i >= 0; i--) {
      const row = openRows[i];
      if (this.isOpen(pivots[row])) continue;
      const column = this.openColumnOf(row, NO_COLUMN);
      if (column === NO_COLUMN) {
        if (this.shortfallOf(row) === 1) return this.writeClause(row, 0);
        openRows[i] = openRows[--this.openCount];
        continue;
      }
      pivots[row] = column;
      for (let k = 0; k < this.openCount; k++)
        if (k !== i && this.has(openRows[k], column)) this.addRow(row, openRows[k]);
      this.meters.budget.work += this.openCount >> 1;
    }
    return NO_CONFLICT;
  }

  /** A pivot is in one row only, so assigning it changes no other. */
  private implyPivots(): void {
    const { openRows, pivots, watches, trail } = this;
    for (let i = this.openCount - 1; i >= 0; i--) {
      const row = openRows[i];
      const pivot = pivots[row];
      const watch = watches[row];
      if (watch !== pivot && this.isOpen(watch) && this.has(row, watch)) continue;
      const other = this.openColumnOf(row, pivot);
      if (other !== NO_COLUMN) {
        watches[row] = other;
        continue;
      }
      const literal = 2 * this.columns[pivot] + 1 - this.shortfallOf(row);
      const reason = this.writeClause(row, literal);
      const { items } = this.arena;
      let level = 0;
      for (let k = reason + 1; k < reason + items[reason + SIZE]; k++)
        level = Math.max(level, trail.levels[items[k] >> 1]);
      trail.assign(literal, level, reason);
      this.close(pivot, literal);
      openRows[i] = openRows[--this.openCount];
      this.meters.statistics.parityLiterals++;
    }
  }

  /** The literal that the row implies, if any, and then the false literals of its assigned columns. */
  private writeClause(row: number, implied: number): number {
    const { bits, words, open, truths, columns } = this;
    const { items } = this.arena;
    const clause = this.slotOf(row);
    let end = clause;
    if (implied !== 0) items[end++] = implied;
    for (let word = 0; word < words; word++) {
      for (let rest = bits[row * words + word] & ~open[word]; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        items[end++] = 2 * columns[32 * word + bit] + ((truths[word] >> bit) & 1);
      }
    }
    this.meters.budget.work += words + end - clause;
    return this.closeSlot(clause, end);
  }

  private closeSlot(clause: number, end: number): number {
    const { items } = this.arena;
    if (this.guard !== 0) items[end++] = this.guard ^ 1;
    items[clause + SIZE] = end - clause;
    items[clause + GLUE] = IRREDUNDANT;
    return clause;
  }

  private slotOf(row: number): number {
    return SLOTS + row * (HEADER + this.columns.length + 1);
  }

  /** What the open columns of the row must add up to. */
  private shortfallOf(row: number): number {
    const { bits, words, truths } = this;
    let sum = 0;
    for (let word = 0; word < words; word++) sum ^= bits[row * words + word] & truths[word];
    this.meters.budget.work += words >> 1;
    return (popcount(sum) ^ this.parities[row]) & 1;
  }

  private openColumnOf(row: number, except: number): number {
    const { bits, words, open } = this;
    for (let word = 0; word < words; word++) {
      let own = bits[row * words + word] & open[word];
      if (word === except >> 5) own &= ~(1 << except);
      if (own !== 0) return 32 * word + lowestBit(own);
    }
    return NO_COLUMN;
  }

  private addRow(source: number, target: number): void {
    const { bits, words } = this;
    for (let word = 0; word < words; word++) bits[target * words + word] ^= bits[source * words + word];
    this.parities[target] ^= this.parities[source];
    this.meters.budget.work += 1 + (words >> 2);
  }

  private has(row: number, column: number): boolean {
    return (this.bits[row * this.words + (column >> 5)] & (1 << column)) !== 0;
  }

  private isOpen(column: number): boolean {
    return (this.open[column >> 5] & (1 << column)) !== 0;
  }
}

/** The given variables, and then the others that the equations have. */
export function columnsFor(equations: readonly Equation[], first: Iterable<number> = []): Int32Array {
  return Int32Array.from(new Set([...first, ...equations.flatMap(({ variables }) => variables)]));
}
