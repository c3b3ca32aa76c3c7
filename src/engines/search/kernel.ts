import { lowestBit } from '../../base/bits.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import type { IntLists } from '../../base/int-lists.js';
import { HIDDEN, isTarget, type Problem } from '../../formula/problem.js';
import { isReal } from '../../numbers/gaussian.js';
import type { Numeric } from '../../values/algebra.js';
import type { ClauseIndex } from './clause-index.js';
import { BODY, CLAUSE_COUNT, VARIABLE_COUNT } from './components.js';
import { KernelModule, MOST_VERTICES } from './kernel-module.js';

export const UNSUITED = Symbol('unsuited');
/** The entries of all tables of one slice. Half or twice as many do about as well. */
const SLICE_ENTRIES = 2 ** 15;
/** A component is counted between two pauses, and given up after this much work. */
const MOST_WORK = 1e6;
/** The kernel takes wider components by this factor while they need less than this share of that, and narrower ones by the other once it has given up. */
const GROWING = 1.05;
const AMPLE_SHARE = 0.05;
const SHRINKING = 4;
const OUTSIDE = -1;
/** While the odds of a component's variables span fewer bits than this in all, no entry can leave the range of a double. */
const MOST_BITS_OF_ODDS = 900;
/** What a variable adds to the roundings of a term: three in its odds, two products and a sum. */
const ROUNDINGS_PER_VARIABLE = 6;
/** The sum of the lanes. */
const LAST_ROUNDINGS = 8;
/** The same on the way back: three products. The long sums there add one for each term. */
const ROUNDINGS_BACK = 3;
const NO_VARIABLES = new IntList();

/**
 * Counts a small, narrow component by variable elimination. An entry of a table costs a thousandth of a decision, so
 * the search only has to cut a component down to this width. It reads neither the trail nor the cache. Its entries
 * are doubles, so it takes weights only if they are positive and the value type has an error bound.
 */
export class Kernel<T> {
  /** By variable. */
  private readonly vertices: Int32Array;
  /** By variable: the weight of true over that of false, and the bits that this spans, which are Infinity if it will not do. */
  private readonly odds: Float64Array;
  private readonly bitsOfOdds: Float64Array;
  /** The variables of the component, as a bit set. */
  private readonly members: Int32Array;
  /** The negative literals of the component's weighted variables. */
  private readonly weighted = new IntList();
  /** By vertex: those with which it shares an original binary clause. */
  private readonly edges = new Int32Array(2 * MOST_VERTICES);

  /** The entries that a component may have before it is sliced. It follows how much work those have taken that had about as many. */
  private mostEntries: number;

  constructor(
    private readonly problem: Problem,
    private readonly index: ClauseIndex,
    private readonly binaries: IntLists,
    private readonly algebra: Numeric<T>,
    private readonly context: Context,
  ) {
    const { variables, weights } = problem;
    this.mostEntries = context.scaled(SLICE_ENTRIES);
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
    const { vertices, members, context } = this;
    const size = stack[component + VARIABLE_COUNT];
    const first = component + BODY;
    if (size > MOST_VERTICES) return UNSUITED;
    let bits = 0;
    for (let i = first; i < first + size; i++)
      if ((bits += this.bitsOfOdds[stack[i]]) > MOST_BITS_OF_ODDS) return UNSUITED;
    const module = KernelModule.get();
    if (module === null) return UNSUITED;
    const hasFlows = this.problem.targets !== undefined && this.hasTarget(stack, first, size);
    const count = this.count(module, stack, component, hasFlows);
    for (let i = first; i < first + size; i++) {
      vertices[stack[i]] = OUTSIDE;
      members[stack[i] >> 5] = 0;
    }
    if (count === 0) return undefined;
    if (!(count <= (bits > 0 ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER))) return UNSUITED;
    context.statistics.kernels++;
    if (!hasFlows) return bits > 0 ? this.weigh(count, stack, first, size) : this.algebra.ofCount(count);
    const { longestSum, slices } = module.code;
    const roundings =
      (ROUNDINGS_PER_VARIABLE + ROUNDINGS_BACK) * size + LAST_ROUNDINGS + longestSum.value + slices.value;
    const variables = stack.subarray(first, first + size);
    return this.algebra.ofFlows?.(count, bits > 0 ? roundings : 0, variables, module.flows) ?? UNSUITED;
  }

