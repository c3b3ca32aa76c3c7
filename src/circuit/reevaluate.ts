import type { Budget, Steps } from '../base/budget.js';
import { filled, IntList } from '../base/int-list.js';
import { IntLists } from '../base/int-lists.js';
import { timesShort, type Gaussian } from '../numbers/gaussian.js';
import { longValue, SHORT_COST, shortValue, type ExactValuation } from './exact.js';
import { AND, LITERAL, type Graph } from './graph.js';
import { leavesOf } from './valuation.js';

const SEVERAL = -1;

/**
 * Evaluates a circuit again without some literals. Only the nodes above those change, and an and-node of which one child
 * has changed takes one multiplication.
 */
export class Reevaluator {
  /** By node: each parent, with the edge from it. */
  private readonly parents: IntLists;
  /** By node. They are those of the base, but for the nodes in `changed`. */
  private readonly values: Gaussian[];
  private readonly changed = new IntList();
  /** By edge of an and-node, once it has been needed: the product of the other children in the base. */
  private readonly cofactors: (Gaussian | undefined)[];

  private constructor(
    private readonly graph: Graph,
    readonly base: ExactValuation,
    /** By literal. */
    private readonly leaves: ReadonlyMap<number, number>,
    private readonly budget: Budget,
  ) {
    const rooms = new Int32Array(graph.kinds.length);
    for (let k = 0; k < graph.children.length; k++) rooms[graph.children[k]] += 2;
    this.parents = new IntLists(rooms);
    this.values = base.values.slice();
    this.cofactors = filled<Gaussian | undefined>(graph.children.length, undefined);
  }

  /** Each literal must have one node at most, as a `GraphBuilder` makes them. */
  static *of(base: ExactValuation, budget: Budget): Steps<Reevaluator> {
    const { graph } = base;
    const { kinds, starts, children } = graph;
    budget.reserve(24 * kinds.length + 20 * children.length);
    const reevaluator = new Reevaluator(graph, base, yield* leavesOf(graph, budget), budget);
    for (let node = 0; node < kinds.length; node++) {
      for (let k = starts[node]; k < starts[node + 1]; k++) reevaluator.parents.pushPair(children[k], node, k);
      if (budget.spend(5 + 2 * (starts[node + 1] - starts[node]))) yield;
    }
    return reevaluator;
  }

  /** The root's value. A pass that has been left must not be taken up after another has begun. */
  *without(literals: Iterable<number>): Steps<Gaussian> {
    const { graph, base, values, changed, budget } = this;
    budget.work += changed.size + values.length / 8;
    for (let i = 0; i < changed.size; i++) values[changed.items[i]] = base.values[changed.items[i]];
    changed.size = 0;
    // By node: the edge to its one child that has changed, plus one; or SEVERAL; or 0.
    const causes = new Int32Array(values.length);
    for (const literal of literals) if (this.leaves.has(literal)) causes[this.leaves.get(literal) as number] = SEVERAL;
    for (let node = 0; (node = this.pass(node, causes)) < values.length; node++) {
      if (base.cost > SHORT_COST) values[node] = yield* longValue(node, graph, values, base.cost, budget);
      if (budget.spend(0)) yield;
    }
    return values[values.length - 1];
  }

  /** Goes on until the budget is due, or up to an inner node whose value is long. Returns the last node that it took. */
  private pass(node: number, causes: Int32Array): number {
    const { graph, values, budget } = this;
    const { items, start, end } = this.parents;
    const { cost } = this.base;
    for (; node < causes.length; node++) {
      const cause = causes[node];
      if (cause === 0) continue;
      for (let k = start[node]; k < end[node]; k += 2)
        causes[items[k]] = causes[items[k]] === 0 ? items[k + 1] + 1 : SEVERAL;
      this.changed.push(node);
      if (graph.kinds[node] === LITERAL) values[node] = 0n;
      else if (cost > SHORT_COST) break;
      else if (graph.kinds[node] !== AND || cause === SEVERAL)
        values[node] = shortValue(node, graph, values, cost, budget);
      else values[node] = timesShort(this.cofactorOf(node, cause - 1), values[graph.children[cause - 1]]);
      if (budget.spend(2 * cost) && cost <= SHORT_COST) break;
    }
    return node;
  }

  private cofactorOf(node: number, edge: number): Gaussian {
    let cofactor = this.cofactors[edge];
    if (cofactor !== undefined) return cofactor;
    const { starts, children } = this.graph;
    cofactor = 1n;
    for (let k = starts[node]; k < starts[node + 1]; k++)
      if (k !== edge) cofactor = timesShort(cofactor, this.base.values[children[k]]);
    this.budget.work += this.base.cost * (starts[node + 1] - starts[node]);
    return (this.cofactors[edge] = cofactor);
  }
}
