import type { Steps } from '../base/budget.js';
import { LimitError } from '../base/errors.js';
import { filled, IntList } from '../base/int-list.js';
import type { Bdd } from './bdd.js';
import { FALSE_BDD, HIGH, LEVEL, LOW, Nodes, TRUE_BDD, UNFINISHED } from './nodes.js';

/** The family without a set, and that of the empty set alone. */
export const NO_SET = FALSE_BDD;
export const EMPTY_SET = TRUE_BDD;

const WITHOUT = -1;
const WORK_PER_STEP = 25;

// A frame of the stack is two operands, the low result, and which result it waits for.
const FRAME = 4;
const [AWAITS_LOW, AWAITS_HALF, AWAITS_HIGH] = [0, 1, 2];

/** Zero-suppressed decision diagrams (Minato, 1993). A node is a family of sets of levels. */
export class Zdd extends Nodes {
  private readonly stack = new IntList();

  /** The sets of `low`, and those of `high` with the level added. */
  node(level: number, low: number, high: number): number {
    if (!this.fitsIn(Infinity)) throw new LimitError('memory', 'the diagram of the sets is too large');
    return high === NO_SET ? low : this.unique(level, low, high);
  }

  /**
   * The minimal sets of levels that lead to true if just they are true (Rauzy, 1993). The diagram must have no other
   * nodes than those of its root.
   */
  *minimalSolutions(bdd: Bdd, root: number): Steps<number> {
    this.budget.reserve(4 * bdd.size);
    const families = new Int32Array(bdd.size);
    families[TRUE_BDD] = EMPTY_SET;
    for (let node = TRUE_BDD + 1; node < bdd.size; node++) {
      const [low, high] = [families[bdd.childOf(node, 0)], families[bdd.childOf(node, 1)]];
      families[node] = this.node(bdd.levelOf(node), low, yield* this.without(high, low));
    }
    return this.collect([families[root]])[families[root]];
  }

  /** The number of sets. */
  *count(root: number): Steps<bigint> {
    const counts = filled(root + 2, 0n);
    counts[EMPTY_SET] = 1n;
    for (let node = EMPTY_SET + 1; node <= root; node++) {
      counts[node] = counts[this.childOf(node, 0)] + counts[this.childOf(node, 1)];
      if (this.budget.spend(30)) yield;
    }
    return counts[root];
  }

  /** The sets of `a` that hold no set of `b`. No set of `b` may hold another, so only EMPTY_SET has the empty one. */
  private *without(a: number, b: number): Steps<number> {
    const { stack, budget } = this;
    for (;;) {
      const { nodes } = this;
      if (budget.spend(WORK_PER_STEP)) yield;
      // A set with a level that `a` lacks is in none of its sets.
      while (a !== NO_SET && nodes[4 * b + LEVEL] < nodes[4 * a + LEVEL]) b = nodes[4 * b + LOW];
      let result = b === NO_SET ? a : a === NO_SET || a === b || b === EMPTY_SET ? NO_SET : this.recall(WITHOUT, a, b);
      if (result === UNFINISHED) {
        const [frames, top] = [stack.reserve(FRAME), (stack.size += FRAME) - FRAME];
        frames[top] = a;
        frames[top + 1] = b;
        frames[top + 3] = AWAITS_LOW;
        // The next turn takes `b` past the level, if it is on it.
        a = nodes[4 * a + LOW];
        continue;
      }
      for (const frames = stack.items; ; stack.size -= FRAME) {
        if (stack.size === 0) return result;
        const top = stack.size - FRAME;
        const awaited = frames[top + 3];
        a = frames[top];
        b = frames[top + 1];
        const level = this.levelOf(a);
        if (awaited === AWAITS_HIGH) {
          this.remember(WITHOUT, a, b, (result = this.node(level, frames[top + 2], result)));
          continue;
        }
        if (awaited === AWAITS_LOW) frames[top + 2] = result;
        // Where both have the level, a set with it must avoid the sets with it, and then those without.
        const isHalf = awaited === AWAITS_LOW && this.levelOf(b) === level;
        frames[top + 3] = isHalf ? AWAITS_HALF : AWAITS_HIGH;
        a = awaited === AWAITS_LOW ? this.nodes[4 * a + HIGH] : result;
        if (isHalf) b = this.nodes[4 * b + HIGH];
        break;
      }
    }
  }
}
