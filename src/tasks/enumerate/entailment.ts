import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { encode } from '../../formula/encode.js';
import type { CheckedFormula } from '../../formula/formula.js';
import { asOneGate } from '../../formula/one-gate.js';
import { HIDDEN, SHOWN, type Problem } from '../../formula/problem.js';
import { UNSATISFIABLE } from '../../sat/cdcl.js';
import { Solver } from '../../sat/solver.js';
import { TRUE, type Trail } from '../../sat/trail.js';
import { ForallExists } from './forall-exists.js';

/** Each sees all that those before it see. */
export const ENTAILMENTS = ['syntactic', 'propagation', 'sat', 'qbf'] as const;
export type Entailment = (typeof ENTAILMENTS)[number];

/** Whether each way to extend the trail's shown literals is a model. It may fail to see that. */
export type EntailmentTest = (trail: Trail) => Steps<boolean>;

/**
 * The four tests of Möhle, Sebastiani and Biere (2020). The first three run on a circuit of the formula: its output is
 * true, or to assume it false fails by propagation, or by search. Only the fourth may choose hidden values anew for each
 * extension. `problem` is the formula as written.
 */
export function* entailmentTest(
  entailment: Entailment,
  cnf: CheckedFormula,
  problem: Problem,
  context: Context,
): Steps<EntailmentTest> {
  const { budget } = context;
  const gates = yield* asOneGate(cnf, budget);
  const circuit = { ...cnf, clauses: new Int32Array(0), xors: [], gates };
  const { variables, clauses } = (yield* encode(circuit, budget, { asWritten: true })).problem;
  const output = 2 * variables;
  const solver = yield* Solver.of(variables, clauses, context);
  const isQuantified = entailment === 'qbf' && problem.roles.includes(HIDDEN, 1);
  const quantified = isQuantified ? yield* ForallExists.of(problem, context) : undefined;

  return function* ({ literals, size }) {
    // An auxiliary variable on the trail may be what the formula demands, rather than what its inputs give.
    const inputs = Array.from(literals.subarray(0, size)).filter((literal) => problem.origin[literal >> 1] !== 0);
    budget.work += 10 * size;
    solver.assumeOnly(entailment === 'syntactic' ? inputs : [...inputs, output ^ 1]);
    const verdict = yield* solver.solve(entailment === 'syntactic' || entailment === 'propagation' ? 0 : Infinity);
    if (verdict === UNSATISFIABLE || solver.values[output] === TRUE) return true;
    return (
      quantified !== undefined && (yield* quantified.holds(inputs.filter((own) => problem.roles[own >> 1] === SHOWN)))
    );
  };
}
