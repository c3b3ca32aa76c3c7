import { importanceJson, importanceLines } from '../../formats/results/risk-text.js';
import { namingConflict } from '../../tasks/explain.js';
import { findImportance } from '../../tasks/importance.js';
import { CIRCUIT_FLAGS, FORMULA_FLAGS, REPORT_FLAG, ROW_FLAGS, type Command } from '../flags.js';
import { conclude } from '../stream.js';

export const importance: Command = {
  usage: 'importance [file..]',
  summary: 'Rank the basic events of a fault tree',
  yieldsToFile: true,
  flags: { ...ROW_FLAGS, ...REPORT_FLAG, ...CIRCUIT_FLAGS, ...FORMULA_FLAGS },
  examples: [['$0 importance plant.xml --set Power=1', 'What matters once the power has failed']],
  async run(session, { json, csv = false }) {
    const [{ context }, input] = [session, await session.readInput()];
    const steps = findImportance(input, await session.reportSettings(input), context);
    const [result, speller] = [await session.run(namingConflict(steps, input, context)), await session.speller(input)];
    await conclude(
      session,
      json ? importanceJson(result, context.budget) : importanceLines(result, csv, speller, context.budget),
    );
  },
};
