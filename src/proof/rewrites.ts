// Rewrites that keep all models need no steps of their own: the solver proves each new clause, and a dropped one needs no proof.
import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { clauseEnd, fromDimacs, SHOWN, type Problem } from '../formula/problem.js';
import { NO_CONFLICT } from '../sat/arena.js';
import { UNSATISFIABLE } from '../sat/cdcl.js';
import { Solver } from '../sat/solver.js';
import { NO_REASON } from '../sat/trail.js';
import { simplify } from '../simplify/simplify.js';
import { Derivation } from './derivation.js';
import type { Proof } from './proof.js';

/** Simpler clauses with the same models on all variables, the hidden ones too. */
export function* equivalentClauses(problem: Problem, work: number, context: Context): Steps<Int32Array> {
  const roles = new Uint8Array(problem.variables + 1).fill(SHOWN, 1);
  const allShown = { ...problem, roles, weights: undefined, origin: problem.origin.map((_, variable) => variable) };
  const { fixed, problem: rest } = yield* simplify(allShown, { work, keepModels: true }, context);
  const clauses = new IntList(2 * fixed.length + rest.clauses.length);
  for (const literal of fixed) clauses.append([fromDimacs(literal), 0]);
  clauses.append(rest.clauses.map((literal) => 2 * rest.origin[literal >> 1] + (literal & 1)));
  return clauses.view();
}

/** Proves the clauses from those of the problem. Says no if it has ended the proof, since there is no model. */
export function* proveClauses(clauses: Int32Array, problem: Problem, proof: Proof, context: Context): Steps<boolean> {
  const solver = yield* Solver.of(problem.variables, problem.clauses, context);
  const { propagator, cdcl } = solver;
  const { trail } = propagator;
  const derivation = new Derivation(proof, propagator);
  const isAssumption = (variable: number): boolean => trail.reasons[variable] === NO_REASON;
  for (let from = 0, to; from < clauses.length && !propagator.refuted; from = to + 1) {
    to = clauseEnd(clauses, from);
    const clause = Array.from(clauses.subarray(from, to));
    if (context.budget.spend(20 + to - from)) yield;
    if (proof.ids.find(clause) === 0) {
      solver.assumeOnly(clause.map((literal) => literal ^ 1));
      if ((yield* solver.solve(Infinity)) !== UNSATISFIABLE) throw new Error('a rewrite has lost a model');
      context.statistics.provedRewrites++;
    }
    if (propagator.refuted) break;
    proof.ids.hold(clause, () => {
      // The assumption that failed, and those before it that made it fail, are a part of the clause.
      derivation.begin([clause[trail.level]]);
      derivation.contradict(clause[trail.level] ^ 1, isAssumption);
      const id = derivation.write();
      return derivation.literals.length === clause.length ? id : proof.writer.derive(clause, 0, [id]);
    });
  }
  if (propagator.refuted)
    derivation.refute(cdcl.conflict === NO_CONFLICT ? undefined : derivation.clauseAt(cdcl.conflict));
  return !propagator.refuted;
}
