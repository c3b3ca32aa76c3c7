import type { Trail } from '../../sat/trail.js';
import { dealOut, recordsIn } from './components.js';

/** A part of a search that any other search on the same problem can take over. */
export interface Job {
  /** Assumptions, never units: the decisions that lead here, and all that they were found to imply. */
  readonly cube: Int32Array;
  /** A record as on the component stack. It need not be connected. */
  readonly component: Int32Array;
}

/** How a job's value follows from known values, from new jobs, and from what its search goes on with. */
export type Division<T> =
  | { readonly kind: 'value'; readonly value: T }
  | { readonly kind: 'job'; readonly job: Job }
  | { readonly kind: 'kept' }
  | { readonly kind: 'sum' | 'product'; readonly parts: readonly Division<T>[] };

/** More waiting components than this are bundled, since each job carries the whole cube. */
const MOST_SIBLINGS = 8;

export function cubeOf({ literals, levels, size }: Trail, level: number): Int32Array {
  return literals.subarray(0, size).filter((literal) => levels[literal >> 1] <= level);
}

/** Jobs for the components in `stack[from..to)`. */
export function jobsFor<T>(cube: Int32Array, stack: Int32Array, from: number, to: number): Division<T>[] {
  return dealOut(recordsIn(stack, from, to), MOST_SIBLINGS).map((component) => ({
    kind: 'job',
    job: { cube, component },
  }));
}
