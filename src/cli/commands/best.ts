import type { Pieces } from '../../base/budget.js';
import { bestJson, bestLines } from '../../formats/results/best-lines.js';
import { findBest, MOST_RANKED } from '../../tasks/best.js';
import { vocabularyOf } from '../../tasks/input.js';
import { CIRCUIT_FLAGS, FORMULA_FLAGS, NAMES_FLAG, RESULT_FLAGS, VERBOSE_FLAG, whole, type Command } from '../flags.js';
import type { Flags } from '../session.js';
import { conclude } from '../stream.js';

export const best: Command<Flags & { models?: number }> = {
  usage: 'best [file..]',
  summary: 'Find the models of greatest weight',
  yieldsToFile: true,
  flags: {
    models: { ...whole('-n', 'How many, the heaviest first (default: 1)', 1, MOST_RANKED), alias: 'n' },
    json: RESULT_FLAGS.json,
    ...NAMES_FLAG,
    ...VERBOSE_FLAG,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [
    ['$0 best net.bif --evidence seen.txt', 'The most probable explanation'],
    ['$0 best plant.xml -n 5', 'The five likeliest failures'],
  ],
  async run(session, flags) {
    const { budget } = session.context;
    const input = await session.readInput();
    const speller = await session.spellerFor(input);
    const models = await session.run(findBest(input, flags.models ?? 1, session.context));
    function* lines(): Pieces {
      yield session.statisticsLines();
      yield* flags.json ? bestJson(models, vocabularyOf(input).names, budget) : bestLines(models, speller, budget);
    }
    await conclude(session, lines());
  },
};
