import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import type { IntLists } from '../../base/int-lists.js';
import { isTarget, type Problem } from '../../formula/problem.js';
import { isReal } from '../../numbers/gaussian.js';
import type { Numeric } from '../../values/algebra.js';
import type { ClauseIndex } from './clause-index.js';
import { BODY, VARIABLE_COUNT } from './components.js';
import { KernelClauses } from './kernel-clauses.js';
import { KernelModule, MOST_VERTICES } from './kernel-module.js';
import { KernelReach } from './kernel-reach.js';
import { KernelResidues } from './kernel-residues.js';

export const UNSUITED = Symbol('unsuited');
/** The entries of all tables of one slice, and their residues where they have those. Half or twice as many do about as well. */
const SLICE_ENTRIES = 2 ** 15;
const SLICE_RESIDUES = 2 ** 16;
/** A component is counted between two pauses, and given up after this much work. */
const MOST_WORK = 1e6;
/** While the odds of a component's variables span fewer bits than this in all, no entry can leave the range of a double. */
const MOST_BITS_OF_ODDS = 900;
/** What a variable adds to the roundings of a term: three in its odds, two products and a sum. */
const ROUNDINGS_PER_VARIABLE = 6;
/** The same on the way back: three products. The long sums there add one for each term. */
const ROUNDINGS_BACK = 3;
/** Those in the sum of the lanes. */
const LAST_ROUNDINGS = 8;
const NO_VARIABLES = new IntList();

/**
 * Counts a small, narrow component by variable elimination, in `wasm/kernel`. An entry of a table costs far less than a
 * decision, so the search only has to cut a component down to this width. It reads neither the trail nor the cache.
 * Its entries are doubles where there are no weights, or positive ones and an error bound. Exact weights go by residues.
 */
export class Kernel<T> {
  readonly reach = new KernelReach();
  private readonly clauses: KernelClauses;
  private readonly residues: KernelResidues | undefined;
  /** By variable: the weight of true over that of false, and the bits that this spans, which are Infinity if it will not do. */
  private readonly odds: Float64Array;
  private readonly bitsOfOdds: Float64Array;
  /** The negative literals of the component's weighted variables. */
  private readonly weighted = new IntList();

  constructor(
    private readonly problem: Problem,
    index: ClauseIndex,
    binaries: IntLists,
    private readonly algebra: Numeric<T>,
    private readonly context: Context,
  ) {
    const { variables, weights, roles, targets } = problem;
    this.clauses = new KernelClauses(roles, index, binaries, context.budget);
    if (
      weights !== undefined &&
      algebra.ofInteger !== undefined &&
      targets === undefined &&
      context.techniques.residues
    )
      this.residues = new KernelResidues(weights, context.budget);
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
    for (let v = 1; targets !== undefined && algebra.ofFlows === undefined && v <= variables; v++)
      if (isTarget(problem, v)) this.bitsOfOdds[v] = Infinity;
  }

  /** Nothing if it has no model. */
  evaluate(stack: Int32Array, component: number): T | undefined | typeof UNSUITED {
    const size = stack[component + VARIABLE_COUNT];
    const first = component + BODY;
    const module = size > MOST_VERTICES ? null : KernelModule.get();
    if (module === null) return UNSUITED;
    let bits = 0;
    for (let i = first; i < first + size; i++) bits += this.bitsOfOdds[stack[i]];
    if (bits > MOST_BITS_OF_ODDS) return this.evaluateByResidues(module, stack, component);
    const hasFlows = this.problem.targets !== undefined && this.hasTarget(stack, first, size);
    const count = this.count(module, stack, component, hasFlows, 0);
    if (count === 0) return undefined;
    if (!(count <= (bits > 0 ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER))) return UNSUITED;
    if (!hasFlows) return bits > 0 ? this.weigh(count, stack, first, size) : this.algebra.ofCount(count);
    const { longestSum, slices } = module.code;
    const roundings =
      (ROUNDINGS_PER_VARIABLE + ROUNDINGS_BACK) * size + LAST_ROUNDINGS + longestSum.value + slices.value;
    const variables = stack.subarray(first, first + size);
    return this.algebra.ofFlows?.(count, bits > 0 ? roundings : 0, variables, module.flows) ?? UNSUITED;
  }

  private evaluateByResidues(
    module: KernelModule,
    stack: Int32Array,
    component: number,
  ): T | undefined | typeof UNSUITED {
    const { residues } = this;
    const first = component + BODY;
    const lanes = residues?.lanesFor(stack, first, first + stack[component + VARIABLE_COUNT]) ?? Infinity;
    if (residues === undefined || lanes > module.moduli.length) return UNSUITED;
    const models = this.count(module, stack, component, false, lanes);
    if (!(models > 0)) return models === 0 ? undefined : UNSUITED;
    this.context.statistics.residueKernels++;
    return this.algebra.ofInteger?.(residues.read(module, lanes)) ?? UNSUITED;
  }

  /** NaN if the component is too wide. With lanes of residues it is only the number of models. */
  private count(module: KernelModule, stack: Int32Array, component: number, hasFlows: boolean, lanes: number): number {
    const { context, clauses, reach } = this;
    const { code, odds } = module;
    const sliceEntries = context.scaled(lanes > 0 ? SLICE_RESIDUES / lanes : SLICE_ENTRIES);
    const entries = clauses.write(module, stack, component, reach.value * sliceEntries);
    if (Number.isNaN(entries)) return NaN;
    const first = component + BODY;
    const size = stack[component + VARIABLE_COUNT];
    for (let vertex = 0; vertex < size; vertex++) odds[vertex] = lanes > 0 ? 1 : this.odds[stack[first + vertex]];
    if (lanes > 0) this.residues?.write(module, stack, first, first + size, lanes);
    const mostWork = context.scaled(MOST_WORK);
    const count = code.count(clauses.count, entries, sliceEntries, mostWork, +hasFlows, lanes);
    const work = code.takeWork();
    context.budget.work += work;
    context.statistics.kernels++;
    if (entries > sliceEntries) context.statistics.slices += code.slices.value;
    if (Number.isNaN(count)) reach.onGivenUp(entries / sliceEntries);
    else if (context.techniques.slicing) reach.onCounted(entries / sliceEntries, work / mostWork);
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
}
