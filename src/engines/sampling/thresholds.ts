import { addLogs } from '../../numbers/logs.js';

/**
 * For each level, the mean mass with which a tour has reached it. A node's mass is its weight times its guide's guess. One
 * below the mean of its level survives only in proportion, so about one node a level is expanded in each tour.
 */
export class Thresholds {
  /** By level: the logarithm of all the mass so far, and the number of tours that could have come there. */
  private readonly masses: Float64Array;
  private readonly tours: Float64Array;

  constructor(levels: number) {
    this.masses = new Float64Array(levels + 1).fill(-Infinity);
    this.tours = new Float64Array(levels + 1);
  }

  beginTour(lastLevel: number): void {
    for (let level = 0; level <= lastLevel; level++) this.tours[level]++;
  }

  /** Propagation skips levels, so a node stands for all those after its parent's. */
  note(parentLevel: number, level: number, mass: number): void {
    const { masses } = this;
    for (let own = parentLevel + 1; own <= level; own++) masses[own] = addLogs(masses[own], mass);
  }

  /** The mass as a share of its level's mean, or 1 if it is above that. */
  shareOf(level: number, mass: number): number {
    return Math.min(1, Math.max(1, this.tours[level]) * Math.exp(mass - this.masses[level]));
  }
}
