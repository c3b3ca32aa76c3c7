// The two things that a search along a vtree can make: a value, or an SDD.
import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Sdd } from '../../circuit/sdd.js';
import type { Vtree } from '../../circuit/vtree.js';
import { Bdd } from '../../diagrams/bdd.js';
import { FALSE_BDD, TRUE_BDD } from '../../diagrams/nodes.js';
import type { Problem } from '../../formula/problem.js';
import { weightOfLiteral, type Algebra } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import type { Instance } from '../instance.js';
import { runOf, type Gauge, type Run } from '../run.js';
import { VtreeSearch, type Trace } from './search.js';

export function* openAlongVtree<T>({
  problem,
  source,
  type,
  context,
}: Instance<T>): Steps<Run<Outcome<T>> | undefined> {
  const vtree = source?.vtree;
  const algebra = yield* type.algebraFor(problem, context.budget);
  return vtree && runOf((gauge) => countAlong(problem, vtree, algebra, gauge, context), context.budget);
}

function* countAlong<T>(
  problem: Problem,
  vtree: Vtree,
  algebra: Algebra<T>,
  gauge: Gauge,
  context: Context,
): Steps<Outcome<T>> {
  const weighed = (literal: number, value: T): T => algebra.product([weightOfLiteral(literal, algebra), value], 0, 2);
  const trace: Trace<T> = {
    one: algebra.one,
    bytesPerVariable: algebra.bytesPerVariable,
    conjunction: (_, left, right) => algebra.product([left, right], 0, 2),
    decision(_, variable, whenFalse, whenTrue) {
      if (whenFalse === undefined) return weighed(2 * variable, whenTrue as T);
      const first = weighed(2 * variable + 1, whenFalse);
      return whenTrue === undefined ? first : algebra.sum(variable, first, weighed(2 * variable, whenTrue));
    },
  };
  const value = yield* VtreeSearch.run(problem, vtree, trace, gauge, context);
  return { satisfiable: value !== undefined, value: value ?? algebra.zero };
}

/** A diagram's table keeps the nodes unique, with the nodes of the vtree in place of levels. */
export function* compileAlong(problem: Problem, vtree: Vtree, gauge: Gauge, context: Context): Steps<Sdd> {
  const { budget } = context;
  const table = new Bdd(new Int32Array(vtree.variables.length), budget);
  const trace: Trace<number> = {
    one: TRUE_BDD,
    bytesPerVariable: 0,
    conjunction: (node, left, right) => table.node(node, left, right),
    decision: (node, _, whenFalse = FALSE_BDD, whenTrue = FALSE_BDD) => table.node(node, whenFalse, whenTrue),
  };
  const found = (yield* VtreeSearch.run(problem, vtree, trace, gauge, context)) ?? FALSE_BDD;
  const root = table.collect([found])[found];
  context.statistics.diagramNodes += table.size;
  budget.reserve(12 * table.size);
  const nodes = new Int32Array(3 * table.size);
  for (let node = 0; node < table.size; node++) {
    nodes[3 * node] = table.levelOf(node);
    for (let value = 0; value < 2; value++) nodes[3 * node + 1 + value] = table.childOf(node, value);
  }
  return { vtree, nodes, root };
}
