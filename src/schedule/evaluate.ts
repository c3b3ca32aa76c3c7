import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { race } from '../base/race.js';
import type { CheckedFormula } from '../formula/formula.js';
import type { Problem } from '../formula/problem.js';
import { countOnGates, isMostlyGates } from '../gates/engine.js';
import type { ValueType } from '../values/value-types.js';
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
    return outcome && { ...outcome, factor: [], fixed: new Int32Array(0), covered: [problem.origin] };
  }
  return yield* race(rounds, onGates(), { ...HANDICAP, lead: context.scaled(HANDICAP.lead) }, budget);
}
