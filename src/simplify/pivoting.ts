import { DEFINED, HIDDEN, SHOWN } from '../formula/problem.js';

// The stages in which columns become pivots.
const LINEAR_NOT_SHOWN = 0;
const OTHER_HIDDEN = 1;
const LINEAR_SHOWN = 2;
const OTHER = 3;

export interface Columns {
  /** By column. Dropping a shown one may change those of others. */
  readonly roles: Uint8Array;
  /** Whether it is in no constraint but the rows. */
  isLinear(column: number): boolean;
  /** Whether a shown one may go once others define it: its weights are equal, and its value is not asked for. */
  mayHide(column: number): boolean;
}

/**
 * The order of the pivots of a linear system, and which of them take their row with them. Such a pivot completes each
 * model of the rest in exactly one way. Hidden columns come first, so that the row of a shown pivot seldom has any.
 */
export class Pivoting {
  readonly dropped: number[] = [];
  private readonly hasHidden: boolean;
  private readonly hasDefined: boolean;

  constructor(private readonly columns: Columns) {
    this.hasHidden = columns.roles.includes(HIDDEN);
    this.hasDefined = columns.roles.includes(DEFINED);
  }

  stageOf(column: number): number {
    const { columns } = this;
    const role = columns.roles[column];
    if (!columns.isLinear(column)) return role === HIDDEN ? OTHER_HIDDEN : OTHER;
    if (role !== SHOWN) return LINEAR_NOT_SHOWN;
    return columns.mayHide(column) ? LINEAR_SHOWN : OTHER;
  }

  mustStay(column: number): boolean {
    const stage = this.stageOf(column);
    return stage === OTHER_HIDDEN || stage === OTHER;
  }

  /** One that is not shown is projected out. A shown one must be defined by the row, so none of that may be hidden. */
  mayDrop(column: number, row: Iterable<number>): boolean {
    const stage = this.stageOf(column);
    if (stage !== LINEAR_SHOWN) return stage === LINEAR_NOT_SHOWN;
    if (this.hasHidden) for (const other of row) if (this.columns.roles[other] === HIDDEN) return false;
    return true;
  }

  drop(column: number, row: Iterable<number>): void {
    const { roles } = this.columns;
    this.dropped.push(column);
    // The others may themselves have been defined through a shown one, so now they have to count.
    if (roles[column] === SHOWN && this.hasDefined) for (const other of row) roles[other] = SHOWN;
  }
}
