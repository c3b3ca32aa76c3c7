import type { Pieces } from '../../base/budget.js';
import { freshSeed } from '../../base/random.js';
import { cubeLine } from '../../formats/results/cube-lines.js';
import { csvRows, samplesJson } from '../../formats/results/model-lists.js';
import { reportedVariables } from '../../formula/distribution.js';
import { coverCombinations, MOST_T } from '../../tasks/covering/cover.js';
import { namingConflict } from '../../tasks/explain.js';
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
import { idleInSolving } from '../idle-flags.js';
import type { Flags } from '../session.js';
import { conclude, multiplierLine, stream } from '../stream.js';

export const sample: Command<Flags & { samples?: number; seed?: number; tWise?: number }> = {
  usage: 'sample [file..]',
  summary: 'Draw models, at random or to cover all pairs',
  flags: {
    samples: { ...whole('-n', 'How many (default: 1)', 0), alias: 'n' },
    't-wise': {
      ...whole('--t-wise', 'Few models with every possible combination of N literals', 1, MOST_T),
      excludes: ['samples'],
    },
    seed: whole('--seed', 'For the same samples again (default: a new one)', 0),
    ...FLOAT_FLAG,
    ...REPORT_FLAG,
    ...TABLE_FLAGS,
    ...NAMES_FLAG,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [
    ['$0 sample car.cnf -n 10 --seed 1 --names', 'Ten configurations'],
    ['$0 sample bike.uvl --t-wise 2 --csv', 'Products that test all pairs'],
  ],
  async run(session, flags) {
    const [{ context }, { tWise }] = [session, flags];
    const input = await session.readInput({ ignoresWeights: tWise !== undefined });
    if (tWise !== undefined) session.warnOfIdle(idleInSolving());
    const [vocabulary, speller] = [vocabularyOf(input), await session.spellerFor(input)];
    const { samples = 1, seed = freshSeed() } = flags;
    const settings = { ...(await session.reportSettings(input)), seed };
    const covering =
      tWise === undefined
        ? undefined
        : await session.run(namingConflict(coverCombinations(input, tWise, settings, context), input, context));
    const models = covering?.models ?? namingConflict(drawSamples(input, samples, settings, context), input, context);
    if (flags.json) return await conclude(session, samplesJson(models, seed, vocabulary.names, covering?.combinations));
    if (flags.csv) {
      await stream(session, csvRows(models, reportedVariables(vocabulary, settings.report), speller));
      if (covering) session.note(`${covering.models.length} models cover all ${covering.combinations} combinations`);
      return flags.seed === undefined ? session.note(`the seed was ${seed}`) : undefined;
    }
    function* lines(): Pieces {
      for (const model of models) {
        if (model === undefined) yield;
        else yield* cubeLine(model, speller);
      }
      yield* multiplierLine(vocabulary.multiplier, context.budget);
      if (covering) yield `c o models ${covering.models.length}\nc o combinations ${covering.combinations}\n`;
      if (flags.seed === undefined) yield `c o seed ${seed}\n`;
    }
    await stream(session, lines());
  },
};
