import type { Budget, Steps } from '../../base/budget.js';
import { clauseEnd, type Problem } from '../../formula/problem.js';
import { addLogs } from '../../numbers/logs.js';
import type { LogWeights } from '../../values/bounds.js';

/** No message is surer than this, so that no score is 0. */
const DOUBT = 1e-9;
const DAMPING = 0.5;
/** The passes visit about this many literals in all. */
const VISITS = 3e6;
const PASSES = { least: 6, most: 60 };

export interface Beliefs {
  /** By position among the clauses: the chance that the literal there is false, if its clause is left out. */
  readonly falsities: Float64Array;
  /** By variable: the logarithm of its factor in Bethe's approximation of the count. */
  readonly shares: Float64Array;
}

/**
 * Loopy belief propagation. Each message from a clause is raised to the power `trust`: with 1 the beliefs may tip into one
 * cluster of models, and with 0 they are the weights alone. They only guide, so they need not converge.
 */
export function* propagateBeliefs(
  { clauses }: Problem,
  { ofLiteral, ofTotal }: LogWeights,
  trust: number,
  budget: Budget,
): Steps<Beliefs> {
  budget.reserve(16 * clauses.length);
  /** By position: the logarithm of what the clause leaves of its literal's negation. */
  const [messages, falsities] = [new Float64Array(clauses.length), new Float64Array(clauses.length)];
  const fields = ofLiteral.slice();
  const passes = trust === 0 ? 0 : Math.max(PASSES.least, Math.min(PASSES.most, VISITS / clauses.length));
  for (let pass = 0; pass < passes + 1; pass++) {
    for (let from = 0, to; from < clauses.length; from = to + 1) {
      to = clauseEnd(clauses, from);
      let allFalse = 1;
      for (let k = from; k < to; k++) {
        const chance = 1 / (1 + Math.exp(fields[clauses[k]] - fields[clauses[k] ^ 1] + messages[k]));
        allFalse *= falsities[k] = Math.max(DOUBT, Math.min(1 - DOUBT, chance));
      }
      for (let k = from; k < to && pass < passes; k++) {
        const change = DAMPING * (trust * Math.log(Math.max(DOUBT, 1 - allFalse / falsities[k])) - messages[k]);
        messages[k] += change;
        fields[clauses[k] ^ 1] += change;
      }
      if (budget.spend(5 * (to - from))) yield;
    }
  }
  const shares = ofTotal.map((_, v) => addLogs(fields[2 * v], fields[2 * v + 1]));
  for (let k = 0; k < clauses.length; k++) {
    if (clauses[k] !== 0) shares[clauses[k] >> 1] -= Math.log1p(falsities[k] * Math.expm1(messages[k]));
    if (budget.spend(5)) yield;
  }
  return { falsities, shares };
}
