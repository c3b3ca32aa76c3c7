// `structuredClone` and `postMessage` copy data, but not classes. These functions let a circuit come through them.
import type { Budget, Steps } from '../base/budget.js';
import { InputError } from '../base/errors.js';
import { checkWeights } from '../formula/formula.js';
import { weightMap } from '../formula/weights.js';
import { toRational } from '../numbers/weight.js';
import { Circuit } from './circuit.js';

const revived = new WeakMap<Circuit, Circuit>();

/** As the library hands a circuit out: with its weights in a Map. */
export function* copyable(circuit: Circuit, budget: Budget): Steps<Circuit> {
  const { graph, vocabulary } = circuit;
  if (vocabulary.weights === undefined || vocabulary.weights instanceof Map) return circuit;
  const weights = weightMap(circuit.hasComplexWeights);
  yield* budget.each(vocabulary.weights, 100, ([literal, weight]) => weights.set(literal, weight));
  return new Circuit(graph, { ...vocabulary, weights });
}

/** Whether it is a circuit, or a copy of one. */
export function isCircuit(input: unknown): input is Circuit {
  return typeof input === 'object' && input !== null && 'graph' in input && 'hasComplexWeights' in input;
}

/** The circuit itself, or the one that it is a copy of. */
export function* checkCircuit(input: Circuit, budget: Budget): Steps<Circuit> {
  if (!isCircuit(input) || !(input.graph.kinds instanceof Int32Array))
    throw new InputError('expected a circuit, as compile makes it; JSON cannot carry one, but formatCircuit can');
  if (Object.getPrototypeOf(input) === Circuit.prototype) return input;
  let circuit = revived.get(input);
  if (circuit === undefined) {
    const { graph, vocabulary, hasComplexWeights } = input;
    const weights = vocabulary.weights && (yield* checkWeights(vocabulary.weights, vocabulary, () => {}, budget));
    circuit = new Circuit(graph, {
      ...vocabulary,
      weights: weights && weightMap(hasComplexWeights, weights),
      multiplier: yield* toRational(vocabulary.multiplier, 'multiplier', budget),
    });
    revived.set(input, circuit);
  }
  return circuit;
}
