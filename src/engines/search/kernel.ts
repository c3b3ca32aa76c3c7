import { lowestBit } from '../../base/bits.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import type { IntLists } from '../../base/int-lists.js';
import { HIDDEN, isTarget, type Problem } from '../../formula/problem.js';
import { isReal } from '../../numbers/gaussian.js';
import { MOST_VERTICES, SmallGraph } from '../../order/small-graph.js';
import type { Numeric } from '../../values/algebra.js';
import type { ClauseIndex } from './clause-index.js';
import { BODY, componentEnd, VARIABLE_COUNT } from './components.js';
import { DenseTables } from './dense-tables.js';

export const UNSUITED = Symbol('unsuited');
/** Half or twice as many do about as well. */
const MOST_ENTRIES = 2 ** 14;
const OUTSIDE = -1;
/** While the odds of a component's variables span fewer bits than this in all, no entry can leave the range of a double. */
const MOST_BITS_OF_ODDS = 900;
/** What a variable adds to the roundings of a term: three in its odds, two products and a sum. */
const ROUNDINGS_PER_VARIABLE = 6;
/** The same on the way back: a sum, a quotient and a product. The long sums there add one for each entry. */
const ROUNDINGS_BACK = 3;
const NO_VARIABLES = new IntList();

/**
 * Counts a small, narrow component by variable elimination. An entry of a table costs a thousandth of a decision, so
 * the search only has to cut a component down to this width. It reads neither the trail nor the cache. Its entries
 * are doubles, so it takes weights only if they are positive and the value type has an error bound.
 */
export class Kernel<T> {
  private readonly graph = new SmallGraph();
  private readonly tables = new DenseTables(this.graph);
  /** By variable. */
  private readonly vertices: Int32Array;
  /** By variable: the weight of true over that of false, and the bits that this spans, which are Infinity if it will not do. */
  private readonly odds: Float64Array;
  private readonly bitsOfOdds: Float64Array;
  /** The variables of the component, as a bit set. */
  private readonly members: Int32Array;
  /** By vertex. */
  private readonly isHidden = new Uint8Array(MOST_VERTICES);
  private readonly ownOdds = new Float64Array(MOST_VERTICES);
  private readonly flows = new Float64Array(2 * MOST_VERTICES);
  /** The negative literals of the component's weighted variables. */
  private readonly weighted = new IntList();
  /** The listed clauses on vertices, each after its length. */
  private readonly clauses = new IntList();
  private readonly pair = new Int32Array(2);

  constructor(
    private readonly problem: Problem,
    private readonly index: ClauseIndex,
    private readonly binaries: IntLists,
    private readonly algebra: Numeric<T>,
    private readonly context: Context,
  ) {
    const { variables, weights } = problem;
    this.vertices = new Int32Array(variables + 1).fill(OUTSIDE);
    this.members = new Int32Array((variables >> 5) + 1);
    this.odds = new Float64Array(variables + 1).fill(1);
    this.bitsOfOdds = new Float64Array(variables + 1);
    for (let v = 1; weights !== undefined && v <= variables; v++) {
      const pair = [weights[2 * v], weights[2 * v + 1]];
      if (pair[0] === 1n && pair[1] === 1n) continue;
      const fits = algebra.ofRounded !== undefined && pair.every((weight) => isReal(weight) && weight > 0n);
      this.odds[v] = fits ? Number(pair[0]) / Number(pair[1]) || 0 : 0;
      this.bitsOfOdds[v] = 1 + Math.abs(Math.log2(this.odds[v]));
    }
    // A mere count says nothing of a target.
    for (let v = 1; problem.targets !== undefined && algebra.ofFlows === undefined && v <= variables; v++)
      if (isTarget(problem, v)) this.bitsOfOdds[v] = Infinity;
  }

