import { cnfLines } from '../../formats/cnf/write-cnf.js';
import { checkWritable, STANDARD_OUTPUT } from '../../node/output.js';
import { simplifyCnf } from '../../tasks/simplify.js';
import { FORMULA_FLAGS, outputFlag, VERBOSE_FLAG, type Command } from '../flags.js';
import type { Flags } from '../session.js';
import { streamTo } from '../stream.js';

export const simplify: Command<Flags & { output?: string }> = {
  usage: 'simplify [file..]',
  summary: 'Write a smaller CNF with the same count',
  flags: {
    output: outputFlag('FILE', 'Write to this file rather than standard output'),
    ...VERBOSE_FLAG,
    ...FORMULA_FLAGS,
  },
  examples: [['$0 simplify big.cnf -o small.cnf', 'With a multiplier line']],
  async run(session, { output = STANDARD_OUTPUT }) {
    checkWritable(output);
    session.warnOfIdle([[['engine'], 'simplifying runs no engine']]);
    const lines = cnfLines(
      await session.run(simplifyCnf(await session.readCnf(), session.context)),
      session.context.budget,
    );
    await streamTo(output, session, lines);
    await session.conclude([session.statisticsLines()]);
  },
};
