import type { Budget, Steps } from '../../base/budget.js';
import type { Bounds } from '../../values/bounds.js';

/** The weight of the models under a cube, or nothing if that takes more than this work. */
export type CubeCounter = (cube: Int32Array, work: number) => Steps<Bounds | undefined>;

/** An ending is given up at this many times the work of a descent. */
const PATIENCE = 8;
/** The work of a descent is a mean over about this many of the last. */
const MEMORY = 20;
/** After each ending, the number of variables that the next may have changes by this share: faster until it first falls. */
const STEP = { first: 0.3, later: 0.02 };

/**
 * Counts the last variables of a descent exactly, which takes their share out of its variance. It takes as many as make an
 * ending cost about as much as the descent to it. Whether it is used never depends on later draws, so it adds no bias.
 */
export class Endings {
  private variables = 0;
  private step = STEP.first;
  private descentWork = 0;
  private endedAt: number;

  constructor(
    private readonly counter: CubeCounter | undefined,
    /** The number of branchable variables. */
    private readonly levels: number,
    private readonly budget: Budget,
  ) {
    this.endedAt = budget.work;
  }

  /** From this level on, a node is an ending. */
  get level(): number {
    return this.levels - Math.floor(this.variables);
  }

  /** Gives nothing if the descent must go on. */
  *count(cube: Int32Array): Steps<Bounds | undefined> {
    const { budget } = this;
    this.noteDescent();
    const value = this.counter && (yield* this.counter(cube, PATIENCE * this.descentWork));
    this.adapt(value === undefined ? -4 : budget.work - this.endedAt > this.descentWork ? -1 : 1);
    this.endedAt = budget.work;
    return value;
  }

  /** For a descent that has decided all shown variables before it came to an ending. */
  noteLeaf(): void {
    this.noteDescent();
    if (this.counter !== undefined) this.adapt(1);
  }

  private noteDescent(): void {
    const work = this.budget.work - this.endedAt;
    this.descentWork += (work - this.descentWork) / (this.descentWork === 0 ? 1 : MEMORY);
    this.endedAt = this.budget.work;
  }

  private adapt(steps: number): void {
    if (steps < 0) this.step = STEP.later;
    this.variables = Math.max(0, Math.min(this.levels, this.variables + steps * (this.step * this.variables + 0.25)));
  }
}
