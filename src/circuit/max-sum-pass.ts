import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import type { Reals } from '../values/reals.js';
import { AND, LITERAL, type Graph } from './graph.js';
import { totalOf, type Valuation } from './valuation.js';

// What a node has to do with the targets.
const UNTOUCHED = 0;
const ABOVE_TARGET = 1;
const DECIDES_TARGET = 2;

/**
 * An upper bound on the weight of any assignment to the targets: a decision on one takes its larger branch, and any other adds
 * (Huang, Chavira and Darwiche, 2006). It is too high only where the branches of a sum choose differently.
 */
export class MaxSumPass<N> {
  /** By node. */
  private readonly kinds: Uint8Array;
  /** The nodes that have a target below them or are one, ascending. All others keep their values. */
  private readonly nodes = new IntList();
  /** By node: its share of the bound, which is above 0 wherever a model that counts passes through it. */
  private readonly shares: Float64Array;

  private constructor(
    private readonly valuation: Valuation<N>,
    private readonly reals: Reals<N>,
    private readonly variables: readonly number[],
    private readonly budget: Budget,
  ) {
    const { length } = valuation.graph.kinds;
    budget.reserve(9 * length);
    [this.kinds, this.shares] = [new Uint8Array(length), new Float64Array(length)];
  }

  /** The valuation must have had its pass up. No weight may be negative. */
  static *of<N>(
    valuation: Valuation<N>,
    reals: Reals<N>,
    variables: readonly number[],
    budget: Budget,
  ): Steps<MaxSumPass<N>> {
    const [pass, targets] = [new MaxSumPass(valuation, reals, variables, budget), new Set(variables)];
    const { graph } = valuation;
    const { kinds, labels, starts, children } = graph;
    for (let node = 0; node < kinds.length; node++) {
      if (budget.spend(5 + 3 * (starts[node + 1] - starts[node]))) yield;
      let isAbove = kinds[node] === LITERAL && targets.has(Math.abs(labels[node]));
      for (let k = starts[node]; k < starts[node + 1]; k++) isAbove ||= pass.kinds[children[k]] !== UNTOUCHED;
      if (!isAbove) continue;
      pass.nodes.push(node);
      pass.kinds[node] = targets.has(labels[node]) && isDecision(graph, node) ? DECIDES_TARGET : ABOVE_TARGET;
    }
    return pass;
  }

  *boundUnder(cube: readonly number[]): Steps<N> {
    const { valuation, reals, budget } = this;
    const { kinds, labels } = valuation.graph;
    const assumed = new Set(cube);
    for (const node of this.nodes.view()) {
      if (this.kinds[node] === DECIDES_TARGET) valuation.assign(node, valuation.valueAt(this.betterBranch(node)));
      else if (kinds[node] === LITERAL && assumed.has(-labels[node])) valuation.assign(node, reals.zero);
      else {
        const long = valuation.gather(node);
        if (long !== undefined) yield* long;
      }
      if (budget.spend(10)) yield;
    }
    return totalOf(valuation);
  }

  /** After a bound above 0: the assignment that attains it, or else a literal of the target that is most in dispute. */
  *trace(): Steps<{ literals: number[] } | { split: number }> {
    const byLiteral = yield* this.shareOut();
    const shareOf = (literal: number): number => byLiteral.get(literal) ?? 0;
    const literals = this.variables.map((variable) => (shareOf(variable) > shareOf(-variable) ? variable : -variable));
    const disputed = literals.reduce((most, literal) => (shareOf(-literal) > shareOf(-most) ? literal : most), 0);
    return disputed === 0 ? { literals } : { split: disputed };
  }

  /** By literal of a target. */
  private *shareOut(): Steps<Map<number, number>> {
    const { valuation, reals, shares, budget } = this;
    const { kinds, labels, starts, children } = valuation.graph;
    const byLiteral = new Map<number, number>();
    shares.fill(0)[kinds.length - 1] = 1;
    for (let i = this.nodes.size - 1; i >= 0; i--) {
      const node = this.nodes.items[i];
      const share = shares[node];
      if (budget.spend(share === 0 ? 1 : 10 + 5 * (starts[node + 1] - starts[node]))) yield;
      if (share === 0) continue;
      if (kinds[node] === LITERAL) byLiteral.set(labels[node], (byLiteral.get(labels[node]) ?? 0) + share);
      else if (this.kinds[node] === DECIDES_TARGET) shares[this.betterBranch(node)] += share;
      else if (kinds[node] === AND) for (let k = starts[node]; k < starts[node + 1]; k++) shares[children[k]] += share;
      else {
        const whole = reals.log2(valuation.valueAt(node));
        for (let k = starts[node]; k < starts[node + 1]; k++) {
          const own = reals.log2(valuation.valueAt(children[k]));
          if (own > -Infinity) shares[children[k]] += Math.max(Number.MIN_VALUE, share * 2 ** (own - whole));
        }
      }
    }
    return byLiteral;
  }

  private betterBranch(node: number): number {
    const { valuation, reals } = this;
    const { starts, children } = valuation.graph;
    const [first, second] = [children[starts[node]], children[starts[node] + 1]];
    return reals.exceeds(valuation.valueAt(second), valuation.valueAt(first)) ? second : first;
  }
}

/** Whether its two branches are seen to disagree on the variable of its label. That of a circuit from a file may be wrong. */
function isDecision({ kinds, labels, starts, children }: Graph, node: number): boolean {
  if (kinds[node] === LITERAL || kinds[node] === AND || starts[node + 1] - starts[node] !== 2) return false;
  const signIn = (own: number): number =>
    kinds[own] === LITERAL && Math.abs(labels[own]) === labels[node] ? Math.sign(labels[own]) : 0;
  // Smoothing puts a branch first in a further and-node.
  const signBelow = (branch: number): number => {
    for (let own = branch; kinds[own] === AND && starts[own] < starts[own + 1]; own = children[starts[own]])
      for (let k = starts[own]; k < starts[own + 1]; k++) if (signIn(children[k]) !== 0) return signIn(children[k]);
    return signIn(branch);
  };
  return signBelow(children[starts[node]]) * signBelow(children[starts[node] + 1]) < 0;
}
