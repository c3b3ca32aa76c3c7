import type { Budget, Steps } from '../base/budget.js';
import type { Random } from '../base/random.js';
import type { Readout } from '../values/readout.js';
import { LITERAL, type Graph } from './graph.js';

/** By the label of a leaf. */
export interface LeafValues<N> {
  weightOf(label: number): N;
  /** The derivative of that by the weight that the user has given. Without it, that is 1. */
  unitOf?(label: number): N;
}

/**
 * The values and the derivatives of a circuit's nodes under a query, in one kind of number. Where the work on one node
 * may be long, its method gives steps.
 */
export interface Valuation<N> {
  readonly graph: Graph;
  readonly readout: Readout<N>;
  /** About the work of one addition. */
  readonly cost: number;
  /** Gives a node the weight of its models, once its children have theirs. */
  gather(node: number): Steps | undefined;
  /** Gives the root the derivative 1, and all other nodes 0. */
  startDescent(): void;
  /** Hands an inner node's derivative to its children, once all its parents have done so. */
  spread(node: number): Steps | undefined;
  valueAt(node: number): N;
  /** Gives a node this value, in place of the one that it would gather. */
  assign(node: number, value: N): void;
  /** Of a literal's node: the weight of the models that have it. */
  flowAt(node: number): Steps<N>;
  /** Of a literal's node: the derivative of the total by that literal's weight. */
  slopeAt(node: number): Steps<N>;
  /** A child of an or-node, as likely as its share of the value. No weight may be negative. */
  draw(node: number, random: Random): number;
}

type Passes = Pick<Valuation<unknown>, 'graph' | 'gather' | 'startDescent' | 'spread'>;

export function totalOf<N>(valuation: Valuation<N>): N {
  return valuation.valueAt(valuation.graph.kinds.length - 1);
}

/** The pass from the leaves up. Nothing is divided, so weights may be zero or cancel. */
export function* ascend<V extends Passes>(valuation: V, budget: Budget): Steps<V> {
  const nodes = valuation.graph.kinds.length;
  budget.phase = 'evaluating';
  for (let node = 0; node < nodes; node++) {
    const long = valuation.gather(node);
    if (long !== undefined) yield* long;
    if (budget.spend(5)) yield;
  }
  return valuation;
}

/** The pass back, which finds all derivatives at once (Darwiche, 2003). */
export function* descend(valuation: Passes, budget: Budget): Steps {
  const { kinds } = valuation.graph;
  valuation.startDescent();
  for (let node = kinds.length - 1; node >= 0; node--) {
    const long = kinds[node] === LITERAL ? undefined : valuation.spread(node);
    if (long !== undefined) yield* long;
    if (budget.spend(5)) yield;
  }
}

const knownLeaves = new WeakMap<Graph, Map<number, number>>();

/** The node of each literal that has one. It is kept for the next question to the same graph. */
export function* leavesOf(graph: Graph, budget: Budget): Steps<ReadonlyMap<number, number>> {
  const { kinds, labels } = graph;
  const leaves = knownLeaves.get(graph) ?? new Map<number, number>();
  if (leaves.size > 0) return leaves;
  for (let node = 0; node < kinds.length; node++) {
    if (kinds[node] !== LITERAL) continue;
    leaves.set(labels[node], node);
    if (budget.spend(20)) yield;
  }
  knownLeaves.set(graph, leaves);
  return leaves;
}
