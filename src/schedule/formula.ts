// Where a task hands a formula to the schedule.
import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { noteAnswer } from '../base/statistics.js';
import type { Answers, Question, Source } from '../engines/instance.js';
import { runOf } from '../engines/run.js';
import type { Encoding } from '../formula/encode.js';
import { engineFor } from './rounds.js';
import { Scheduler } from './scheduler.js';
import { formulaStrategies, problemStrategies } from './strategies.js';

/** The first answer of the engines that take the formula as it is, and of `onClauses`, which encodes it. */
export function* answerQuestion<K extends keyof Answers, R extends object>(
  question: Question<K>,
  onClauses: (context: Context) => Steps<R>,
  context: Context,
): Steps<Answers[K] | R> {
  const strategies = formulaStrategies(context.techniques);
  const isForced = strategies.length > 0 && context.techniques.engine !== 'auto';
  const scheduler = new Scheduler<Answers[K] | R>(context);
  try {
    for (const strategy of strategies)
      yield* scheduler.admit(strategy.name, strategy.open(question, isForced, context), strategy.terms);
    if (scheduler.isAlive && !isForced)
      scheduler.add(
        undefined,
        runOf(() => onClauses(context), context.budget),
        { weight: 1 },
      );
    else if (!isForced) return yield* onClauses(context);
    const won = yield* scheduler.runUntil(Infinity);
    if (won?.entry.name !== undefined) noteAnswer(context.statistics, won.entry.name);
    if (won !== undefined) return won.answer;
    if (scheduler.failure !== undefined) throw scheduler.failure;
    // These engines leave it to the search to say that there is no model, or that the total is 0.
    return yield* onClauses(context.with({ engine: 'search' }));
  } finally {
    scheduler.close();
  }
}

/** The encoding that a forced engine needs, if it needs one of its own. */
export function forcedEncoding(source: Omit<Source, 'encoding'>, context: Context): Steps<Encoding> | undefined {
  const engine = engineFor(source, context);
  if (engine === 'auto') return undefined;
  return problemStrategies(engine, context.techniques).at(0)?.encode?.(source.cnf, context.budget);
}
