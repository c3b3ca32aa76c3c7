import type { Budget, Steps } from '../../base/budget.js';
import { IntList } from '../../base/int-list.js';
import { inputsOf, type Gate } from '../../formula/gates.js';
import { clauseEnd, fromDimacs, SHOWN } from '../../formula/problem.js';
import type { Source } from '../instance.js';

/** A formula that is some units and a disjunction of terms, in the shown literals of its encoding. */
export interface Disjunction {
  readonly units: readonly number[];
  /** Each is closed by 0, and has no variable of a unit. */
  readonly terms: Int32Array;
}

/** Gives nothing unless the formula is units and one clause, whose gates are ORs over ANDs. */
export function* disjunctionOf({ cnf, encoding }: Source, budget: Budget): Steps<Disjunction | undefined> {
  const { variables, clauses, gates = [] } = cnf;
  if (cnf.xors.length > 0 || gates.length === 0 || gates.some(([kind]) => kind !== 'and')) return undefined;
  const units = new Set<number>();
  let disjuncts: Set<number> | undefined;
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    if (to - from === 1 && Math.abs(clauses[from]) <= variables) units.add(clauses[from]);
    else if (disjuncts !== undefined) return undefined;
    else disjuncts = new Set(clauses.subarray(from, to));
    if (budget.spend(20 * (to - from))) yield;
  }
  if (disjuncts === undefined || [...units].some((unit) => units.has(-unit))) return undefined;

  const { origin, roles } = encoding.problem;
  budget.reserve(4 * variables);
  const numbers = new Int32Array(variables + 1);
  yield* budget.each(origin.keys(), 2, (v) => roles[v] === SHOWN && (numbers[origin[v]] = v));
  const shownAmong = (literals: readonly number[]): number[] =>
    literals
      .filter((own) => numbers[Math.abs(own)] !== 0)
      .map((own) => fromDimacs(Math.sign(own) * numbers[Math.abs(own)]));
  const gateOf = (literal: number): Gate => gates[Math.abs(literal) - variables - 1];
  const terms = new IntList();
  // Both sets grow while they are walked, as gates are opened.
  for (const disjunct of disjuncts) {
    if (disjunct < -variables) {
      yield* budget.each(inputsOf(gateOf(disjunct)), 20, (input) => disjuncts.add(-input));
      continue;
    }
    const conjuncts = new Set([disjunct]);
    for (const conjunct of conjuncts) {
      if (conjunct < -variables) return undefined;
      if (conjunct > variables) for (const input of inputsOf(gateOf(conjunct))) conjuncts.add(input);
      if (budget.spend(60)) yield;
    }
    const literals = [...conjuncts].filter((own) => own <= variables && !units.has(own));
    if (!literals.some((own) => conjuncts.has(-own) || units.has(-own))) terms.append([...shownAmong(literals), 0]);
  }
  return { units: shownAmong([...units]), terms: terms.view() };
}
