import type { Frame } from './frame.js';

/** Hears of each step of a search without a cube, a kernel or truth tables. The trail still stands as the step found it. */
export interface SearchObserver<T> {
  /** The open branch at this depth has been propagated, and its children are on the stack. */
  onSplit(frame: Frame<T>, depth: number, stack: Int32Array): void;
  /** The cache has a value for the next child. If this says no, the child is counted again. */
  accepts(known: T): boolean;
  /** It will close some branch, or end the search. */
  onConflict(conflict: number): void;
  /** All frames above this depth are dropped. A branch with a model that was never split has it on the trail. */
  onBranch(frame: Frame<T>, depth: number, stack: Int32Array, hasModel: boolean): void;
  /** The last branch that closed has given its component this value. */
  onComponent(value: T): void;
}
