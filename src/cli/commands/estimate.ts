import { NOTHING_KNOWN } from '../../base/errors.js';
import { freshSeed } from '../../base/random.js';
import { formatEstimate, formatRough } from '../../formats/results/estimate-lines.js';
import { taskOf } from '../../formula/formula.js';
import { availableThreads } from '../../node/host.js';
import { withEstimatingThreads } from '../../node/thread-pool.js';
import { DEFAULT_TIMEOUT, DEFAULT_TOLERANCE, estimateInput } from '../../tasks/estimate/estimate.js';
import { Estimation } from '../../tasks/estimate/estimation.js';
import { vocabularyOf } from '../../tasks/input.js';
import {
  CIRCUIT_FLAGS,
  FLOAT_FLAG,
  FORMULA_FLAGS,
  LIMIT_FLAGS,
  numeric,
  RESULT_FLAGS,
  THREADS_FLAG,
  whole,
  type Command,
} from '../flags.js';
import { idleOnCounted } from '../idle-flags.js';
import type { CountFlags } from '../run-count.js';

export const estimate: Command<CountFlags & { epsilon?: number; delta?: number; seed?: number }> = {
  usage: 'estimate [file..]',
  summary: 'Estimate a count that is too hard, and say how sure that is',
  yieldsToFile: true,
  flags: {
    epsilon: numeric(
      '--epsilon',
      'A guarantee is for a factor of 1 + N (default: 0.8)',
      'a number above 0',
      (n) => n > 0 && n < Infinity,
    ),
    delta: numeric(
      '--delta',
      'It may fail with this chance (default: 0.2)',
      'a number between 0 and 1',
      (n) => n > 0 && n < 1,
    ),
    seed: whole('--seed', 'For the same draws again (default: a new one)', 0),
    ...FLOAT_FLAG,
    ...THREADS_FLAG,
    ...RESULT_FLAGS,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
    timeout: {
      ...LIMIT_FLAGS.timeout,
      describe: 'Print the best after N seconds (default: a minute)',
      default: `${DEFAULT_TIMEOUT}`,
    },
  },
  examples: [
    ['$0 estimate linux.cnf', 'The best answer within a minute'],
    ['$0 estimate leak.cnf --epsilon 0.2', 'A tighter guarantee'],
  ],
  async run(session, flags) {
    const { context, warn: onWarning } = session;
    const {
      epsilon = DEFAULT_TOLERANCE.epsilon,
      delta = DEFAULT_TOLERANCE.delta,
      threads = availableThreads(),
    } = flags;
    const style = flags.json ? 'json' : flags.quiet ? 'quiet' : 'lines';
    context.budget.readKnown = () => NOTHING_KNOWN;
    const input = await session.readInput();
    session.warnOfIdle(idleOnCounted(input));
    const estimation = new Estimation(taskOf(vocabularyOf(input)), flags.seed ?? freshSeed(), context.statistics);
    const framed = (text: string, isDrawn: boolean): string => {
      if (!isDrawn || flags.seed !== undefined || style === 'json') return session.statisticsLines() + text;
      if (style === 'lines') return `${session.statisticsLines()}${text}c o seed ${estimation.seed}\n`;
      session.note(`the seed was ${estimation.seed}`);
      return text;
    };
    session.partial = { lines: '', json: { log10: null, seed: estimation.seed } };
    session.fallback = () => {
      const { best } = estimation;
      return best && framed(formatRough(best, style), true);
    };
    const result = await withEstimatingThreads(threads, context, onWarning, (others) =>
      session.run(
        estimateInput(input, { epsilon, delta, float: flags.float, onWarning, ...others }, estimation, context),
      ),
    );
    const text = await session.run(formatEstimate(result, style, context.budget));
    await session.conclude([framed(text, result.guarantee !== 'exact')]);
  },
};
