import type { Pieces } from '../../base/budget.js';
import { freshSeed } from '../../base/random.js';
import { cubeLine } from '../../formats/results/cube-lines.js';
import { csvRows, samplesJson } from '../../formats/results/model-lists.js';
import { reportedVariables } from '../../formula/distribution.js';
import { vocabularyOf } from '../../tasks/input.js';
import { drawSamples } from '../../tasks/sample.js';
import {
  CIRCUIT_FLAGS,
  FLOAT_FLAG,
  FORMULA_FLAGS,
  NAMES_FLAG,
  REPORT_FLAG,
  TABLE_FLAGS,
  whole,
  type Command,
} from '../flags.js';
import type { Flags } from '../session.js';
import { conclude, multiplierLine, stream } from '../stream.js';

export const sample: Command<Flags & { samples?: number; seed?: number }> = {
  usage: 'sample [file..]',
  summary: 'Draw models, uniformly or by their weights',
  flags: {
    samples: { ...whole('-n', 'How many (default: 1)', 0), alias: 'n' },
    seed: whole('--seed', 'For the same samples again (default: a new one)', 0),
    ...FLOAT_FLAG,
    ...REPORT_FLAG,
    ...TABLE_FLAGS,
    ...NAMES_FLAG,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [['$0 sample car.cnf -n 10 --seed 1 --names', 'Ten configurations']],
  async run(session, flags) {
    const input = await session.readInput();
    const [vocabulary, speller] = [vocabularyOf(input), await session.spellerFor(input)];
    const { samples = 1, seed = freshSeed() } = flags;
    const settings = { ...(await session.reportSettings(input)), seed };
    const models = drawSamples(input, samples, settings, session.context);
    if (flags.json) return await conclude(session, samplesJson(models, seed, vocabulary.names));
    if (flags.csv) {
      await stream(session, csvRows(models, reportedVariables(vocabulary, settings.report), speller));
      return flags.seed === undefined ? session.note(`the seed was ${seed}`) : undefined;
    }
    function* lines(): Pieces {
      for (const model of models) {
        if (model === undefined) yield;
        else yield* cubeLine(model, speller);
      }
      yield* multiplierLine(vocabulary.multiplier, session.context.budget);
      if (flags.seed === undefined) yield `c o seed ${seed}\n`;
    }
    await stream(session, lines());
  },
};
