import type { Budget, Steps } from '../base/budget.js';
import type { Bounds } from '../values/bounds.js';

/** How a turn ends. An answer is never a string. */
export type Turn<R> = R | 'paused' | 'gave-up';

/** Clauses that follow from a problem. Each is closed by 0. */
export interface Learned {
  readonly units: Int32Array;
  readonly redundant: Int32Array;
}

/** One engine at work on one problem. It is all that the scheduler knows of an engine. */
export interface Run<R> {
  /** Goes on for about this much work. */
  step(work: number): Steps<Turn<R>>;
  /** The memory that it holds. */
  readonly bytes: number;
  /** How far along it is, from 0 to 1, if it can tell. The scheduler estimates the work that is left from its growth. */
  readonly share?: number;
  /** All its work, if that is known beforehand. */
  readonly plannedWork?: number;
  /** Whether other threads have finished its work since its last turn, so that the next one gives the answer. */
  readonly isFinished?: boolean;
  /** For the next run on the same problem. */
  learned?(): Learned;
  /** Plain data, from which its engine can go on. It can be asked at any pause. A run without it starts again. */
  save?(cacheBytes: number): Steps<unknown>;
  /** Call between turns. It may spend this much work on finding a model, which a lower bound needs. */
  bounds?(work: number): Steps<Bounds>;
  /** Frees what it can compute again. */
  shrink?(): void;
  /** It will get no further turn. */
  close?(): void;
}

/** Where an engine that is written as one computation states what a `Run` does. */
export interface Gauge {
  bytes: number;
  share?: number;
  shrink?(): void;
}

/** Makes a run of a computation, which gives up by returning nothing. */
export function runOf<R>(start: (gauge: Gauge) => Steps<R | undefined>, budget: Budget): Run<R> {
  const run: Run<R> & Gauge = {
    bytes: 0,
    *step(work) {
      for (const end = budget.work + work; budget.work < end; yield) {
        budget.pauseAt = Math.min(budget.pauseAt, end);
        const step = steps.next();
        if (step.done) return step.value ?? 'gave-up';
      }
      return 'paused';
    },
    close: () => void steps.return(undefined),
  };
  const steps = start(run);
  return run;
}
