import type { Steps } from '../base/budget.js';

export interface Outcome<T> {
  /** A flag of its own, since weights can add up to 0. */
  readonly satisfiable: boolean;
  readonly value: T;
}

/** One way to find the value of one problem. It is all that the schedule knows of an engine. */
export interface Engine<T> {
  /** Goes on for about this much work, and gives the outcome once it has it. */
  run(work: number): Steps<Outcome<T> | undefined>;
  /** How far along it is, from 0 to 1. */
  readonly share: number;
  /** Clauses that follow from the problem, for the next engine on it. Each is closed by 0. */
  learned?(): { readonly units: Int32Array; readonly redundant: Int32Array };
  /** Frees what it can compute again. */
  dropCache?(): void;
  /** Ends its work on other threads. */
  close?(): void;
}
