import { backboneJson, backboneLines } from '../../formats/results/solver-text.js';
import { backboneOf } from '../../tasks/backbone.js';
import { vocabularyOf } from '../../tasks/input.js';
import { CIRCUIT_FLAGS, FORMULA_FLAGS, REPORT_FLAG, RESULT_FLAGS, type Command } from '../flags.js';
import { idleInSolving } from '../idle-flags.js';
import { conclude } from '../stream.js';

export const backbone: Command = {
  usage: 'backbone [file..]',
  summary: 'List the core, dead and false-optional variables',
  yieldsToFile: true,
  flags: { json: RESULT_FLAGS.json, ...REPORT_FLAG, ...CIRCUIT_FLAGS, ...FORMULA_FLAGS },
  examples: [['$0 backbone bike.uvl --assume Cargo', 'What a choice forces']],
  async run(session, { json }) {
    const input = await session.readInput({ ignoresWeights: true, mayMaximize: true });
    session.warnOfIdle(idleInSolving());
    const result = await session.run(backboneOf(input, await session.reportSettings(input), session.context));
    const speller = await session.speller(input);
    await conclude(session, json ? backboneJson(result, vocabularyOf(input).names) : backboneLines(result, speller));
  },
};
