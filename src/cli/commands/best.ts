import type { Pieces } from '../../base/budget.js';
import { bestJson, bestLines } from '../../formats/results/best-lines.js';
import { MOST_RANKED } from '../../tasks/best.js';
import { vocabularyOf } from '../../tasks/input.js';
import { findHeaviest } from '../../tasks/maximize/maximize.js';
import { keepingBestSoFar } from '../best-so-far.js';
import {
  CIRCUIT_FLAGS,
  FLOAT_FLAG,
  FORMULA_FLAGS,
  list,
  NAMES_FLAG,
  RESULT_FLAGS,
  VERBOSE_FLAG,
  whole,
  type Command,
} from '../flags.js';
import { idleOnCounted } from '../idle-flags.js';
import type { Flags } from '../session.js';
import { conclude } from '../stream.js';

export const best: Command<Flags & { models?: number; maximize?: string }> = {
  usage: 'best [file..]',
  summary: 'Find the models of greatest weight',
  yieldsToFile: true,
  flags: {
    models: { ...whole('-n', 'How many, the heaviest first (default: 1)', 1, MOST_RANKED), alias: 'n' },
    maximize: list('The best values of only these, with the others counted'),
    ...FLOAT_FLAG,
    json: RESULT_FLAGS.json,
    ...NAMES_FLAG,
    ...VERBOSE_FLAG,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [
    ['$0 best net.bif --evidence seen.txt', 'The most probable explanation'],
    ['$0 best net.bif --maximize Disk', 'The likeliest diagnosis'],
    ['$0 best plant.xml -n 5', 'The five likeliest failures'],
  ],
  async run(session, flags) {
    const { budget } = session.context;
    const input = await session.readInput({ mayMaximize: true });
    const speller = await session.spellerFor(input);
    const { names, maximize: own } = vocabularyOf(input);
    const maximize =
      flags.maximize === undefined ? own : await session.variablesIn('--maximize', flags.maximize, input);
    session.warnOfIdle(maximize === undefined ? [[['float'], 'it is for --maximize']] : idleOnCounted(input));
    const settings = { maximize, float: flags.float, onImprove: keepingBestSoFar(session, names, speller) };
    const models = await session.run(findHeaviest(input, flags.models ?? 1, settings, session.context));
    function* lines(): Pieces {
      yield session.statisticsLines();
      yield* flags.json ? bestJson(models, names, budget) : bestLines(models, speller, budget);
    }
    await conclude(session, lines());
  },
};
