import { lowestBit, popcount } from '../../base/bits.js';
import { IntList } from '../../base/int-list.js';
import { MOST_VERTICES, type SmallGraph } from '../../order/small-graph.js';

const NONE = -1;

const COPY = 0;
const MULTIPLY = 1;
const MULTIPLY_AND_ADD = 2;

/**
 * Bucket elimination on flat tables of counts. In the table of a bag, the later a variable is eliminated, the lower its
 * bit. So the bag's own variable is the highest, and what a child hands up has its bits in the parent's order.
 */
export class DenseTables {
  /** The entries that the last count went through. */
  visits = 0;
  private table = new Float64Array(0);
  /** By vertex. */
  private readonly positions = new Int32Array(MOST_VERTICES);
  /** By position: its bit in the bag in hand. */
  private readonly bits = new Int32Array(MOST_VERTICES);
  /** By position: the rest of its bag, as a set of positions, and where its table begins. */
  private readonly scopes = new Int32Array(2 * MOST_VERTICES);
  private readonly starts = new Int32Array(MOST_VERTICES);
  /** By position: linked lists of the tables and of the clauses that wait for it. */
  private readonly firstChild = new Int32Array(MOST_VERTICES);
  private readonly sibling = new Int32Array(MOST_VERTICES);
  private readonly firstClause = new Int32Array(MOST_VERTICES);
  /** For each clause: the next one in its bucket, its length, and its literals by position. */
  private readonly clauses = new IntList();

  constructor(private readonly graph: SmallGraph) {}

  /** Call once the graph is eliminated, and before any clause is added. */
  begin(): void {
    const { size, order, entries } = this.graph;
    if (this.table.length < 1.5 * entries) this.table = new Float64Array(2 * entries);
    for (let position = 0; position < size; position++) {
      this.positions[order[position]] = position;
      this.firstChild[position] = this.firstClause[position] = NONE;
    }
    this.clauses.size = 0;
  }

  /** Of literals on vertices, which must be a clique of the graph. */
  addClause(literals: Int32Array, from: number, to: number): void {
    const { clauses, positions, firstClause } = this;
    const items = clauses.reserve(to - from + 2);
    const clause = clauses.size;
    let first = MOST_VERTICES;
    for (let i = from; i < to; i++) {
      const position = positions[literals[i] >> 1];
      items[clause + 2 + i - from] = 2 * position + (literals[i] & 1);
      first = Math.min(first, position);
    }
    items[clause] = firstClause[first];
    items[clause + 1] = to - from;
    firstClause[first] = clause;
    clauses.size += to - from + 2;
  }

  /**
   * By vertex: whether it is hidden, and the weight of true if that of false is 1. Where those are all 1, the count is exact
   * if it is a safe integer, since no entry that adds to it can be larger.
   */
  count(isHidden: Uint8Array, odds: Float64Array): number {
    const { table, starts, graph } = this;
    let count = 1;
    let top = 0;
    this.visits = 0;
    for (let position = 0; position < graph.size; position++) {
      const size = this.layOutBag(position);
      const start = (starts[position] = this.sumOut(position, size, top, odds[graph.order[position]]));
      if (start === top) top += size;
      const half = size >> 1;
      if (isHidden[graph.order[position]] !== 0)
        for (let i = start; i < start + half; i++) table[i] = Math.min(table[i], 1);
      if (half === 1) count *= table[start];
      else this.handUp(position);
    }
    return count;
  }

  /**
   * The same count, and for each vertex that is not hidden the parts of it in which that is true and false. Each bag keeps its
   * table, with the sum that it hands up right behind it. On the way back that sum is replaced by the weight of all models for each
   * of its entries (Jensen, Lauritzen and Olesen, 1990). Where the count is exact so is each quotient, since it is a count too.
   */
  countWithFlows(isHidden: Uint8Array, odds: Float64Array, flows: Float64Array): number {
    const { table, starts, firstChild, sibling, graph } = this;
    let count = 1;
    this.visits = 0;
    for (let position = 0, top = 0; position < graph.size; position++) {
      const size = this.layOutBag(position);
      const half = size >> 1;
      const first = firstChild[position];
      if (first === NONE) table.fill(1, top, top + size);
      for (let child = first; child !== NONE; child = sibling[child])
        this.combine(child === first ? COPY : MULTIPLY, top, half, child);
      this.applyClauses(position, top, size);
      const ownOdds = odds[graph.order[position]];
      for (let i = top; i < top + half; i++) table[i + size] = table[i] + (table[i + half] *= ownOdds);
      starts[position] = top += size;
      if (isHidden[graph.order[position]] !== 0)
        for (let i = top; i < top + half; i++) table[i] = Math.min(table[i], 1);
      if (half === 1) count *= table[top];
      else this.handUp(position);
      top += half;
      this.visits += size;
    }
    for (let position = graph.size - 1; position >= 0 && count > 0; position--)
      if (isHidden[graph.order[position]] === 0) this.distribute(position, count, isHidden, flows);
    return count;
  }

  /** Turns a bag's table into the weight of all models for each entry, and sums that down for its variable and its children. */
  private distribute(position: number, count: number, isHidden: Uint8Array, flows: Float64Array): void {
    const { table, sibling, graph } = this;
    const size = this.layOutBag(position);
    const half = size >> 1;
    const start = this.starts[position] - size;
    if (half === 1) table[start + size] = count;
    let whenFalse = 0;
    let whenTrue = 0;
    for (let i = start; i < start + half; i++) {
      const outside = table[i + size] === 0 ? 0 : table[i + size] / (table[i] + table[i + half]);
      whenFalse += table[i] *= outside;
      whenTrue += table[i + half] *= outside;
    }
    flows[2 * graph.order[position]] = whenTrue;
    flows[2 * graph.order[position] + 1] = whenFalse;
    this.visits += size;
    for (let child = this.firstChild[position]; child !== NONE; child = sibling[child])
      if (isHidden[graph.order[child]] === 0) this.sumDown(start, half, child);
  }

