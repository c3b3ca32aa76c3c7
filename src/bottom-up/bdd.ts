import type { Budget } from '../base/budget.js';
import { grown } from '../base/int-list.js';

export const FALSE_BDD = 0;
export const TRUE_BDD = 1;
/** The result of an operation that passed the work limit. Asking again goes on from the remembered results. */
export const UNFINISHED = -1;

// A node is four integers.
export const LEVEL = 0;
export const LOW = 1;
export const HIGH = 2;
const NEXT = 3;

/** The operation "and". Any other is "and, then quantify this level". */
const AND = -1;
const OR = -2;

/**
 * Reduced ordered binary decision diagrams (Bryant, 1986). A child is always an older node on a higher level. Nothing is
 * ever freed, and recursion goes at most twice as deep as there are levels.
 */
export class Bdd {
  nodes: Int32Array = new Int32Array(4 * 1024);
  size = 2;
  private heads = new Int32Array(1024);
  /** A lossy table of results: two operands, the operation and the result. */
  private memo = new Int32Array(4 * 1024);
  private stepsLeft = 0;

  constructor(
    levels: number,
    private readonly budget: Budget,
  ) {
    this.nodes[4 * FALSE_BDD + LEVEL] = this.nodes[4 * TRUE_BDD + LEVEL] = levels;
  }

  node(level: number, low: number, high: number): number {
    if (low === high) return low;
    if (this.size === this.heads.length) this.grow();
    const { nodes, heads } = this;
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
    return (heads[slot] = node);
  }

  /** The conjunction, with the variable on level `quantified` projected out, if one is given. */
  and(a: number, b: number, steps: number, quantified = AND): number {
    this.stepsLeft = steps;
    const result = this.apply(quantified, a, b);
    this.budget.work += 10 + 25 * (steps - this.stepsLeft);
    return result;
  }

  private apply(operation: number, a: number, b: number): number {
    if (a > b) return this.apply(operation, b, a);
    const { nodes } = this;
    const level = Math.min(nodes[4 * a + LEVEL], nodes[4 * b + LEVEL]);
    if (operation >= 0 && level > operation) operation = AND;
    if (a === FALSE_BDD) return operation === OR ? b : a;
    if (operation < 0 && (a === b || a === TRUE_BDD)) return operation === OR ? a : b;
    const key = hash(operation, a, b);
    let slot = (4 * key) & (this.memo.length - 1);
    if (this.memo[slot] === a && this.memo[slot + 1] === b && this.memo[slot + 2] === operation)
      return this.memo[slot + 3];
    if (--this.stepsLeft < 0) return UNFINISHED;

    const splitsA = nodes[4 * a + LEVEL] === level;
    const splitsB = nodes[4 * b + LEVEL] === level;
    const low = this.apply(operation, splitsA ? nodes[4 * a + LOW] : a, splitsB ? nodes[4 * b + LOW] : b);
    if (low === UNFINISHED) return low;
    const high = this.apply(operation, splitsA ? nodes[4 * a + HIGH] : a, splitsB ? nodes[4 * b + HIGH] : b);
    if (high === UNFINISHED) return high;
    const result = level === operation ? this.apply(OR, low, high) : this.node(level, low, high);
    if (result === UNFINISHED) return result;

    const { memo } = this;
    slot = (4 * key) & (memo.length - 1);
    memo[slot] = a;
    memo[slot + 1] = b;
    memo[slot + 2] = operation;
    memo[slot + 3] = result;
    return result;
  }

  private grow(): void {
    const slots = 2 * this.heads.length;
    const nodes = (this.nodes = grown(this.nodes, 4 * slots));
    const heads = (this.heads = new Int32Array(slots));
    this.memo = new Int32Array(4 * slots);
    for (let node = 2; node < this.size; node++) {
      const slot = hash(nodes[4 * node + LEVEL], nodes[4 * node + LOW], nodes[4 * node + HIGH]) & (slots - 1);
      nodes[4 * node + NEXT] = heads[slot];
      heads[slot] = node;
    }
  }
}

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b) ^ c, 0xc2b2ae35);
  return (mixed ^ (mixed >>> 15)) & 0xfffffff;
}
