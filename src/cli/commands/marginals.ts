import { Speller } from '../../formats/names/speller.js';
import { MARGINALS_FORMATS, marginalsLines, type MarginalsFormat } from '../../formats/results/marginals-text.js';
import { ownScope } from '../../formula/distribution.js';
import { vocabularyOf } from '../../tasks/input.js';
import { findMarginals } from '../../tasks/marginals.js';
import { choice, CIRCUIT_FLAGS, FLOAT_FLAG, FORMULA_FLAGS, REPORT_FLAG, toggle, type Command } from '../flags.js';
import type { Flags } from '../session.js';
import { conclude, stream } from '../stream.js';

export const marginals: Command<Flags & { format?: MarginalsFormat }> = {
  usage: 'marginals [file..]',
  summary: 'Give the count and probability of each variable',
  flags: {
    format: choice(MARGINALS_FORMATS, 'A table by default', { excludes: ['csv', 'json'] }),
    csv: toggle('Short for --format csv', { excludes: ['json'] }),
    json: toggle('Short for --format json'),
    ...FLOAT_FLAG,
    ...REPORT_FLAG,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [['$0 marginals car.cnf --assume Hybrid', 'Core features are 1, dead ones 0']],
  async run(session, { csv, json, format = json ? 'json' : csv ? 'csv' : 'table' }) {
    const input = await session.readInput();
    const result = await session.run(findMarginals(input, await session.reportSettings(input), session.context));
    const { budget } = session.context;
    const speller = await session.run(Speller.of(ownScope(vocabularyOf(input)), budget));
    const lines = marginalsLines(result, format, input.weights !== undefined, speller, budget);
    await (format === 'json' ? conclude : stream)(session, lines);
  },
};
