import type { Budget, Steps } from '../base/budget.js';
import type { Random } from '../base/random.js';
import type { Weights } from '../formula/weights.js';
import { FloatArray } from '../numbers/float-array.js';
import { Float } from '../numbers/float.js';
import { ONE, type Rational } from '../numbers/rational.js';
import { floatReadout, scaleOf, type Readout } from '../values/readout.js';
import { AND, LITERAL, mostChildren, type Graph } from './graph.js';
import { excludedBy, type Query } from './query.js';
import type { LeafValues, Valuation } from './valuation.js';

/** In doubles with an exponent of their own and a running error bound. The weights must be real. */
export class FloatValuation implements Valuation<Float> {
  readonly cost = 3;
  private readonly values: FloatArray;
  private derivatives = new FloatArray(0);
  /** By child of the and-node at hand: the node's derivative times the values of the children before it. */
  private prefixes = new FloatArray(0);
  private readonly running = new Float(0, 0, 0);
  private readonly share = new Float(0, 0, 0);

  constructor(
    readonly graph: Graph,
    readonly readout: Readout<Float>,
    private readonly leaves: LeafValues<Float>,
    private readonly budget: Budget,
  ) {
    this.values = new FloatArray(graph.kinds.length);
  }

  static *of(query: Query, budget: Budget): Steps<FloatValuation> {
    const { graph, vocabulary } = query.circuit;
    const [weights, excluded] = [query.weights as Weights<Rational> | undefined, excludedBy(query)];
    const [zero, one] = [new Float(0, 0, 0), new Float(1, 0, 0)];
    const leaves: LeafValues<Float> = {
      weightOf(literal) {
        const weight = weights?.get(literal) ?? ONE;
        budget.work += weight === ONE ? 0 : 50;
        return excluded.has(literal) ? zero : weight === ONE ? one : Float.ofFraction(weight);
      },
      unitOf: (literal) => (excluded.has(literal) ? zero : one),
    };
    return new FloatValuation(graph, yield* floatReadout(scaleOf(vocabulary.multiplier), budget), leaves, budget);
  }

  gather(node: number): undefined {
    const { values, running } = this;
    const { kinds, labels, starts, children } = this.graph;
    if (kinds[node] === LITERAL) return void values.store(node, this.leaves.weightOf(labels[node]));
    const from = starts[node];
    const to = starts[node + 1];
    if (from === to) running.set(kinds[node] === AND ? 1 : 0, 0, 0);
    else values.load(children[from], running);
    if (kinds[node] === AND) for (let k = from + 1; k < to; k++) values.multiplyInto(running, children[k]);
    else for (let k = from + 1; k < to; k++) values.addInto(running, children[k]);
    values.store(node, running);
    this.budget.work += to - from;
  }

  startDescent(): void {
    const nodes = this.graph.kinds.length;
    this.prefixes = new FloatArray(mostChildren(this.graph));
    this.derivatives = new FloatArray(nodes);
    this.derivatives.store(nodes - 1, this.running.set(1, 0, 0));
  }

  /** A child of an and-node gets the product of all that is before it and after it, so nothing is divided. */
  spread(node: number): undefined {
    const { values, derivatives, prefixes, running, share } = this;
    const { kinds, starts, children } = this.graph;
    const from = starts[node];
    const to = starts[node + 1];
    if (derivatives.load(node, running).isZero) return;
    this.budget.work += this.cost * (to - from);
    if (kinds[node] !== AND) {
      for (let k = from; k < to; k++) derivatives.increase(children[k], running);
      return;
    }
    for (let k = from; k < to; k++) {
      prefixes.store(k - from, running);
      values.multiplyInto(running, children[k]);
    }
    running.set(1, 0, 0);
    for (let k = to - 1; k >= from; k--) {
      derivatives.increase(children[k], prefixes.load(k - from, share).multiply(running));
      values.multiplyInto(running, children[k]);
    }
  }

  valueAt(node: number): Float {
    return this.values.at(node);
  }

  assign(node: number, value: Float): void {
    this.values.store(node, value);
  }

  *flowAt(node: number): Steps<Float> {
    if (this.budget.spend(20)) yield;
    const flow = this.slopeOf(node);
    this.values.multiplyInto(flow, node);
    return flow;
  }

  *slopeAt(node: number): Steps<Float> {
    if (this.budget.spend(20)) yield;
    return this.slopeOf(node);
  }

  /** The shares may add up to a little less than 1. Then the last child that has one takes the rest. */
  draw(node: number, random: Random): number {
    const { values, share } = this;
    const { starts, children } = this.graph;
    const whole = values.load(node, this.running);
    let [left, drawn] = [random.fineFraction(), 0];
    for (let k = starts[node]; k < starts[node + 1] && left >= 0; k++) {
      if (values.load(children[k], share).isZero) continue;
      drawn = children[k];
      left -= (share.mantissa / whole.mantissa) * 2 ** (share.exponent - whole.exponent);
    }
    return drawn;
  }

  private slopeOf(node: number): Float {
    return this.leaves.unitOf?.(this.graph.labels[node]).isZero ? new Float(0, 0, 0) : this.derivatives.at(node);
  }
}
