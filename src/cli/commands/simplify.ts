import { cnfLines } from '../../formats/write-cnf.js';
import { checkWritable, inBatches, writeFiles } from '../../node/output.js';
import { simplifyCnf } from '../../plan/simplify.js';
import { FORMULA_FLAGS, text, VERBOSE_FLAG, type Command } from '../flags.js';
import type { Flags } from '../session.js';
import { stream } from '../stream.js';

export const simplify: Command<Flags & { output?: string }> = {
  usage: 'simplify [file]',
  summary: 'Write a smaller CNF with the same count',
  flags: {
    output: text('Write to this file rather than standard output', { alias: 'o' }),
    ...VERBOSE_FLAG,
    ...FORMULA_FLAGS,
  },
  examples: [['$0 simplify big.cnf -o small.cnf', 'The multiplier line holds what was taken out']],
  async run(session, { output }) {
    if (output !== undefined) checkWritable(output);
    const lines = cnfLines(await session.run(simplifyCnf(await session.readCnf(), session.context)));
    if (output === undefined) await stream(session, lines);
    else await writeFiles([output, inBatches(lines, session.context, session)]);
    await session.print(session.statisticsLines());
  },
};
