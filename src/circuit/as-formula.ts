import type { Budget, Steps } from '../base/budget.js';
import { withUnits, type CheckedFormula } from '../formula/formula.js';
import { gateOn, type Gate } from '../formula/gates.js';
import { AND, FREE, LITERAL } from './graph.js';
import { excludedBy, type Query } from './query.js';

/** A circuit as gates on its variables, for whatever needs a formula. */
export function* circuitAsFormula(query: Query, budget: Budget): Steps<CheckedFormula> {
  const { graph, vocabulary } = query.circuit;
  const { kinds, labels, starts, children } = graph;
  // This refuses an assumption on a hidden variable.
  excludedBy(query);
  budget.reserve(100 * kinds.length + 8 * children.length);
  const literals = new Int32Array(kinds.length);
  // An and-gate without inputs is true.
  const gates: Gate[] = [['and']];
  const truth = vocabulary.variables + 1;
  yield* budget.each(kinds.keys(), 30, (node) => {
    const sign = kinds[node] === AND ? 1 : -1;
    const inputs = Array.from(children.subarray(starts[node], starts[node + 1]), (child) => sign * literals[child]);
    if (kinds[node] === LITERAL || kinds[node] === FREE) literals[node] = kinds[node] === FREE ? truth : labels[node];
    else
      literals[node] =
        sign *
        (vocabulary.variables +
          gates.push(
            gateOn(
              'and',
              inputs.filter((input) => input !== truth),
            ),
          ));
    budget.work += 5 * inputs.length;
  });
  const clauses = Int32Array.of(literals[kinds.length - 1], 0);
  const origins = { encoded: [{ text: 'the circuit', clauses: 1 }] };
  return withUnits<CheckedFormula>(
    { ...vocabulary, weights: query.weights, clauses, xors: [], gates, origins },
    query.assumptions,
  );
}
