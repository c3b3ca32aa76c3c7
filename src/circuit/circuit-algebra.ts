import type { Budget, Steps } from '../base/budget.js';
import { IntList } from '../base/int-list.js';
import { originalLiteral, SHOWN, type Problem } from '../formula/problem.js';
import type { Algebra } from '../values/algebra.js';
import { FALSE_NODE, TRUE_NODE, type GraphBuilder } from './graph.js';

/** Makes an engine record what it would otherwise add and multiply. Values are nodes of the builder. */
export class CircuitAlgebra implements Algebra<number> {
  readonly zero = FALSE_NODE;
  readonly one = TRUE_NODE;
  readonly bytesPerVariable = 0;
  private readonly parts = new IntList();

  private constructor(
    private readonly builder: GraphBuilder,
    private readonly origin: Int32Array,
  ) {}

  /** The leaves are made here, since one assignment could need millions of them. */
  static *of(builder: GraphBuilder, problem: Problem, budget: Budget): Steps<CircuitAlgebra> {
    const algebra = new CircuitAlgebra(builder, problem.origin);
    for (let v = 1; v <= problem.variables; v++) {
      if (problem.roles[v] === SHOWN) builder.free(problem.origin[v]);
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
