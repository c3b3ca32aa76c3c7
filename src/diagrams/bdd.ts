import { IntList } from '../base/int-list.js';
import { FALSE_BDD, HIGH, LEVEL, LOW, Nodes, TRUE_BDD, UNFINISHED } from './nodes.js';

/** The operation "and". One of 0 or more is "and, then eliminate this level". */
export const AND = -1;
export const OR = -2;
const PLUS = -3;

/** Arithmetic on the leaves of algebraic diagrams. `FALSE_BDD` has no model, and `TRUE_BDD` is the value one. */
export interface Arithmetic {
  times(a: number, b: number): number;
  plus(a: number, b: number): number;
}

// A frame of the stack is an operation, its two operands, their level, and the low result or what it waits for.
const FRAME = 5;
const AWAITS_LOW = -1;
const AWAITS_JOIN = -2;
const WORK_PER_STEP = 25;
/** Reduced ordered decision diagrams, binary (Bryant, 1986) or algebraic (Bahar and others, 1993). */
export class Bdd extends Nodes {
  /** Once it is set, "and" multiplies, and eliminating a level sums over it, where before it forgot it. */
  arithmetic: Arithmetic | undefined = undefined;
  private readonly stack = new IntList();

  node(level: number, low: number, high: number): number {
    return low === high ? low : this.unique(level, low, high);
  }

  /** Begins an operation, and drops any that is unfinished. */
  apply(operation: number, a: number, b: number, steps: number): number {
    this.stack.size = 0;
    return this.run(operation, a, b, steps);
  }

  /** Goes on with the unfinished operation, from the call that it had put off. */
  resume(steps: number): number {
    const top = (this.stack.size -= FRAME);
    const { items } = this.stack;
    return this.run(items[top], items[top + 1], items[top + 2], steps);
  }

  /** A diagram may be as deep as there are variables, so this keeps its own stack. */
  private run(operation: number, a: number, b: number, steps: number): number {
    const { stack } = this;
    const forgets = this.arithmetic === undefined;
    for (let result = this.known(operation, a, b); ; result = this.known(operation, a, b)) {
      if (result === UNFINISHED) {
        const { nodes } = this;
        let level = Math.min(nodes[4 * a + LEVEL], nodes[4 * b + LEVEL]);
        // A level that makes no difference is still summed over.
        if (operation >= 0 && level > operation) {
          if (forgets) operation = AND;
          else level = operation;
        }
        const frames = stack.reserve(FRAME);
        const top = (stack.size += FRAME) - FRAME;
        frames[top] = operation;
        frames[top + 1] = a;
        frames[top + 2] = b;
        frames[top + 3] = level;
        frames[top + 4] = AWAITS_LOW;
        this.budget.work += WORK_PER_STEP;
        if (--steps < 0) return UNFINISHED;
        if (level === operation) operation = AND;
        if (nodes[4 * a + LEVEL] === level) a = nodes[4 * a + LOW];
        if (nodes[4 * b + LEVEL] === level) b = nodes[4 * b + LOW];
        continue;
      }
      for (const frames = stack.items; ; stack.size -= FRAME) {
        if (stack.size === 0) return result;
        const top = stack.size - FRAME;
        const level = frames[top + 3];
        const low = frames[top + 4];
        operation = frames[top];
        a = frames[top + 1];
        b = frames[top + 2];
        if (low === AWAITS_LOW && !(forgets && level === operation && result === TRUE_BDD)) {
          const { nodes } = this;
          frames[top + 4] = result;
          if (level === operation) operation = AND;
          if (nodes[4 * a + LEVEL] === level) a = nodes[4 * a + HIGH];
          if (nodes[4 * b + LEVEL] === level) b = nodes[4 * b + HIGH];
          break;
        }
        if (low >= 0 && level === operation) {
          frames[top + 4] = AWAITS_JOIN;
          operation = forgets ? OR : PLUS;
          a = low;
          b = result;
          break;
        }
        if (low >= 0) result = this.node(level, low, result);
        this.remember(operation, Math.min(a, b), Math.max(a, b), result);
      }
    }
  }

  /** The result, if it is plain to see or remembered. */
  private known(operation: number, first: number, second: number): number {
    const { nodes, arithmetic } = this;
    const a = Math.min(first, second);
    const b = Math.max(first, second);
    if (a === FALSE_BDD) return operation < AND ? b : a;
    const level = Math.min(nodes[4 * a + LEVEL], nodes[4 * b + LEVEL]);
    if (arithmetic === undefined) {
      if (operation >= 0 && level > operation) operation = AND;
      if (operation < 0 && (a === b || a === TRUE_BDD)) return operation === OR ? a : b;
    } else if (operation === AND && a === TRUE_BDD) return b;
    const remembered = this.recall(operation, a, b);
    if (remembered !== UNFINISHED || level < this.lastLevel || operation >= 0 || arithmetic === undefined)
      return remembered;
    const leaf = operation === AND ? arithmetic.times(a, b) : arithmetic.plus(a, b);
    this.remember(operation, a, b, leaf);
    return leaf;
  }
}
