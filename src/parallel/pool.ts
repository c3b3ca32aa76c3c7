import type { Statistics } from '../base/statistics.js';
import type { Problem } from '../formula/problem.js';
import type { Division, Job } from '../engines/search/jobs.js';
import type { SearchSettings } from '../engines/search/search.js';
import type { Outcome } from '../values/engine.js';
import type { TransferName } from '../values/value-types.js';

/** Every job has a number that is never used again, by which late reports are told from current ones. */
export type Request =
  | {
      readonly kind: 'problem';
      readonly problem: Problem;
      readonly settings: SearchSettings;
      readonly valueType: TransferName;
    }
  | { readonly kind: 'job'; readonly jobId: number; readonly job: Job }
  | { readonly kind: 'clauses'; readonly clauses: Int32Array }
  | { readonly kind: 'divide' }
  | { readonly kind: 'stop' };

export type Report<T = unknown> = { readonly jobId: number } & (
  | { readonly kind: 'done'; readonly outcome: Outcome<T> }
  | { readonly kind: 'divided'; readonly division: Division<T> }
  /** Short ones that it has learned. A cube is only assumed, so they follow from the problem alone. */
  | { readonly kind: 'clauses'; readonly clauses: Int32Array }
  /** The statistics are those since the last such report. */
  | { readonly kind: 'progress'; readonly share: number; readonly cacheBytes: number; readonly statistics: Statistics }
);

/** Workers that search on other threads. */
export interface Pool {
  readonly size: number;
  /** Starts the workers, and says whether all are there by now. If one cannot start, they never are. */
  start(): boolean;
  nextJobId(): number;
  send(worker: number, request: Request): void;
  /** The next report, if there is one. Throws if a worker has failed. */
  receive(): Report | undefined;
  /** Blocks until a report comes, but only for a few milliseconds. */
  wait(): void;
}