  /** NaN if the component is too wide. */
  private count(module: KernelModule, stack: Int32Array, component: number, hasFlows: boolean): number {
    const { vertices, members, context } = this;
    const { code, odds, mostClauses } = module;
    const size = stack[component + VARIABLE_COUNT];
    const first = component + BODY;
    let clauses = stack[component + CLAUSE_COUNT];
    if (clauses > mostClauses) return NaN;
    let hiddenLow = 0;
    let hiddenHigh = 0;
    for (let vertex = 0; vertex < size; vertex++) {
      const variable = stack[first + vertex];
      vertices[variable] = vertex;
      members[variable >> 5] |= 1 << variable;
      odds[vertex] = this.odds[variable];
      const bit = (this.problem.roles[variable] === HIDDEN ? 1 : 0) << vertex;
      if (vertex < 32) hiddenLow |= bit;
      else hiddenHigh |= bit;
    }
    this.writeEdges(module, stack, first, size);
    this.writeClauses(module, stack, first + size, clauses);
    const { mostEntries } = this;
    const entries = code.measure(size, clauses, hiddenLow, hiddenHigh, mostEntries);
    context.budget.work += 4 * (size + clauses);
    clauses = entries > mostEntries ? NaN : this.writeBinaries(module, stack, first, size, clauses);
    const [sliceEntries, mostWork] = [context.scaled(SLICE_ENTRIES), context.scaled(MOST_WORK)];
    const count = Number.isNaN(clauses) ? NaN : code.count(clauses, entries, sliceEntries, mostWork, +hasFlows);
    const work = code.work();
    context.budget.work += work;
    if (Number.isNaN(clauses)) return NaN;
    if (entries > sliceEntries) context.statistics.slices += code.slices.value;
    if (Number.isNaN(count)) this.mostEntries = Math.max(sliceEntries, entries / SHRINKING);
    else if (context.techniques.slicing && entries > mostEntries / 4)
      this.mostEntries = Math.max(sliceEntries, mostEntries * (work < AMPLE_SHARE * mostWork ? GROWING : 1 / GROWING));
    return count;
  }

  private hasTarget(stack: Int32Array, first: number, size: number): boolean {
    for (let i = first; i < first + size; i++) if (isTarget(this.problem, stack[i])) return true;
    return false;
  }

  /** The tables took each variable's weight of false as its unit. */
  private weigh(sum: number, stack: Int32Array, first: number, size: number): T | typeof UNSUITED {
    const { algebra, weighted } = this;
    const rounded = algebra.ofRounded?.(sum, ROUNDINGS_PER_VARIABLE * size + LAST_ROUNDINGS);
    if (rounded === undefined) return UNSUITED;
    weighted.size = 0;
    for (let i = first; i < first + size; i++) if (this.bitsOfOdds[stack[i]] > 0) weighted.push(2 * stack[i] + 1);
    return algebra.product([rounded, algebra.assignment(weighted, NO_VARIABLES)], 0, 2);
  }

  private writeEdges({ bags }: KernelModule, stack: Int32Array, first: number, size: number): void {
    const { vertices, members, edges: own } = this;
    const { edgeStarts, edges } = this.index;
    for (let vertex = 0; vertex < size; vertex++) {
      const variable = stack[first + vertex];
      let low = 0;
      let high = 0;
      for (let k = edgeStarts[variable]; k < edgeStarts[variable + 1]; k += 2) {
        for (let bits = edges[k + 1] & members[edges[k]]; bits !== 0; bits &= bits - 1) {
          const other = vertices[32 * edges[k] + lowestBit(bits)];
          if (other < 32) low |= 1 << other;
          else high |= 1 << other;
        }
      }
      bags[2 * vertex] = own[2 * vertex] = low;
      bags[2 * vertex + 1] = own[2 * vertex + 1] = high;
    }
  }

  /** The literals outside the component are false. */
  private writeClauses(module: KernelModule, stack: Int32Array, from: number, count: number): void {
    const { vertices } = this;
    const { starts, literals } = this.index;
    for (let i = 0; i < count; i++) {
      const clause = stack[from + i] >> 1;
      module.clear(i);
      for (let k = starts[clause]; k < starts[clause + 1]; k++) {
        const vertex = vertices[literals[k] >> 1];
        if (vertex !== OUTSIDE) module.include(i, vertex, literals[k] & 1);
      }
    }
  }

  /** Gives the new number of clauses. A learned one is left out unless it lies on an edge, since it would widen the order. */
  private writeBinaries(module: KernelModule, stack: Int32Array, first: number, size: number, count: number): number {
    const { vertices, binaries, edges } = this;
    for (let own = 0; own < 2 * size; own++) {
      const vertex = own >> 1;
      const literal = 2 * stack[first + vertex] + (own & 1);
      for (let k = binaries.start[literal]; k < binaries.end[literal]; k++) {
        const other = vertices[binaries.items[k] >> 1];
        if (other <= vertex || (edges[2 * vertex + (other >> 5)] & (1 << other)) === 0) continue;
        if (count === module.mostClauses) return NaN;
        module.clear(count);
        module.include(count, vertex, own & 1);
        module.include(count++, other, binaries.items[k] & 1);
      }
      this.context.budget.work += binaries.size(literal);
    }
    return count;
  }
}
