import { WIDEST } from '../../order/pseudo-tree.js';

/** The work for one state, on the way down and up. */
export const WORK_PER_STATE = 50;

/**
 * Estimates the work that is left. A level's width bounds its states, but the clauses leave far fewer, so the widest
 * level so far says how much each bit of width multiplies them.
 */
export class Forecast {
  /** By width: the levels that are still to come. */
  private readonly ahead = new Int32Array(WIDEST + 1);
  private mostStates = 1;
  private widthThere = 1;
  private states = 0;

  constructor(private readonly widths: Uint8Array) {
    for (let level = 0; level < widths.length; level++) this.ahead[widths[level]]++;
  }

  get share(): number {
    return this.states / (this.states + this.statesLeft() + 1);
  }

  get workLeft(): number {
    return WORK_PER_STATE * this.statesLeft();
  }

  note(level: number, states: number): void {
    this.ahead[this.widths[level]]--;
    this.states += states;
    if (states < this.mostStates) return;
    this.mostStates = states;
    this.widthThere = Math.max(1, this.widths[level]);
  }

  private statesLeft(): number {
    const { ahead, mostStates, widthThere } = this;
    const growth = Math.min(2, mostStates ** (1 / widthThere));
    return ahead.reduce(
      (sum, levels, width) => (levels === 0 ? sum : sum + levels * mostStates * growth ** (width - widthThere)),
      0,
    );
  }
}
