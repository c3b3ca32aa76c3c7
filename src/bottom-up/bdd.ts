import type { Budget } from '../base/budget.js';
import { grown, IntList } from '../base/int-list.js';

export const FALSE_BDD = 0;
export const TRUE_BDD = 1;
/** The result of an operation that has run out of steps. */
export const UNFINISHED = -1;

// A node is four integers.
export const LEVEL = 0;
export const LOW = 1;
export const HIGH = 2;
const NEXT = 3;

/** The operation "and". One of 0 or more is "and, then forget this level". */
export const AND = -1;
const OR = -2;

// A frame of the stack is an operation, its two operands, their level, and the low result or what it waits for.
const FRAME = 5;
const AWAITS_LOW = -1;
const AWAITS_OR = -2;
const WORK_PER_STEP = 25;

/** Reduced ordered binary decision diagrams (Bryant, 1986). A child is always an older node on a deeper level. */
export class Bdd {
  nodes: Int32Array = new Int32Array(4 * 64);
  /** By node: the highest rank among the levels that it depends on. */
  ranks: Int32Array = new Int32Array(64).fill(-1);
  size = 2;
  private heads = new Int32Array(64);
  /** A lossy table of results: two operands, the operation and the result. */
  private memo = new Int32Array(4 * 64);
  private readonly stack = new IntList();

  constructor(
    /** By level. */
    private readonly levelRanks: Int32Array,
    private readonly budget: Budget,
  ) {
    this.nodes[4 * FALSE_BDD + LEVEL] = this.nodes[4 * TRUE_BDD + LEVEL] = levelRanks.length;
  }

  node(level: number, low: number, high: number): number {
    if (low === high) return low;
    if (this.size === this.heads.length) this.grow();
    const { nodes, heads, ranks } = this;
    const slot = hash(level, low, high) & (heads.length - 1);
    for (let node = heads[slot]; node !== 0; node = nodes[4 * node + NEXT]) {
      if (nodes[4 * node + LOW] === low && nodes[4 * node + HIGH] === high && nodes[4 * node + LEVEL] === level)
        return node;
    }
    const node = this.size++;
    nodes[4 * node + LEVEL] = level;
    nodes[4 * node + LOW] = low;
    nodes[4 * node + HIGH] = high;
    nodes[4 * node + NEXT] = heads[slot];
    ranks[node] = Math.max(this.levelRanks[level], ranks[low], ranks[high]);
    return (heads[slot] = node);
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
    for (let result = this.known(operation, a, b); ; result = this.known(operation, a, b)) {
      if (result === UNFINISHED) {
        const { nodes } = this;
        const level = Math.min(nodes[4 * a + LEVEL], nodes[4 * b + LEVEL]);
        const frames = stack.reserve(FRAME);
        const top = (stack.size += FRAME) - FRAME;
        frames[top] = operation = operation >= 0 && level > operation ? AND : operation;
        frames[top + 1] = a;
        frames[top + 2] = b;
        frames[top + 3] = level;
        frames[top + 4] = AWAITS_LOW;
        this.budget.work += WORK_PER_STEP;
        if (--steps < 0) return UNFINISHED;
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
        if (low === AWAITS_LOW && !(level === operation && result === TRUE_BDD)) {
          const { nodes } = this;
          frames[top + 4] = result;
          if (nodes[4 * a + LEVEL] === level) a = nodes[4 * a + HIGH];
          if (nodes[4 * b + LEVEL] === level) b = nodes[4 * b + HIGH];
          break;
        }
        if (low >= 0 && level === operation) {
          frames[top + 4] = AWAITS_OR;
          operation = OR;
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
    const { nodes, memo } = this;
    const a = Math.min(first, second);
    const b = Math.max(first, second);
    if (operation >= 0 && Math.min(nodes[4 * a + LEVEL], nodes[4 * b + LEVEL]) > operation) operation = AND;
    if (a === FALSE_BDD) return operation === OR ? b : a;
    if (operation < 0 && (a === b || a === TRUE_BDD)) return operation === OR ? a : b;
    const slot = (4 * hash(operation, a, b)) & (memo.length - 1);
    return memo[slot] === a && memo[slot + 1] === b && memo[slot + 2] === operation ? memo[slot + 3] : UNFINISHED;
  }

  private remember(operation: number, a: number, b: number, result: number): void {
    const { memo } = this;
    const slot = (4 * hash(operation, a, b)) & (memo.length - 1);
    memo[slot] = a;
    memo[slot + 1] = b;
    memo[slot + 2] = operation;
    memo[slot + 3] = result;
  }

  private grow(): void {
    const slots = 2 * this.heads.length;
    const nodes = (this.nodes = grown(this.nodes, 4 * slots));
    const heads = (this.heads = new Int32Array(slots));
    this.ranks = grown(this.ranks, slots);
    this.memo = new Int32Array(Math.min(4 * slots, MOST_MEMO_WORDS));
    for (let node = 2; node < this.size; node++) {
      const slot = hash(nodes[4 * node + LEVEL], nodes[4 * node + LOW], nodes[4 * node + HIGH]) & (slots - 1);
      nodes[4 * node + NEXT] = heads[slot];
      heads[slot] = node;
    }
  }
}

const MOST_MEMO_WORDS = 2 ** 22;

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b) ^ c, 0xc2b2ae35);
  return (mixed ^ (mixed >>> 15)) & 0xfffffff;
}
