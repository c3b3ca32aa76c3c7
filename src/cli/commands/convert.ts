import { cnfLines } from '../../formats/cnf/write-cnf.js';
import { toPlainCnf } from '../../logic/plain-cnf.js';
import { checkWritable, STANDARD_OUTPUT } from '../../node/output.js';
import { INPUT_FLAGS, LIMIT_FLAGS, outputFlag, type Command } from '../flags.js';
import type { Flags } from '../session.js';
import { streamTo } from '../stream.js';

export const convert: Command<Flags & { output?: string }> = {
  usage: 'convert [file..]',
  summary: 'Write a competition CNF with the same count, for any other counter',
  yieldsToFile: true,
  flags: {
    output: outputFlag('FILE', 'Write to this file rather than standard output'),
    ...INPUT_FLAGS,
    ...LIMIT_FLAGS,
  },
  examples: [['$0 convert plant.xml -o plant.cnf', 'With names and weights']],
  async run(session, { output = STANDARD_OUTPUT }) {
    const { budget } = session.context;
    checkWritable(output);
    const cnf = await session.run(toPlainCnf(await session.readCnf(), budget));
    await streamTo(output, session, cnfLines(cnf, budget, { statesFactor: false }));
  },
};
