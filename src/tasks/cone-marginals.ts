// A count drops the gates whose outputs nothing uses. Their marginals need them back, and all of them together can be far
// harder than the count. But each needs only the gates below it, so they can be asked for a few outputs at a time.
import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { runOf } from '../engines/run.js';
import type { CheckedFormula } from '../formula/formula.js';
import { targetsAmong } from '../formula/problem.js';
import type { Value } from '../formula/result.js';
import { expandTables } from '../logic/expand-tables.js';
import { PARAMETERS } from '../schedule/parameters.js';
import type { Workers } from '../schedule/rounds.js';
import { race, Scheduler } from '../schedule/scheduler.js';
import { unusedCones } from '../simplify/cones.js';
import type { Marginal, Marginals } from '../values/marginals.js';
import { encodeForCounting } from './count.js';
import { recordedMarginals } from './recorded-marginals.js';

/** Races one recorded count for all the reported variables against several for a part each. */
export function* marginalsAtOnceOrByCones(
  cnf: CheckedFormula,
  reported: Iterable<number> & ArrayLike<number>,
  settings: { readonly float: boolean; readonly workers?: Workers },
  context: Context,
): Steps<Marginals<Value>> {
  const { budget, techniques } = context;
  const atOnce = (): Steps<Marginals<Value>> => recordedMarginals(cnf, reported, settings, context);
  if (!techniques.cones || !techniques.simplify || !techniques.elimination) return yield* atOnce();
  const scheduler = new Scheduler<Marginals<Value>>(context);
  scheduler.add(undefined, runOf(atOnce, budget), { weight: 1, lead: context.scaled(PARAMETERS.recordingLead) });
  const onCore = (): unknown => (entry.terms.weight = PARAMETERS.conesWeight);
  const entry = scheduler.add(
    undefined,
    runOf(() => byCones(cnf, reported, settings.float, onCore, context), budget),
    { weight: PARAMETERS.coreWeight },
  );
  try {
    const won = yield* scheduler.runUntil(Infinity);
    if (won === undefined) throw scheduler.failure ?? budget.outOfMemory();
    return won.answer;
  } finally {
    scheduler.close();
  }
}

/** The core comes first: the variables that are in no cone. Gives nothing if there are no cones to tell apart. */
export function* byCones(
  given: CheckedFormula,
  reported: Iterable<number> & ArrayLike<number>,
  float: boolean,
  onCore: () => void,
  context: Context,
): Steps<Marginals<Value> | undefined> {
  const { budget } = context;
  const cnf = yield* expandTables(given, budget);
  const { problem } = yield* encodeForCounting(cnf, context, targetsAmong(cnf.variables, reported, false));
  const cones = yield* unusedCones(problem, context);
  if (cones.length < 2) return undefined;
  const { marks } = targetsAmong(cnf.variables, cones.flat(), false);
  const core = Array.from(reported).filter((variable) => marks[variable] === 0);
  const { total, variables } = yield* recordedMarginals(cnf, core, { float }, context);
  onCore();
  const found: (readonly Marginal<Value>[])[] = [variables];
  // Several cones go together for as long as that takes no more work than each has taken on average.
  for (let [done, size, spent] = [0, 1, 0]; done < cones.length;) {
    const [batch, before] = [cones.slice(done, done + size), budget.work];
    const run = runOf(() => recordedMarginals(cnf, batch.flat(), { float }, context), budget);
    const part = yield* race([run], batch.length === 1 ? undefined : (batch.length * spent) / done, context);
    size = part === undefined ? Math.ceil(batch.length / 4) : 2 * size;
    if (part === undefined && batch.length === 1) return undefined;
    if (part === undefined) continue;
    [done, spent] = [done + batch.length, spent + budget.work - before];
    context.statistics.cones += batch.length;
    found.push(part.variables);
  }
  return { total, variables: found.flat().sort((a, b) => a.variable - b.variable) };
}
