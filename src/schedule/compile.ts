import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { CircuitAlgebra } from '../circuit/circuit-algebra.js';
import { Circuit } from '../circuit/circuit.js';
import { GraphBuilder } from '../circuit/graph.js';
import { encode } from '../formula/encode.js';
import { shownMarks, type CheckedFormula } from '../formula/formula.js';
import type { ValueType } from '../values/value-types.js';
import { Rounds } from './rounds.js';

/** A decision-DNNF that is equivalent to the formula on its shown variables. */
export function* compileCnf(cnf: CheckedFormula, context: Context): Steps<Circuit> {
  const { budget } = context;
  const { variables, projection, weights, multiplier, names, aliases } = cnf;
  budget.phase = 'simplifying';
  const { problem } = yield* encode({ ...cnf, weights: undefined }, budget);
  const builder = new GraphBuilder(budget);
  const nodes: ValueType<number> = { algebraFor: (own) => CircuitAlgebra.of(builder, own, budget) };
  const { value, fixed, covered } = yield* new Rounds(problem, nodes, context, { keepModels: true }).finish();

  const free = shownMarks(cnf);
  const parts = new IntList();
  builder.appendConjuncts(value, parts);
  for (const origin of covered) for (const variable of origin) free[variable] = 0;
  yield* budget.each(fixed, 20, (literal) => {
    free[Math.abs(literal)] = 0;
    parts.push(builder.literal(literal));
  });
  yield* budget.each(free.keys(), 20, (variable) => free[variable] === 0 || parts.push(builder.free(variable)));
  const graph = yield* builder.finish(builder.and(parts.view()));
  return new Circuit(graph, { variables, projection, weights, multiplier, names, aliases });
}
