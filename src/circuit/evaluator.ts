import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { ownScope } from '../formula/distribution.js';
import { fromDimacs, toDimacs } from '../formula/problem.js';
import { isComplex } from '../formula/weights.js';
import { ONE, type Rational } from '../numbers/rational.js';
import { LINEAR, LOGARITHMIC, type Passes } from './doubles.js';
import { LITERAL, mostChildren, type Graph } from './graph.js';
import { excludedBy, type Query } from './query.js';

/**
 * The weighted count as a function of the literals' weights, in plain doubles. A vector has the weight of variable v at
 * 2(v - 1), and that of its negation next to it. A gradient has the same layout.
 */
export interface Evaluator {
  /** The input's own vector, to start from. Changing it changes nothing else. */
  readonly weights: Float64Array;
  /** Gives the value, and fills in the gradient if there is one. */
  evaluate(weights: Float64Array, gradient?: Float64Array): number;
  /** The same for as many vectors, one after the other, as `values` has room for. */
  evaluateBatch(weights: Float64Array, values: Float64Array, gradients?: Float64Array): void;
}

/** With `log`, weights and values are natural logarithms, and the gradient is that of the one by the other. */
export function* evaluatorOf(query: Query, log: boolean, budget: Budget): Steps<Evaluator> {
  if (isComplex(query)) throw new InputError('an evaluator takes only real weights');
  const { graph, vocabulary } = query.circuit;
  const [passes, excluded, nodes] = [log ? LOGARITHMIC : LINEAR, excludedBy(query), graph.kinds.length];
  const weightOf = (literal: number): number => passes.of((query.weights?.get(literal) ?? ONE) as Rational);
  const size = 2 * ownScope(vocabulary).variables;
  budget.reserve(16 * nodes + 12 * size);
  const [weights, leaves, values] = [
    new Float64Array(size),
    new Int32Array(size).fill(nodes),
    new Float64Array(nodes + 1),
  ];
  yield* budget.each(weights.keys(), 100, (index) => (weights[index] = weightOf(toDimacs(index + 2))));
  yield* budget.each(graph.kinds.keys(), 10, (node) => {
    const literal = graph.labels[node];
    if (graph.kinds[node] !== LITERAL) return;
    if (excluded.has(literal)) values[node] = passes.zero;
    else if (fromDimacs(literal) - 2 < size) leaves[fromDimacs(literal) - 2] = node;
    else values[node] = weightOf(literal);
  });
  return new FlatEvaluator(weights, graph, passes, leaves, values, passes.of(vocabulary.multiplier));
}

class FlatEvaluator implements Evaluator {
  private readonly slopes: Float64Array;
  private readonly spare: Float64Array;

  constructor(
    readonly weights: Float64Array,
    private readonly graph: Graph,
    private readonly passes: Passes,
    /** By place in a vector: the literal's node, or one past the root if its weight makes no difference. */
    private readonly leaves: Int32Array,
    /** By node. Those of the literals that no vector sets are there already. */
    private readonly values: Float64Array,
    private readonly multiplier: number,
  ) {
    this.slopes = new Float64Array(values.length);
    this.spare = new Float64Array(mostChildren(graph));
  }

  evaluate(weights: Float64Array, gradient?: Float64Array): number {
    this.check(1, weights, gradient);
    return this.evaluateAt(0, weights, gradient);
  }

  evaluateBatch(weights: Float64Array, values: Float64Array, gradients?: Float64Array): void {
    if (!(values instanceof Float64Array)) throw new InputError('the values must be a Float64Array');
    this.check(values.length, weights, gradients);
    for (let i = 0; i < values.length; i++) values[i] = this.evaluateAt(i * this.leaves.length, weights, gradients);
  }

  private check(vectors: number, weights: Float64Array, gradients = weights): void {
    const length = vectors * this.leaves.length;
    const areArrays = weights instanceof Float64Array && gradients instanceof Float64Array;
    if (!areArrays || weights.length !== length || gradients.length !== length)
      throw new InputError(`weights and gradients must each be a Float64Array of ${length} numbers`);
  }

  private evaluateAt(from: number, weights: Float64Array, gradients: Float64Array | undefined): number {
    const { graph, passes, leaves, values, slopes } = this;
    const root = graph.kinds.length - 1;
    for (let i = 0; i < leaves.length; i++) values[leaves[i]] = weights[from + i];
    passes.up(graph, values);
    const total = passes.times(values[root], this.multiplier);
    if (gradients === undefined) return total;
    slopes.fill(0);
    // The logarithm of 0 has no gradient.
    slopes[root] = passes === LINEAR ? this.multiplier : total > -Infinity ? 1 : NaN;
    passes.down(graph, values, slopes, this.spare);
    for (let i = 0; i < leaves.length; i++) gradients[from + i] = slopes[leaves[i]];
    return total;
  }
}
