import type { Budget, Steps } from '../base/budget.js';
import { gateOn, type Gate, type GateFormula } from './gates.js';
import { clauseEnd } from './problem.js';

/** The formula's gates, and more for its clauses and XORs. The last is true just if the formula is. */
export function* asOneGate({ variables, clauses, xors, gates: own = [] }: GateFormula, budget: Budget): Steps<Gate[]> {
  const gates = own.slice();
  const add = (gate: Gate): number => variables + gates.push(gate);
  const conjuncts: number[] = [];
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    const negated = Array.from(clauses.subarray(from, (to = clauseEnd(clauses, from))), (literal) => -literal);
    conjuncts.push(negated.length === 1 ? -negated[0] : -add(gateOn('and', negated)));
    if (budget.spend(20 + 20 * negated.length)) yield;
  }
  for (const xor of xors) {
    let sum = xor.length === 0 ? -add(['and']) : xor[0];
    yield* budget.each(xor.slice(1), 30, (literal) => (sum = add(['xor', sum, literal])));
    conjuncts.push(sum);
  }
  add(gateOn('and', conjuncts));
  return gates;
}
