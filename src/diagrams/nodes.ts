import type { Budget } from '../base/budget.js';
import { grown } from '../base/int-list.js';

export const FALSE_BDD = 0;
export const TRUE_BDD = 1;
/** The result of an operation that has run out of steps. */
export const UNFINISHED = -1;

// A node is four integers. Only this folder reads them, and all other code goes through the methods.
export const LEVEL = 0;
export const LOW = 1;
export const HIGH = 2;
const NEXT = 3;

/** Growing a table beyond this would keep a signal waiting. */
const MOST_NODES = 2 ** 23;
const BYTES_PER_NODE = 100;
const MOST_MEMO_WORDS = 2 ** 22;
const NEAR_SLOTS = 2 ** 13 - 1;

/**
 * What all kinds of decision diagrams share: each node stored once, and a memo for operations. A child is always an older
 * node on a deeper level.
 */
export class Nodes {
  nodes: Int32Array = new Int32Array(4 * 64);
  /** By node: the highest rank among the levels that it depends on. */
  ranks: Int32Array = new Int32Array(64).fill(-1);
  size = 2;
  /** That of the leaves. */
  readonly lastLevel: number;
  private heads = new Int32Array(64);
  /** A lossy table of results: two operands, the operation and the result. */
  private memo = new Int32Array(4 * 64);

  constructor(
    /** By level. */
    private readonly levelRanks: Int32Array,
    readonly budget: Budget,
  ) {
    this.nodes[4 * FALSE_BDD + LEVEL] = this.nodes[4 * TRUE_BDD + LEVEL] = this.lastLevel = levelRanks.length;
  }

  /** With the room that its tables need to grow. */
  get bytes(): number {
    return BYTES_PER_NODE * this.size;
  }

  fitsIn(bytes: number): boolean {
    return this.size < MOST_NODES && this.bytes <= bytes;
  }

  levelOf(node: number): number {
    return this.nodes[4 * node + LEVEL];
  }

  /** The child for the value 0 or 1 of an inner node's variable. */
  childOf(node: number, value: number): number {
    return this.nodes[4 * node + LOW + value];
  }

  /** A new leaf. In place of children it holds the number of its value, and that value's hash. */
  leaf(index: number, valueHash: number): number {
    if (this.size === this.heads.length) this.grow();
    return this.add(this.lastLevel, index, valueHash, -1);
  }

  /** The latest leaf with this hash, or `FALSE_BDD`. */
  findLeaf(valueHash: number): number {
    const { nodes, lastLevel } = this;
    let node = this.heads[this.slotOf(lastLevel, 0, valueHash)];
    while (node !== 0 && (nodes[4 * node + HIGH] !== valueHash || nodes[4 * node + LEVEL] !== lastLevel))
      node = nodes[4 * node + NEXT];
    return node;
  }

  /** Drops the nodes that no root reaches, and any unfinished operation. Gives the new number of each that stays. */
  collect(roots: Iterable<number>): Int32Array {
    const { nodes, ranks, size, lastLevel } = this;
    this.budget.reserve(4 * size);
    const numbers = new Int32Array(size);
    for (const root of roots) numbers[root] = 1;
    for (let node = size - 1; node > TRUE_BDD; node--) {
      if (numbers[node] === 0 || nodes[4 * node + LEVEL] === lastLevel) continue;
      numbers[nodes[4 * node + LOW]] = numbers[nodes[4 * node + HIGH]] = 1;
    }
    numbers.set([FALSE_BDD, TRUE_BDD]);
    this.size = 2;
    this.heads.fill(0);
    this.memo.fill(0);
    for (let node = 2; node < size; node++) {
      if (numbers[node] === 0) continue;
      const level = nodes[4 * node + LEVEL];
      const low = nodes[4 * node + LOW];
      const high = nodes[4 * node + HIGH];
      numbers[node] =
        level === lastLevel
          ? this.add(level, low, high, -1)
          : this.add(level, numbers[low], numbers[high], ranks[node]);
    }
    this.budget.work += 2 * size;
    return numbers;
  }

  protected unique(level: number, low: number, high: number): number {
    if (this.size === this.heads.length) this.grow();
    const { nodes, ranks } = this;
    // The latest node has no parent yet.
    const isNew = Math.max(low, high) === this.size - 1;
    for (let node = isNew ? 0 : this.heads[this.slotOf(level, low, high)]; node !== 0; node = nodes[4 * node + NEXT]) {
      if (nodes[4 * node + LOW] === low && nodes[4 * node + HIGH] === high && nodes[4 * node + LEVEL] === level)
        return node;
    }
    return this.add(level, low, high, Math.max(this.levelRanks[level], ranks[low], ranks[high]));
  }

  /** UNFINISHED if it is not in the memo. */
  protected recall(operation: number, a: number, b: number): number {
    const { memo } = this;
    const slot = (4 * hash(operation, a, b)) & (memo.length - 1);
    return memo[slot] === a && memo[slot + 1] === b && memo[slot + 2] === operation ? memo[slot + 3] : UNFINISHED;
  }

  protected remember(operation: number, a: number, b: number, result: number): void {
    const { memo } = this;
    const slot = (4 * hash(operation, a, b)) & (memo.length - 1);
    memo[slot] = a;
    memo[slot + 1] = b;
    memo[slot + 2] = operation;
    memo[slot + 3] = result;
  }

  private grow(): void {
    const slots = 2 * this.heads.length;
    this.nodes = grown(this.nodes, 4 * slots);
    this.heads = new Int32Array(slots);
    this.ranks = grown(this.ranks, slots);
    this.memo = new Int32Array(Math.min(4 * slots, MOST_MEMO_WORDS));
    const { nodes, heads } = this;
    for (let node = 2; node < this.size; node++) {
      const slot = this.slotOf(nodes[4 * node + LEVEL], nodes[4 * node + LOW], nodes[4 * node + HIGH]);
      nodes[4 * node + NEXT] = heads[slot];
      heads[slot] = node;
    }
  }

  private add(level: number, low: number, high: number, rank: number): number {
    const { nodes, heads } = this;
    const node = this.size++;
    const slot = this.slotOf(level, low, high);
    nodes[4 * node + LEVEL] = level;
    nodes[4 * node + LOW] = low;
    nodes[4 * node + HIGH] = high;
    nodes[4 * node + NEXT] = heads[slot];
    this.ranks[node] = rank;
    return (heads[slot] = node);
  }

  /** Nodes that are made together mostly have children that were, so their slots are near each other, and in the processor's cache. */
  private slotOf(level: number, low: number, high: number): number {
    const slot =
      level === this.lastLevel ? hash(level, 0, high) : Math.max(low, high) + (hash(level, low, high) & NEAR_SLOTS);
    return slot & (this.heads.length - 1);
  }
}

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b) ^ c, 0xc2b2ae35);
  return (mixed ^ (mixed >>> 15)) & 0xfffffff;
}
