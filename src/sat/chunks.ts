import { lowestBit } from '../base/bits.js';
import { SIZE } from './arena.js';
import type { Propagator } from './propagator.js';
import { NO_REASON } from './trail.js';

/** A set of chunks is one word, so only this many decisions are candidates. */
const CANDIDATES = 32;
/** Of a literal that has been propagated. Any other weighs 1. */
const PROPAGATED_WEIGHT = 8;

/**
 * Graph backtracking (Coutelier, Hader and Kovács, 2026). A chunk is a decision with all that depends on it, and a
 * conflict undoes only the lightest chunk that it involves. Here that chunk becomes the top level, so analysis and
 * backtracking are the usual ones. Chunks are found at the conflict, so propagation keeps no sets: in place of the
 * paper's cross-chunks, the trail is propagated again from the chunk's decision on.
 */
export class Chunks {
  /** By variable: bit i says that it depends on the decision i levels below the conflict. */
  private readonly masks: Int32Array;
  private readonly weights = new Float64Array(CANDIDATES);

  constructor(private readonly propagator: Propagator) {
    this.masks = new Int32Array(propagator.trail.variables + 1);
  }

  /** For a conflict on `level`. The levels up to `floor` stay as they are. Gives the conflict's new level. */
  liftLightest(conflict: number, level: number, floor: number): number {
    const { weights, propagator } = this;
    const { trail, arena, context } = propagator;
    const lowest = Math.max(floor + 1, level + 1 - CANDIDATES);
    this.weigh(lowest, level);
    let [once, twice] = [0, 0];
    for (let k = conflict; k < conflict + arena.items[conflict + SIZE]; k++) {
      const mask = this.maskOf(arena.items[k], lowest);
      twice |= once & mask;
      once |= mask;
    }
    // The search could loop, unless it undoes the latest chunk or resolves its way to a new clause.
    let lightest = 0;
    for (let rest = context.techniques.learning ? twice : 0; rest !== 0; rest &= rest - 1)
      if (weights[lowestBit(rest)] < weights[lightest]) lightest = lowestBit(rest);
    if (level - lightest === trail.level) return level;
    trail.lift(level - lightest, (literal) => ((this.maskOf(literal, lowest) >> lightest) & 1) === 1);
    propagator.reimplication?.forget();
    context.statistics.liftedChunks++;
    return trail.level;
  }

  private weigh(lowest: number, level: number): void {
    const { masks, weights } = this;
    const { trail, arena, context } = this.propagator;
    weights.fill(0);
    for (let i = trail.startOf(lowest); i < trail.size; i++) {
      const variable = trail.literals[i] >> 1;
      const [own, reason] = [trail.levels[variable], trail.reasons[variable]];
      let mask = (masks[variable] = 0);
      if (own < lowest) continue;
      if (reason === NO_REASON) mask = own <= level ? 1 << (level - own) : 0;
      else if (reason < 0) mask = this.maskOf(-reason, lowest);
      else
        for (let k = reason; k < reason + arena.items[reason + SIZE]; k++) mask |= this.maskOf(arena.items[k], lowest);
      masks[variable] = mask;
      for (; mask !== 0; mask &= mask - 1) weights[lowestBit(mask)] += i < trail.propagated ? PROPAGATED_WEIGHT : 1;
      context.budget.work += 10;
    }
  }

  private maskOf(literal: number, lowest: number): number {
    return this.propagator.trail.levels[literal >> 1] < lowest ? 0 : this.masks[literal >> 1];
  }
}
