import type { Trail } from '../../sat/trail.js';
import type { Algebra } from '../../values/algebra.js';
import type { Division } from '../jobs.js';
import { componentEnd, dealOut, recordsIn } from './components.js';
import type { Frame, OpenFrames } from './frame.js';

/** More waiting components than this are bundled, since each job carries the whole cube. */
const MOST_SIBLINGS = 8;

/** A job's cube is assumed and never asserted. It has the decisions up to this level, and all that they imply. */
export function cubeOf({ literals, levels, size }: Trail, level: number): Int32Array {
  return literals.subarray(0, size).filter((literal) => levels[literal >> 1] <= level);
}

export function canFlip({ literal, flipped }: Frame<unknown>): boolean {
  return literal !== 0 && !flipped;
}

/** Puts open frames into values and jobs. A frame is given by its index among them. */
export class Divider<T> {
  constructor(
    private readonly open: OpenFrames<T>,
    private readonly trail: Trail,
    private readonly algebra: Algebra<T>,
  ) {}

  /** The lowest frame, given the frame at this index. */
  around(index: number, inner: Division<T>): Division<T> {
    let division = inner;
    for (let below = index - 1; below >= 0; below--) division = this.frame(below, [this.branch(below, [division])]);
    return division;
  }

  /** Given its open branch, or nothing if that has no model. */
  frame(index: number, open: readonly Division<T>[]): Division<T> {
    const frame = this.open.frames[index];
    const parts = [...open];
    if (frame.first !== undefined) parts.push({ kind: 'value', value: frame.first });
    if (canFlip(frame)) parts.push(this.afresh(index, frame.literal ^ 1));
    return { kind: 'sum', parts };
  }

  /** An open branch that has been split, given its child in hand, if any. */
  branch(index: number, inHand: readonly Division<T>[]): Division<T> {
    const { frames, factors, base } = this.open;
    const { factorStart, nextChild, childEnd } = frames[index];
    const finished = factors.slice(factorStart, frames.at(index + 1)?.factorStart);
    const value = this.algebra.product(finished, 0, finished.length);
    const waiting = nextChild < childEnd ? this.jobsFor(cubeOf(this.trail, base + index + 1), nextChild, childEnd) : [];
    return { kind: 'product', parts: [{ kind: 'value', value }, ...inHand, ...waiting] };
  }

  /** The branch of this literal, or of none, as one job. */
  afresh(index: number, literal: number): Division<T> {
    const { frames, base, stack } = this.open;
    const { component } = frames[index];
    const below = cubeOf(this.trail, base + index);
    const cube = literal === 0 ? below : Int32Array.from([...below, literal]);
    return this.jobsFor(cube, component, componentEnd(stack, component))[0];
  }

  /** For the components in `stack[from..to)`. */
  private jobsFor(cube: Int32Array, from: number, to: number): Division<T>[] {
    const hands = dealOut(recordsIn(this.open.stack, from, to), MOST_SIBLINGS);
    return hands.map((component) => ({ kind: 'job', job: { cube, component } }));
  }
}
