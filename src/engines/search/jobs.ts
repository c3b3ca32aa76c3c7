import type { Trail } from '../../sat/trail.js';
import type { Division } from '../jobs.js';
import { dealOut, recordsIn } from './components.js';

/** More waiting components than this are bundled, since each job carries the whole cube. */
const MOST_SIBLINGS = 8;

/** A job's cube is assumed and never asserted. It has the decisions up to this level, and all that they imply. */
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
