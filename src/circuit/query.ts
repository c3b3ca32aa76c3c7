import type { Budget, Steps } from '../base/budget.js';
import { InputError, type Place } from '../base/errors.js';
import { shownMarks, type Vocabulary } from '../formula/formula.js';
import { describeLiteral } from '../formula/names.js';
import type { Circuit } from './circuit.js';
import { AND, LITERAL } from './graph.js';

/** A question to a circuit. */
export interface Query {
  readonly circuit: Circuit;
  readonly assumptions: readonly number[];
  readonly weights: Vocabulary['weights'];
}

/** The literals that the assumptions rule out. */
export function excludedBy({ circuit, assumptions }: Query, place?: Place): Set<number> {
  const { vocabulary } = circuit;
  const shown = assumptions.length > 0 && vocabulary.projection ? shownMarks(vocabulary) : undefined;
  const hidden = assumptions.find((literal) => shown?.[Math.abs(literal)] === 0);
  if (hidden !== undefined) {
    const name = describeLiteral(hidden, vocabulary.names);
    throw new InputError(
      `cannot assume ${name}: the circuit was compiled without that hidden variable; assume it on the CNF`,
      place,
    );
  }
  return new Set(assumptions.map((literal) => -literal));
}

/** By node: whether it has a model under the assumptions, whatever that weighs. */
export function* findLive(query: Query, budget: Budget): Steps<Uint8Array> {
  const { kinds, labels, starts, children } = query.circuit.graph;
  const excluded = excludedBy(query);
  const live = new Uint8Array(kinds.length);
  for (let node = 0; node < kinds.length; node++) {
    const size = starts[node + 1] - starts[node];
    let count = 0;
    for (let k = starts[node]; k < starts[node + 1]; k++) count += live[children[k]];
    if (kinds[node] === LITERAL ? !excluded.has(labels[node]) : kinds[node] === AND ? count === size : count > 0)
      live[node] = 1;
    if (budget.spend(size)) yield;
  }
  return live;
}
