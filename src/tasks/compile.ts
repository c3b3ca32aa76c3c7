import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { InputError } from '../base/errors.js';
import { IntList } from '../base/int-list.js';
import { COUNTING_ENGINES } from '../base/techniques.js';
import { CircuitAlgebra } from '../circuit/circuit-algebra.js';
import { Circuit } from '../circuit/circuit.js';
import type { Query } from '../circuit/query.js';
import { GraphBuilder } from '../circuit/graph.js';
import { refuseReported } from '../formula/distribution.js';
import { encode } from '../formula/encode.js';
import type { CheckedFormula } from '../formula/formula.js';
import { expandTables } from '../logic/expand-tables.js';
import { countInRounds } from '../schedule/rounds.js';
import type { ValueType } from '../values/value-types.js';
import { freeVariables } from './free-variables.js';
import { isQuery, type Input } from './input.js';

/** A decision-DNNF that is equivalent to the formula on its shown variables. */
export function compileCnf(cnf: CheckedFormula, context: Context): Steps<Circuit> {
  refuseReported(cnf);
  return compileWith(cnf, false, context);
}

/**
 * A circuit that stays within the process. It may branch on gates without mentioning them: the shown variables fix
 * their values, so the branches still share no model.
 */
export function compileForQueries(cnf: CheckedFormula, context: Context): Steps<Circuit> {
  return compileWith(cnf, cnf.gates !== undefined || cnf.distribution !== undefined, context);
}

function* compileWith(given: CheckedFormula, decideDefined: boolean, context: Context): Steps<Circuit> {
  const { budget, techniques } = context;
  if (COUNTING_ENGINES.some((engine) => engine === techniques.engine))
    throw new InputError(
      `the engine "${techniques.engine}" only counts: it makes no circuit, and so no marginals or samples`,
    );
  const cnf = yield* expandTables(given, budget);
  const { variables, distribution, projection, weights, multiplier, names, aliases } = cnf;
  budget.phase = 'simplifying';
  const encoding = yield* encode({ ...cnf, weights: undefined }, budget);
  const builder = new GraphBuilder(budget);
  const nodes: ValueType<number> = { algebraFor: (own) => CircuitAlgebra.of(builder, own, budget) };
  const count = yield* countInRounds(
    encoding.problem,
    nodes,
    { source: { cnf, encoding }, keepModels: true, decideDefined },
    context,
  );

  const parts = new IntList();
  builder.appendConjuncts(count.value, parts);
  yield* budget.each(count.fixed, 20, (literal) => parts.push(builder.literal(literal)));
  yield* budget.each(yield* freeVariables(cnf, count, budget), 20, (variable) => parts.push(builder.free(variable)));
  const graph = yield* builder.finish(builder.and(parts.view()));
  return new Circuit(graph, { variables, distribution, projection, weights, multiplier, names, aliases });
}

export function* toQuery(input: Input, context: Context): Steps<Query> {
  if (isQuery(input)) return input;
  const circuit = yield* compileForQueries(input, context);
  return { circuit, assumptions: [], weights: circuit.vocabulary.weights };
}