  /** The reverse of `combine`: each entry that the child has handed up becomes the sum of those that it went into. */
  private sumDown(start: number, half: number, child: number): void {
    const { table } = this;
    const mask = this.maskOf(child) - half;
    const others = half - 1 - mask;
    const first = this.starts[child];
    const length = 1 << popcount(mask);
    for (let to = first; to < first + 2 * length; to++) table[to] = 0;
    let rest = 0;
    do {
      for (let to = first, own = 0; to < first + length; to++, own = (own - mask) & mask) {
        const from = (start + rest + own) | 0;
        table[to] += table[from];
        table[(to + length) | 0] += table[(from + half) | 0];
      }
    } while ((rest = (rest - others) & others) !== 0);
    this.visits += half;
  }

  /** To the bag of the first variable in its scope. */
  private handUp(position: number): void {
    const { scopes, firstChild } = this;
    const low = scopes[2 * position];
    const parent = low !== 0 ? lowestBit(low) : 32 + lowestBit(scopes[2 * position + 1]);
    this.sibling[position] = firstChild[parent];
    firstChild[parent] = position;
  }

  /** Gives the size of its table. */
  private layOutBag(position: number): number {
    const { graph, positions, scopes, bits } = this;
    const vertex = graph.order[position];
    let low = 0;
    let high = 0;
    for (let offset = 0, set = graph.low[vertex]; offset < MOST_VERTICES; offset += 32, set = graph.high[vertex]) {
      for (; set !== 0; set &= set - 1) {
        const other = positions[offset + lowestBit(set)];
        if (other === position) continue;
        if (other < 32) low |= 1 << other;
        else high |= 1 << other;
      }
    }
    scopes[2 * position] = low;
    scopes[2 * position + 1] = high;
    let bit = 1;
    for (; high !== 0; high ^= 1 << (31 - Math.clz32(high)), bit <<= 1) bits[63 - Math.clz32(high)] = bit;
    for (; low !== 0; low ^= 1 << (31 - Math.clz32(low)), bit <<= 1) bits[31 - Math.clz32(low)] = bit;
    bits[position] = bit;
    return 2 * bit;
  }

  /** The bits, in the bag in hand, of what a child hands up. */
  private maskOf(child: number): number {
    const { scopes, bits } = this;
    let mask = 0;
    for (let set = scopes[2 * child]; set !== 0; set &= set - 1) mask |= bits[lowestBit(set)];
    for (let set = scopes[2 * child + 1]; set !== 0; set &= set - 1) mask |= bits[32 + lowestBit(set)];
    return mask;
  }

  /** Multiplies the children and the clauses, and adds the two halves. The result is at `top`, or in place of a child. */
  private sumOut(position: number, size: number, top: number, odds: number): number {
    const { table, starts, sibling } = this;
    const half = size >> 1;
    const first = this.firstChild[position];
    const last = first === NONE ? NONE : sibling[first];
    let start = top;
    if (first === NONE) for (let i = top; i < top + size; i++) table[i] = 1;
    else if (this.maskOf(first) === size - 1) start = starts[first];
    else this.combine(COPY, start, half, first);
    this.applyClauses(position, start, size);
    if (odds !== 1) for (let i = start + half; i < start + size; i++) table[i] *= odds;
    this.visits += half;
    if (last === NONE) {
      for (let i = start; i < start + half; i++) table[i] += table[i + half];
      return start;
    }
    for (let child = sibling[last]; child !== NONE; child = sibling[child]) this.combine(MULTIPLY, start, half, child);
    this.combine(MULTIPLY_AND_ADD, start, half, last);
    return start;
  }

  /** Goes through both halves at once. `(subset - set) & set` is the next subset of a set of bits, and 0 after the last. */
  private combine(operation: number, start: number, half: number, child: number): void {
    const { table } = this;
    const mask = this.maskOf(child) - half;
    const others = half - 1 - mask;
    const source = this.starts[child];
    const length = 1 << popcount(mask);
    const end = source + length;
    let rest = 0;
    do {
      const base = (start + rest) | 0;
      let own = 0;
      if (operation === COPY) {
        for (let from = source; from < end; from++, own = (own - mask) & mask) {
          const to = (base + own) | 0;
          table[to] = table[from];
          table[(to + half) | 0] = table[(from + length) | 0];
        }
      } else if (operation === MULTIPLY) {
        for (let from = source; from < end; from++, own = (own - mask) & mask) {
          const to = (base + own) | 0;
          table[to] *= table[from];
          table[(to + half) | 0] *= table[(from + length) | 0];
        }
      } else {
        for (let from = source; from < end; from++, own = (own - mask) & mask) {
          const to = (base + own) | 0;
          table[to] = table[to] * table[from] + table[(to + half) | 0] * table[(from + length) | 0];
        }
      }
    } while ((rest = (rest - others) & others) !== 0);
    this.visits += half;
  }

  private applyClauses(position: number, start: number, size: number): void {
    const { table, bits } = this;
    const { items } = this.clauses;
    for (let clause = this.firstClause[position]; clause !== NONE; clause = items[clause]) {
      let others = size - 1;
      let falsifying = start;
      for (let i = clause + 2, end = i + items[clause + 1]; i < end; i++) {
        const bit = bits[items[i] >> 1];
        others ^= bit;
        falsifying += bit & -(items[i] & 1);
      }
      let rest = 0;
      do table[falsifying + rest] = 0;
      while ((rest = (rest - others) & others) !== 0);
      this.visits += size >> items[clause + 1];
    }
  }
}
