import type { Budget } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { AND, FALSE_NODE, GraphBuilder, LITERAL, TRUE_NODE, type Graph } from './graph.js';

// A block is a stretch of doubles. After these three, each of its targets has its number and the flows of true and of false.
export const [TOTAL, ROUNDINGS, TARGETS, FIRST_TARGET] = [0, 1, 2, 3];
export const DOUBLES_PER_TARGET = 3;

/** A node of another thread's tape, with all that has been added to that tape since the last one was sent. */
export interface SentNode extends Graph {
  readonly sender: number;
  readonly node: number;
  readonly weights: readonly bigint[];
  readonly literals: Int32Array;
  readonly blocks: Float64Array;
}

/** The label of a leaf is 2i + 2 for the weight i, and 2i + 1 for the block that starts at i. */
export function isBlock(label: number): boolean {
  return (label & 1) === 1;
}

export function placeOf(label: number): number {
  return (label - 1) >> 1;
}

/**
 * The sums and products of a count, kept for a pass back. Unlike a circuit, it holds only under the weights that it was
 * made with: a leaf is a weight, or a block of variables that were summed out together.
 */
export class Tape {
  readonly builder: GraphBuilder;
  readonly weights: bigint[] = [];
  /** By weight: the target's literal that it belongs to, or 0. */
  readonly literals = new IntList();
  blocks = new Float64Array(64);
  /** Whether some block is not exact. */
  isRounded = false;
  private blocksEnd = 0;
  private readonly sent = { nodes: TRUE_NODE + 1, weights: 0, blocks: 0 };
  /** By sender: the nodes that its own have become. */
  private readonly received = new Map<number, IntList>();

  constructor(private readonly budget: Budget) {
    this.builder = new GraphBuilder(budget);
  }

  weight(weight: bigint, literal = 0): number {
    this.literals.push(literal);
    return this.builder.leaf(2 * this.weights.push(weight));
  }

  /** A sum with the parts of it in which each literal is true. `flows` has two for each variable. A variable 0 is left out. */
  block(total: number, roundings: number, variables: ArrayLike<number> = [], flows: ArrayLike<number> = []): number {
    const start = this.blocksEnd;
    const blocks = this.reserveBlocks(FIRST_TARGET + DOUBLES_PER_TARGET * variables.length);
    let end = start + FIRST_TARGET;
    for (let i = 0; i < variables.length; i++) {
      if (variables[i] === 0) continue;
      blocks[end++] = variables[i];
      blocks[end++] = flows[2 * i];
      blocks[end++] = flows[2 * i + 1];
    }
    blocks[start + TOTAL] = total;
    blocks[start + ROUNDINGS] = roundings;
    blocks[start + TARGETS] = (end - start - FIRST_TARGET) / DOUBLES_PER_TARGET;
    this.blocksEnd = end;
    this.isRounded ||= roundings > 0;
    return this.builder.leaf(2 * start + 1);
  }

  /** For the tape of another thread, which must receive all that is sent, in the same order. */
  send(node: number, sender: number): SentNode {
    const { sent } = this;
    const [weightLabels, blockLabels] = [2 * sent.weights, 2 * sent.blocks];
    const { kinds, labels, starts, children } = this.builder.nodesFrom(sent.nodes);
    const news = {
      weights: this.weights.slice(sent.weights),
      literals: this.literals.view().slice(sent.weights),
      blocks: this.blocks.slice(sent.blocks, this.blocksEnd),
    };
    [sent.nodes, sent.weights, sent.blocks] = [sent.nodes + kinds.length, this.weights.length, this.blocksEnd];
    const own = labels.map((label) => label - (isBlock(label) ? blockLabels : weightLabels));
    return { sender, node, kinds, labels: own, starts, children, ...news };
  }

  receive({ sender, node, kinds, labels, starts, children, weights, literals, blocks }: SentNode): number {
    const { builder, blocksEnd } = this;
    const numbers = this.received.get(sender) ?? new IntList();
    if (numbers.size === 0) numbers.append([FALSE_NODE, TRUE_NODE]);
    this.received.set(sender, numbers);
    this.reserveBlocks(blocks.length).set(blocks, blocksEnd);
    this.blocksEnd += blocks.length;
    const parts = new IntList();
    for (let own = 0; own < kinds.length; own++) {
      const place = placeOf(labels[own]);
      parts.size = 0;
      for (let k = starts[own]; k < starts[own + 1]; k++) parts.push(numbers.items[children[k]]);
      if (kinds[own] !== LITERAL)
        numbers.push(kinds[own] === AND ? builder.and(parts.view()) : builder.or(0, parts.view()));
      else if (!isBlock(labels[own])) numbers.push(this.weight(weights[place], literals[place]));
      else {
        numbers.push(builder.leaf(labels[own] + 2 * blocksEnd));
        this.isRounded ||= blocks[place + ROUNDINGS] > 0;
      }
    }
    this.budget.work += 5 * kinds.length + children.length;
    return numbers.items[node];
  }

  private reserveBlocks(extra: number): Float64Array {
    const { blocks, blocksEnd, budget } = this;
    if (blocksEnd + extra <= blocks.length) return blocks;
    // A label is a 32-bit integer.
    if (blocksEnd + extra >= 2 ** 30) throw budget.outOfMemory();
    budget.reserve(blocks.byteLength + 8 * extra);
    this.blocks = new Float64Array(2 * blocks.length + extra);
    this.blocks.set(blocks.subarray(0, blocksEnd));
    return this.blocks;
  }
}
