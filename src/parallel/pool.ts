import type { Statistics } from '../base/statistics.js';
import type { Evidence, Subject } from '../engines/evidence.js';
import type { Blueprint, Job, PackedDivision } from '../engines/jobs.js';
import type { BlockTask } from '../engines/tables/blocks.js';
import type { Bounds } from '../values/bounds.js';
import type { Outcome } from '../values/outcome.js';
import type { Transfer } from '../values/value-types.js';

/** To one copy of a shared run. Every job has a number that is never used again, by which late reports are told apart. */
export type JobRequest =
  | { readonly kind: 'job'; readonly jobId: number; readonly job: Job }
  | { readonly kind: 'clauses'; readonly clauses: Int32Array }
  | { readonly kind: 'divide' }
  | { readonly kind: 'stop' };

export type Request =
  | RunRequest
  | { readonly kind: 'blocks'; readonly task: BlockTask }
  /** The worker samples this subject until it gets another. */
  | { readonly kind: 'sample'; readonly runId: number; readonly subject: Subject; readonly seed: number };

type RunRequest = { readonly runId: number } & (
  | {
      readonly kind: 'open';
      /** No other copy of any run has it. */
      readonly copyId: number;
      readonly blueprint: Blueprint;
      readonly valueType: Transfer<unknown>['name'];
      readonly cacheBytes: number;
    }
  /** The worker goes on with this run, and leaves its jobs of the others as they stand. */
  | { readonly kind: 'focus' }
  | { readonly kind: 'rest' }
  | { readonly kind: 'close' }
  /** Each such request gets one report of that kind, with or without a job. */
  | { readonly kind: 'remainder' }
  | JobRequest
);

export type JobReport = { readonly jobId: number } & (
  | { readonly kind: 'done'; readonly outcome: Outcome<unknown> }
  | { readonly kind: 'divided' | 'remainder'; readonly division: PackedDivision }
  | { readonly kind: 'bounds'; readonly bounds: Bounds }
  /** Short ones that it has learned. A cube is only assumed, so they follow from the problem alone. */
  | { readonly kind: 'clauses'; readonly clauses: Int32Array }
  /** The work and the statistics are those since the last such report. */
  | {
      readonly kind: 'progress';
      readonly share: number;
      readonly bytes: number;
      readonly work: number;
      readonly statistics: Statistics;
    }
);

export type Report = { readonly runId: number } & (
  JobReport | { readonly kind: 'evidence'; readonly evidence: Evidence; readonly statistics: Statistics }
);

/** Workers that search on other threads. */
export interface Pool {
  readonly size: number;
  /** Starts the workers, and says whether all are there by now. If one cannot start, they never are. */
  start(): boolean;
  /** For a job or a run. */
  nextId(): number;
  send(worker: number, request: Request): void;
  /** The next report, if there is one. Throws if a worker has failed. */
  receive(): Report | undefined;
  /** Blocks until a report comes, but only for a few milliseconds. */
  wait(): void;
}

/** For a count on one thread that is to be saved as jobs. */
export function emptyPool(): Pool {
  let lastId = 0;
  return { size: 0, start: () => false, nextId: () => ++lastId, send() {}, receive: () => undefined, wait() {} };
}
