// How a search gives parts of its work to other threads.
import type { Steps } from '../base/budget.js';
import type { Problem } from '../formula/problem.js';
import type { Algebra } from '../values/algebra.js';
import type { Outcome } from '../values/outcome.js';
import type { SavedCache } from './cache.js';
import type { Learned, Run } from './run.js';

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

/** A sum of nothing. */
export const NO_MODEL: Division<never> = { kind: 'sum', parts: [] };

export function divisionOf<T>({ satisfiable, value }: Outcome<T>): Division<T> {
  return satisfiable ? { kind: 'value', value } : NO_MODEL;
}

/** A division is as deep as the search was. So it is sent and stored as a list, breadth first, which takes no recursion. */
export type PackedDivision = readonly (
  Exclude<Division<unknown>, { kind: 'sum' | 'product' }> | { readonly kind: 'sum' | 'product'; readonly size: number }
)[];

export function packDivision<T>(division: Division<T>, pack: (value: T) => unknown): PackedDivision {
  const queue = [division];
  for (const part of queue) if ('parts' in part) for (const inner of part.parts) queue.push(inner);
  return queue.map((part) => {
    if ('parts' in part) return { kind: part.kind, size: part.parts.length };
    return part.kind === 'value' ? { kind: 'value', value: pack(part.value) } : part;
  });
}

export function unpackDivision<T>(packed: PackedDivision, revive: (value: unknown) => T): Division<T> {
  const root: Division<T>[] = [];
  // By entry: the parts among which it belongs.
  const owners = [root];
  for (const [index, part] of packed.entries()) {
    const parts: Division<T>[] = [];
    if ('size' in part) owners[index].push({ kind: part.kind, parts });
    else owners[index].push(part.kind === 'value' ? { ...part, value: revive(part.value) } : part);
    for (let i = 0; 'size' in part && i < part.size; i++) owners.push(parts);
  }
  return root[0];
}

/** Plain data, from which another thread builds the same search. */
export interface Blueprint<Settings = unknown> {
  readonly engine: 'search' | 'domains';
  readonly problem: Problem;
  readonly settings: Settings;
}

/** What a checkpoint holds of a divisible run. */
export interface SavedJobs<Settings = unknown> {
  readonly settings: Settings;
  readonly division: PackedDivision;
  readonly learned?: Learned;
  readonly cache?: SavedCache;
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
  /** The job in hand as values and open jobs. It can be asked at any pause, and changes nothing. */
  remainder(): Division<T>;
  /** Call after a job is done, if others will follow. */
  settle?(): Steps;
  /** The best entries that hold in any job, up to so many bytes. It can be asked at any pause. */
  saveCache(bytes: number): Steps<SavedCache>;
  loadCache(saved: SavedCache, revive: (value: unknown) => T): Steps;
}