  /** Nothing if it has no model. */
  evaluate(stack: Int32Array, component: number): T | undefined | typeof UNSUITED {
    const { vertices, members, isHidden, graph, tables, context } = this;
    const size = stack[component + VARIABLE_COUNT];
    const first = component + BODY;

    if (size > MOST_VERTICES) return UNSUITED;
    let bits = 0;
    for (let i = first; i < first + size; i++)
      if ((bits += this.bitsOfOdds[stack[i]]) > MOST_BITS_OF_ODDS) return UNSUITED;
    let hiddenLow = 0;
    let hiddenHigh = 0;
    for (let vertex = 0; vertex < size; vertex++) {
      const variable = stack[first + vertex];
      vertices[variable] = vertex;
      members[variable >> 5] |= 1 << variable;
      this.ownOdds[vertex] = this.odds[variable];
      const bit = (isHidden[vertex] = this.problem.roles[variable] === HIDDEN ? 1 : 0) << vertex;
      if (vertex < 32) hiddenLow |= bit;
      else hiddenHigh |= bit;
    }
    graph.clear(size);
    this.joinEdges(stack, first, size);
    this.joinClauses(stack, first + size, componentEnd(stack, component));
    let count = Infinity;
    const hasFlows = this.problem.targets !== undefined && this.hasTarget(stack, first, size);
    if (graph.eliminate(hiddenLow, hiddenHigh, context.scaled(MOST_ENTRIES))) {
      this.addClauses(stack, first, size);
      count = hasFlows
        ? tables.countWithFlows(isHidden, this.ownOdds, this.flows)
        : tables.count(isHidden, this.ownOdds);
      context.budget.work += 20 * size + (tables.visits >> 2);
      context.statistics.kernels++;
    }
    context.budget.work += 5 * size + 10 * graph.eliminated + this.clauses.size;
    for (let i = first; i < first + size; i++) {
      vertices[stack[i]] = OUTSIDE;
      members[stack[i] >> 5] = 0;
    }
    if (count === 0) return undefined;
    if (count > (bits > 0 ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER)) return UNSUITED;
    if (!hasFlows) return bits > 0 ? this.weigh(count, stack, first, size) : this.algebra.ofCount(count);
    const roundings = bits > 0 ? (ROUNDINGS_PER_VARIABLE + ROUNDINGS_BACK) * size + graph.entries : 0;
    return this.algebra.ofFlows?.(count, roundings, stack.subarray(first, first + size), this.flows) ?? UNSUITED;
  }

  private hasTarget(stack: Int32Array, first: number, size: number): boolean {
    for (let i = first; i < first + size; i++) if (isTarget(this.problem, stack[i])) return true;
    return false;
  }

  /** The tables took each variable's weight of false as its unit. */
  private weigh(sum: number, stack: Int32Array, first: number, size: number): T | typeof UNSUITED {
    const { algebra, weighted } = this;
    const rounded = algebra.ofRounded?.(sum, ROUNDINGS_PER_VARIABLE * size);
    if (rounded === undefined) return UNSUITED;
    weighted.size = 0;
    for (let i = first; i < first + size; i++) if (this.bitsOfOdds[stack[i]] > 0) weighted.push(2 * stack[i] + 1);
    return algebra.product([rounded, algebra.assignment(weighted, NO_VARIABLES)], 0, 2);
  }

  private joinEdges(stack: Int32Array, first: number, size: number): void {
    const { vertices, members } = this;
    const { low, high } = this.graph;
    const { edgeStarts, edges } = this.index;
    for (let vertex = 0; vertex < size; vertex++) {
      const variable = stack[first + vertex];
      for (let k = edgeStarts[variable]; k < edgeStarts[variable + 1]; k += 2) {
        for (let bits = edges[k + 1] & members[edges[k]]; bits !== 0; bits &= bits - 1) {
          const other = vertices[32 * edges[k] + lowestBit(bits)];
          if (other < 32) low[vertex] |= 1 << other;
          else high[vertex] |= 1 << other;
        }
      }
    }
  }

  /** The literals outside the component are false. */
  private joinClauses(stack: Int32Array, from: number, to: number): void {
    const { vertices, clauses } = this;
    const { low, high } = this.graph;
    const { starts, literals } = this.index;
    clauses.size = 0;
    for (let i = from; i < to; i++) {
      const clause = stack[i] >> 1;
      const items = clauses.reserve(MOST_VERTICES + 1);
      const start = clauses.size + 1;
      let end = start;
      let cliqueLow = 0;
      let cliqueHigh = 0;
      for (let k = starts[clause]; k < starts[clause + 1]; k++) {
        const vertex = vertices[literals[k] >> 1];
        if (vertex === OUTSIDE) continue;
        items[end++] = 2 * vertex + (literals[k] & 1);
        if (vertex < 32) cliqueLow |= 1 << vertex;
        else cliqueHigh |= 1 << vertex;
      }
      for (let k = start; k < end; k++) {
        low[items[k] >> 1] |= cliqueLow;
        high[items[k] >> 1] |= cliqueHigh;
      }
      items[start - 1] = end - start;
      clauses.size = end;
    }
  }

  private addClauses(stack: Int32Array, first: number, size: number): void {
    const { tables, vertices, binaries, pair, graph } = this;
    const { items, size: end } = this.clauses;
    tables.begin();
    for (let at = 0; at < end; at += items[at] + 1) tables.addClause(items, at + 1, at + 1 + items[at]);
    for (let own = 0; own < 2 * size; own++) {
      const literal = 2 * stack[first + (own >> 1)] + (own & 1);
      for (let k = binaries.start[literal]; k < binaries.end[literal]; k++) {
        const other = vertices[binaries.items[k] >> 1];
        // A learned clause may lie in no bag. It changes nothing, so it is left out then.
        if (other <= own >> 1 || !(graph.has(own >> 1, other) || graph.has(other, own >> 1))) continue;
        pair[0] = own;
        pair[1] = 2 * other + (binaries.items[k] & 1);
        tables.addClause(pair, 0, 2);
      }
      this.context.budget.work += binaries.size(literal);
    }
  }
}
