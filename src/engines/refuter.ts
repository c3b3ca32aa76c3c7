import type { Cdcl } from '../sat/cdcl.js';
import type { Cache } from './cache.js';

/**
 * What a search with learned clauses and a cache does when a branch has no model. Beside such a branch, learned clauses
 * make other components count too little, so its cache entries are purged before it is closed.
 */
export class Refuter {
  constructor(
    private readonly cdcl: Cdcl,
    private readonly cache: Pick<Cache<unknown>, 'purge'>,
    /** Drops the frames above this depth, and closes the branch that is open there as one without a model. */
    private readonly close: (depth: number) => void,
  ) {}

  /** The depth is that of the cache's marks. */
  fail(depth: number): void {
    this.cache.purge(depth);
    this.close(depth);
  }

  /**
   * The calculus's rule BackFalse. A conflict refutes the branch that is open at its level, which may be below the top. The
   * branch of depth 0 has the level `firstLevel`. Says no, and does nothing, if the level is not above `floor`.
   */
  refute(conflict: number, firstLevel: number, floor: number): boolean {
    const { propagator, analyzer, reducer } = this.cdcl;
    const level = propagator.levelWithout(conflict, 0);
    if (level <= floor) return false;
    analyzer.analyze(conflict, level);
    this.fail(level - firstLevel);
    analyzer.learn();
    reducer.afterConflict();
    return true;
  }
}
