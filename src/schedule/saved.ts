// What a checkpoint holds of the rounds. It is a stored format, so a change here needs a new version and a migration.
import type { Steps } from '../base/budget.js';
import type { Reduction } from '../formula/problem.js';
import type { Decomposition } from '../order/decomposer.js';
import type { Terms } from './entry.js';

/** Where the rounds stand. */
export interface Position {
  /** Of the round; -1 before the first. */
  index: number;
  /** The clock at which the round's search ends. Absent while the round is being prepared. */
  searchEnd?: number;
  /** How often the count has been stopped while this round was being prepared. */
  interruptions: number;
  isRefuting: boolean;
}

export interface SavedRun {
  /** Of its strategy. */
  readonly key: string;
  /** Absent for a run on the encoded problem. */
  readonly reduction?: Reduction;
  readonly terms: Terms;
  readonly work: number;
  readonly account: number;
  /** The work that it is expected to need still. */
  readonly remaining?: number;
  readonly isMain: boolean;
  /** Only its engine reads this. */
  readonly state: unknown;
}

export interface SavedRounds {
  readonly position: Position;
  readonly latest: Reduction;
  /** `cost` is that of the decomposition which the main search follows, or infinite if that is on another problem. */
  readonly stage?: { readonly reduction: Reduction; readonly decomposition?: Decomposition; readonly cost: number };
  /** The components that have been counted. */
  readonly settled: readonly { readonly name: string; readonly value: unknown; readonly covered: Int32Array }[];
  /** The keys of the strategies on the encoded problem that have declined it, or have given up. */
  readonly spent: readonly string[];
  readonly boostAccount: number;
  readonly runs: readonly SavedRun[];
}

/** Whoever keeps a checkpoint of the rounds. */
export interface Keeper {
  /** What to go on from. */
  saved(): SavedRounds | undefined;
  /** Gets the means to save the rounds at any later pause. */
  onRestored(save: () => Steps<SavedRounds>): void;
}
