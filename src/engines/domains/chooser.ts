import { lowestBit, popcount } from '../../base/bits.js';
import type { Classes } from './classes.js';
import type { ForwardChecker } from './forward-check.js';
import type { Network } from './network.js';
import { SETS, type Splitter } from './splitter.js';

/** A component gets one candidate, and one more for each few groups beyond the first ones, since a poor choice costs more there. */
const FIRST_GROUPS = 16;
const GROUPS_PER_CANDIDATE = 4;
const MOST_CANDIDATES = 16;
/** The work in a branch is taken to fall by this share for each value that propagation removes. */
const SAVING_PER_VALUE = 0.1;
/** Once the groups with weights are gone, values are short and keys symmetric. */
const WEIGHTED_BONUS = 2;

/**
 * Chooses the group to branch on. Candidates have the most constraints for each value (Bessière and Régin, 1996), and a
 * look ahead into their branches decides among them.
 */
export class Chooser {
  /** The best first. */
  private readonly candidates = new Int32Array(MOST_CANDIDATES);
  private readonly ratings = new Float64Array(MOST_CANDIDATES);

  constructor(
    private readonly network: Network,
    private readonly classes: Classes<unknown>,
    private readonly checker: ForwardChecker,
    private readonly splitter: Splitter,
  ) {}

  /** A branch by class is on a pending group. The state after this one is overwritten. */
  choose(state: number, component: number, byClass: boolean): number {
    const { candidates } = this;
    const count = this.findCandidates(component, byClass);
    let best = candidates[0];
    let least = Infinity;
    for (let i = 0; i < count && count > 1 && least > 0; i++) {
      const group = candidates[i];
      const domain = this.splitter.domains[group];
      let cost = 0;
      for (let rest = domain, tried; rest !== 0 && cost < least; rest ^= tried) {
        tried = byClass ? this.classes.firstIn(group, rest) : rest & -rest;
        cost += this.costOf(state, component, group, domain ^ tried);
      }
      if (cost >= least) continue;
      least = cost;
      best = group;
    }
    return best;
  }

  private findCandidates(component: number, byClass: boolean): number {
    const { candidates, ratings, splitter } = this;
    const { degrees, domains } = splitter;
    const { items } = splitter.stack;
    const { words } = this.network;
    const set = component + (byClass ? splitter.recordSize - words : SETS);
    let size = 0;
    for (let word = 0; word < words; word++) size += popcount(items[component + SETS + word]);
    const most = Math.min(MOST_CANDIDATES, 1 + ((Math.max(0, size - FIRST_GROUPS) / GROUPS_PER_CANDIDATE) | 0));
    let count = 0;
    for (let word = 0; word < words; word++) {
      for (let bits = items[set + word]; bits !== 0; bits &= bits - 1) {
        const group = 32 * word + lowestBit(bits);
        const bonus = (this.classes.weighted[word] & (1 << group)) === 0 ? 1 : WEIGHTED_BONUS;
        const rating = (bonus * degrees[group]) / popcount(domains[group]);
        if (count === most && rating <= ratings[count - 1]) continue;
        let place = count < most ? count++ : count - 1;
        for (; place > 0 && ratings[place - 1] < rating; place--) {
          ratings[place] = ratings[place - 1];
          candidates[place] = candidates[place - 1];
        }
        ratings[place] = rating;
        candidates[place] = group;
      }
    }
    return count;
  }

  private costOf(state: number, component: number, group: number, excluded: number): number {
    const { checker } = this;
    const trial = checker.branch(state, group, excluded);
    if (!checker.propagate(trial, this.splitter.stack.items, component + SETS)) return 0;
    const { states } = checker;
    let removed = 0;
    for (let i = 0; i < trial - state; i++) removed += popcount(states[state + i] ^ states[trial + i]);
    return Math.exp(-SAVING_PER_VALUE * removed);
  }
}
