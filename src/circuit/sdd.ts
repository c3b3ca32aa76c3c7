import type { Vtree } from './vtree.js';

/** A Decision-SDD (Oztok and Darwiche, 2015). Nodes 0 and 1 are false and true, and children come before their parents. */
export interface Sdd {
  readonly vtree: Vtree;
  /**
   * Three numbers for each node: its node in the vtree, and two children. Where the vtree decides a variable, they are the
   * branches for false and for true, and differ. Elsewhere they are the left and the right conjunct, and no constants.
   */
  readonly nodes: Int32Array;
  readonly root: number;
}
