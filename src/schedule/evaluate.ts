import type { Budget, Steps } from '../base/budget.js';
import { answering, type Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import { race } from '../base/race.js';
import { shownMarks, type CheckedFormula } from '../formula/formula.js';
import type { Problem, Reduction } from '../formula/problem.js';
import { countOnGates, isMostlyGates } from '../engines/gates/engine.js';
import type { Outcome } from '../values/engine.js';
import type { ValueType } from '../values/value-types.js';
import { unreduced } from './prepare.js';
import { Rounds, type Count, type RoundsOptions } from './rounds.js';

/** Most fault trees are done within the lead, before the code of the search has had to warm up. */
const HANDICAP = { lead: 30e6, turns: 2 };

/** The value of a formula's problem: by rounds on its clauses, and where it has gates, by diagrams on those beside them. */
export function* evaluateProblem<T>(
  cnf: CheckedFormula,
  problem: Problem,
  type: ValueType<T>,
  options: RoundsOptions,
  context: Context,
): Steps<Count<T>> {
  const { budget, techniques } = context;
  const rounds = new Rounds(problem, type, context, options).finish();
  if (!techniques.gateDiagrams || techniques.engine !== 'auto' || !isMostlyGates(cnf, problem)) return yield* rounds;
  function* onGates(): Steps<Count<T> | undefined> {
    // To branch on a module is to decide a defined variable.
    const withModules = techniques.modules && options.decideDefined !== false;
    const outcome = yield* countOnGates(cnf, problem, yield* type.algebraFor(problem, budget), withModules, context);
    return outcome && countOf(outcome, unreduced(problem));
  }
  return yield* race(
    rounds,
    answering('gates', onGates(), context),
    { ...HANDICAP, lead: context.scaled(HANDICAP.lead) },
    budget,
  );
}

/** From the outcome of all that a reduction has left. */
export function countOf<T>(outcome: Outcome<T>, { problem, factor, fixed }: Reduction): Count<T> {
  return { ...outcome, factor, fixed, covered: [problem.origin] };
}

/** Where the rewrites have kept the models: the shown variables that are neither in the value nor fixed. */
export function* freeVariables(
  cnf: CheckedFormula,
  { covered, fixed }: Count<unknown>,
  budget: Budget,
): Steps<Int32Array> {
  const [marks, free] = [shownMarks(cnf), new IntList()];
  for (const list of [...covered, fixed]) yield* budget.each(list, 2, (literal) => (marks[Math.abs(literal)] = 0));
  yield* budget.each(marks.keys(), 2, (variable) => marks[variable] === 0 || free.push(variable));
  return free.view();
}
