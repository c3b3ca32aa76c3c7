import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { Random } from '../base/random.js';
import { HIDDEN, isMaximized, type Problem } from '../formula/problem.js';
import { dissect } from './dissection.js';
import { primalGraph, type Graph } from './graph.js';
import { eliminateGreedily, type Elimination } from './greedy.js';

export interface Decomposition extends Elimination {
  /** The size of the largest bag, less one. */
  readonly width: number;
  /** The logarithm of the sum of 2^size over the bags, which bounds the search. */
  readonly cost: number;
  /** Whether it is narrow enough to matter to the search. */
  readonly useful: boolean;
}

/** Wider decompositions guide no search. */
const LARGEST_BAG = 250;
/** The first order may take this much work for each edge and vertex, whatever the allowance. */
const FIRST_ORDER_WORK = 200;
const LEAST_ORDER_WORK = 10;
/** A decomposition whose width is a larger share of the branchable variables is improved only a little, and no search begins again for it. */
const USEFUL_SHARE = 0.25;
const IDLE_SHARE = 0.2;
/** This many attempts in a row without a gain end one call. */
const MOST_FAILURES = 60;

/** An anytime search for a narrow tree decomposition: min-degree, then min-fill and nested dissection in turn. */
export class Decomposer {
  best: Decomposition | undefined = undefined;
  private readonly random = new Random(1);
  private attempts = 0;

  private constructor(
    private readonly graph: Graph,
    /** By vertex: the stage that the question forces on it. */
    private readonly stages: Int32Array,
    private readonly branchable: number,
    private readonly context: Pick<Context, 'budget' | 'techniques'>,
  ) {}

  /**
   * The variables that cannot be decided lie below all others, and the maximised ones above. That is the width which
   * the search really meets, since a lower variable holds its neighbours together until they are all assigned.
   */
  static *of(problem: Problem, context: Pick<Context, 'budget' | 'techniques'>): Steps<Decomposer> {
    context.budget.phase = 'decomposing';
    const graph = yield* primalGraph(problem, context.budget);
    const stages = new Int32Array(graph.size + 1);
    for (let v = 1; v <= graph.size; v++)
      stages[v] = problem.roles[v] === HIDDEN ? -graph.size : isMaximized(problem, v) ? graph.size : 0;
    return new Decomposer(graph, stages, problem.roles.filter((role) => role !== HIDDEN).length, context);
  }

  *improve(work: number): Steps<Decomposition> {
    const { budget, techniques } = this.context;
    const { graph, random } = this;
    budget.phase = 'decomposing';
    const workLimit = budget.work + work;
    const firstLimit = workLimit + FIRST_ORDER_WORK * (graph.size + graph.neighbours.length);
    let best = this.best ?? (yield* this.eliminate(false, this.stages, firstLimit));
    // A search along a narrow decomposition costs less than looking for a better one.
    const start = budget.work;
    const isEnough = (): boolean =>
      budget.work - start >= Math.min(best.useful ? work : IDLE_SHARE * work, 2 ** best.cost);
    // An order that is cut off halfway is of no use.
    const isAffordable = work > LEAST_ORDER_WORK * (graph.size + graph.neighbours.length);
    for (let failures = 0; failures < MOST_FAILURES && isAffordable && !isEnough(); failures++) {
      let { stages } = this;
      if (++this.attempts % 2 === 0 && techniques.separators) {
        const levels = yield* dissect(graph, { largest: Math.min(best.width, LARGEST_BAG), random, workLimit }, budget);
        stages = stages.map((stage, vertex) => (stage < 0 ? stage : stage + levels[vertex]));
      }
      const attempt = yield* this.eliminate(techniques.minFill, stages, workLimit);
      if (attempt.cost >= best.cost) continue;
      this.best = best = attempt;
      failures = 0;
    }
    return (this.best = best);
  }

  private *eliminate(minFill: boolean, stages: Int32Array, workLimit: number): Steps<Decomposition> {
    const largestBag = Math.min(LARGEST_BAG, (this.best?.cost ?? Infinity) + 1);
    const settings = { minFill, stages, random: this.best && this.random, largestBag, workLimit };
    const elimination = yield* eliminateGreedily(this.graph, settings, this.context.budget);
    const { order, bagStarts, core } = elimination;
    let width = Math.max(0, core.length - 1);
    for (let i = 0; i < order.length; i++) width = Math.max(width, bagStarts[i + 1] - bagStarts[i]);
    let sum = 2 ** (core.length - width);
    for (let i = 0; i < order.length; i++) sum += 2 ** (bagStarts[i + 1] - bagStarts[i] + 1 - width);
    return {
      ...elimination,
      width,
      cost: width + Math.log2(sum),
      useful: width < USEFUL_SHARE * this.branchable && width < LARGEST_BAG,
    };
  }
}

/** The last vertex to be eliminated comes first. The centres of stars are no variables. */
export function topDown({ order, core }: Decomposition, variables: number): Int32Array {
  const all = new Int32Array(order.length + core.length);
  all.set(order);
  all.set(core, order.length);
  return all.reverse().filter((vertex) => vertex <= variables);
}
