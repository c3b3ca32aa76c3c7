import type { Pieces } from '../../base/budget.js';
import { jointLines } from '../../formats/results/joint-text.js';
import { MARGINALS_FORMATS, marginalsLines, type MarginalsFormat } from '../../formats/results/marginals-text.js';
import { ownScope } from '../../formula/distribution.js';
import { availableThreads } from '../../node/host.js';
import { withWorkers } from '../../node/thread-pool.js';
import { namingConflict } from '../../tasks/explain.js';
import { vocabularyOf, type Input } from '../../tasks/input.js';
import { findMarginals } from '../../tasks/marginals.js';
import { PreparedInput } from '../../tasks/queries/prepared.js';
import {
  choice,
  CIRCUIT_FLAGS,
  FLOAT_FLAG,
  FORMULA_FLAGS,
  list,
  REPORT_FLAG,
  THREADS_FLAG,
  toggle,
  VERBOSE_FLAG,
  type Command,
} from '../flags.js';
import type { Flags, Session } from '../session.js';
import { conclude, stream } from '../stream.js';

export const marginals: Command<Flags & { format?: MarginalsFormat; joint?: string; threads?: number }> = {
  usage: 'marginals [file..]',
  summary: 'Give the count and probability of each variable',
  flags: {
    format: choice(MARGINALS_FORMATS, 'A table by default', { excludes: ['csv', 'json'] }),
    csv: toggle('Short for --format csv', { excludes: ['json'] }),
    json: toggle('Short for --format json'),
    ...FLOAT_FLAG,
    ...REPORT_FLAG,
    joint: list('A row for each combination of these variables', { excludes: ['report'] }),
    ...THREADS_FLAG,
    ...VERBOSE_FLAG,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [
    ['$0 marginals car.cnf --assume Hybrid', 'Core features are 1, dead ones 0'],
    ['$0 marginals net.bif --joint Rain,Wet', 'A joint table'],
  ],
  async run(session, { csv, json, format = json ? 'json' : csv ? 'csv' : 'table', joint, float = false, threads }) {
    const input = await session.readInput();
    if (format !== 'table') session.warnOfIdle([[['verbose'], 'statistics go only above a table']]);
    if (joint !== undefined) session.warnOfIdle([[['threads'], 'a joint table is counted on one thread']]);
    const lines = await (joint === undefined
      ? eachVariable(input, format, threads ?? availableThreads(), session)
      : eachCombination(input, joint, float, format, session));
    if (format === 'table' && session.statisticsLines() !== '') await session.print(session.statisticsLines());
    await (format === 'json' ? conclude : stream)(session, lines);
  },
};

async function eachVariable(input: Input, format: MarginalsFormat, threads: number, session: Session): Promise<Pieces> {
  const [{ context }, settings] = [session, await session.reportSettings(input)];
  const result = await withWorkers(threads, context, session.warn, (workers) =>
    session.run(namingConflict(findMarginals(input, { ...settings, workers }, context), input, context)),
  );
  const speller = await session.speller(input);
  return marginalsLines(result, format, input.weights !== undefined, speller, context.budget);
}

async function eachCombination(
  input: Input,
  listed: string,
  float: boolean,
  format: MarginalsFormat,
  session: Session,
): Promise<Pieces> {
  const { context } = session;
  const variables = await session.variablesIn('--joint', listed, input);
  const prepared = await session.run(PreparedInput.of(input, float, context));
  const result = await session.run(prepared.joint(variables, { assumptions: [] }));
  return jointLines(result, format, input.weights !== undefined, ownScope(vocabularyOf(input)), context.budget);
}
