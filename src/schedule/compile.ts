import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { Circuit } from '../circuit/circuit.js';
import { FALSE_NODE, GraphBuilder, TRUE_NODE } from '../circuit/graph.js';
import { encode } from '../formula/encode.js';
import { shownMarks, type Cnf } from '../formula/formula.js';
import { originalLiteral, SHOWN, type Problem } from '../formula/problem.js';
import type { Algebra } from '../values/algebra.js';
import { Rounds } from './rounds.js';

/** Makes the search record what it would otherwise add and multiply. Values are nodes. */
class CircuitAlgebra implements Algebra<number> {
  readonly zero = FALSE_NODE;
  readonly one = TRUE_NODE;
  readonly bytesPerVariable = 0;
  readonly builder: GraphBuilder;
  private readonly origin: Int32Array;
  private readonly parts = new IntList();

  private constructor({ origin }: Problem, budget: Budget) {
    this.origin = origin;
    this.builder = new GraphBuilder(budget);
  }

  /** The leaves are made here, since one assignment could need millions of them. */
  static *of(problem: Problem, budget: Budget): Steps<CircuitAlgebra> {
    const algebra = new CircuitAlgebra(problem, budget);
    for (let v = 1; v <= problem.variables; v++) {
      if (problem.roles[v] === SHOWN) algebra.builder.free(problem.origin[v]);
      if (budget.spend(20)) yield;
    }
    return algebra;
  }

  assignment(literals: IntList, free: IntList): number {
    const { builder, origin, parts } = this;
    parts.size = 0;
    for (let i = 0; i < literals.size; i++) parts.push(builder.literal(originalLiteral(literals.items[i], origin)));
    for (let i = 0; i < free.size; i++) parts.push(builder.free(origin[free.items[i]]));
    return builder.and(parts.view());
  }

  /** The first factor holds the decision literal, which readers expect right below the or-node. */
  product(factors: number[], from: number, to: number): number {
    const { builder, parts } = this;
    if (to - from === 1) return factors[from];
    parts.size = 0;
    builder.appendConjuncts(factors[from], parts);
    parts.append(factors, from + 1, to);
    return builder.and(parts.view());
  }

  sum(variable: number, first: number, second: number): number {
    return this.builder.or(this.origin[variable], [first, second]);
  }
}

/** A decision-DNNF that is equivalent to the formula on its shown variables. */
export function* compileCnf(cnf: Cnf, context: Context): Steps<Circuit> {
  const { budget } = context;
  const { variables, projection, weights, multiplier, names, aliases } = cnf;
  budget.phase = 'simplifying';
  const { problem } = yield* encode({ ...cnf, weights: undefined }, budget);
  const rounds = new Rounds<number, CircuitAlgebra>(problem, (own) => CircuitAlgebra.of(own, budget), context, {
    keepModels: true,
  });
  const { value, plan, algebra } = yield* rounds.finish();
  const { builder } = algebra;

  const free = shownMarks(cnf);
  const parts = new IntList();
  builder.appendConjuncts(value, parts);
  for (const variable of plan.problem.origin) free[variable] = 0;
  yield* budget.each(plan.fixed, 20, (literal) => {
    free[Math.abs(literal)] = 0;
    parts.push(builder.literal(literal));
  });
  yield* budget.each(free.keys(), 20, (variable) => free[variable] === 0 || parts.push(builder.free(variable)));
  const graph = yield* builder.finish(builder.and(parts.view()));
  return new Circuit(graph, { variables, projection, weights, multiplier, names, aliases });
}
