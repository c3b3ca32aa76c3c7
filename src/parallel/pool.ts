import type { Statistics } from '../base/statistics.js';
import type { Problem } from '../formula/problem.js';
import type { Division, Job } from '../search/jobs.js';
import type { Outcome, SearchSettings } from '../search/search.js';

/** Every job has a number that is never used again, by which late reports are told from current ones. */
export type Order =
  | {
      readonly kind: 'plan';
      readonly problem: Problem;
      readonly settings: SearchSettings;
      readonly arithmetic: 'exact' | 'float';
    }
  | { readonly kind: 'job'; readonly ticket: number; readonly job: Job }
  | { readonly kind: 'divide' }
  | { readonly kind: 'rest' };

export type Report<T = unknown> = { readonly ticket: number } & (
  | { readonly kind: 'done'; readonly outcome: Outcome<T> }
  | { readonly kind: 'divided'; readonly division: Division<T> }
  /** The statistics are those since the last such report. */
  | { readonly kind: 'progress'; readonly share: number; readonly cacheBytes: number; readonly statistics: Statistics }
);

/** Members that search on other threads. */
export interface Crew {
  readonly size: number;
  /** Starts the members, and says whether all are there by now. If one cannot start, they never are. */
  assemble(): boolean;
  nextTicket(): number;
  send(member: number, order: Order): void;
  /** The next report, if there is one. Throws if a member has failed. */
  receive(): Report | undefined;
  /** Blocks until a report comes, but only for a few milliseconds. */
  wait(): void;
}
