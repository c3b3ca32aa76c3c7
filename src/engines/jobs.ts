// How a search gives parts of its work to other threads.
import type { Steps } from '../base/budget.js';
import type { Problem } from '../formula/problem.js';
import type { Algebra } from '../values/algebra.js';
import type { Outcome } from '../values/outcome.js';
import type { Run } from './run.js';

/** A part of a search that any other search from the same blueprint can take over. Only the engine reads it. */
export interface Job {
  /** What is assumed on the way there. */
  readonly cube: Int32Array;
  /** What is to be counted under that. It need not be connected. */
  readonly component: Int32Array;
}

/** How a job's value follows from known values, from new jobs, and from what its search goes on with. */
export type Division<T> =
  | { readonly kind: 'value'; readonly value: T }
  | { readonly kind: 'job'; readonly job: Job }
  | { readonly kind: 'kept' }
  | { readonly kind: 'sum' | 'product'; readonly parts: readonly Division<T>[] };

export function mapDivision<A, B>(division: Division<A>, convert: (value: A) => B): Division<B> {
  // A division is as deep as the search was, so this walks it without recursion.
  const root: Division<B>[] = [];
  const pending = [{ part: division, copies: root }];
  for (const { part, copies } of pending) {
    if (part.kind === 'job' || part.kind === 'kept') copies.push(part);
    else if (part.kind === 'value') copies.push({ kind: 'value', value: convert(part.value) });
    else {
      const parts: Division<B>[] = [];
      copies.push({ kind: part.kind, parts });
      for (const inner of part.parts) pending.push({ part: inner, copies: parts });
    }
  }
  return root[0];
}

/** Plain data, from which another thread builds the same search. */
export interface Blueprint<Settings = unknown> {
  readonly engine: 'search' | 'domains';
  readonly problem: Problem;
  readonly settings: Settings;
}

/** The other threads, for an engine whose work is blocks of shared memory that any thread can fill. */
export interface BlockWorkers {
  /** Has them take blocks too, once they have started. The task is plain data, which only the engine reads. */
  offer(task: object): void;
  /** Takes their reports, and throws if one of them has failed. */
  receive(): void;
}

/** A run that never gives up, and whose work can be divided at any pause. */
export interface Divisible<T> extends Run<Outcome<T>> {
  readonly blueprint: Blueprint;
  readonly algebra: Algebra<T>;
  /** Of the job in hand. */
  readonly share: number;
  /** The memory that it holds apart from its cache. */
  readonly fixedBytes: number;
  limitCache(bytes: number): void;
  /** Takes up a job in place of the one in hand. */
  start(job: Job): void;
  /** Gives away what waits nearest to the root, and keeps the rest as its job. Gives nothing if nothing waits. */
  divide(): Division<T> | undefined;
  /** Call after a job is done, if others will follow. */
  settle?(): Steps;
}
