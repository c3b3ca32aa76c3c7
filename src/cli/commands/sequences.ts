import { sequenceLines, sequencesJson } from '../../formats/results/risk-text.js';
import { valuesOfSequences } from '../../tasks/sequences.js';
import { FLOAT_FLAG, FORMULA_FLAGS, ROW_FLAGS, type Command } from '../flags.js';
import { conclude, stream } from '../stream.js';

export const sequences: Command = {
  usage: 'sequences [file..]',
  summary: 'Give the value of each sequence of an event tree',
  yieldsToFile: true,
  flags: { ...FLOAT_FLAG, ...ROW_FLAGS, ...FORMULA_FLAGS },
  examples: [['$0 sequences plant.xml --set Power=1', 'Once the power has failed']],
  async run(session, { float, json, csv = false }) {
    const [{ context }, cnf] = [session, await session.readCnf({ sequences: true })];
    const values = valuesOfSequences(cnf, { float }, context);
    if (json) return await conclude(session, sequencesJson(values, context.budget));
    const width = (cnf.sequences ?? []).reduce((most, { name }) => Math.max(most, name.length), 0);
    await stream(session, sequenceLines(values, width, csv, context.budget));
  },
};
