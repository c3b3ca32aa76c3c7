import { MARGINALS_FORMATS, marginalsLines, type MarginalsFormat } from '../../formats/marginals-text.js';
import { findMarginals } from '../../plan/queries.js';
import { CIRCUIT_FLAGS, FORMULA_FLAGS, text, toggle, type Command } from '../flags.js';
import type { Flags } from '../session.js';
import { stream } from '../stream.js';

export const marginals: Command<Flags & { format?: MarginalsFormat; csv?: boolean }> = {
  usage: 'marginals [file]',
  summary: 'Give the count and probability of each variable',
  flags: {
    format: text('A table by default', { choices: MARGINALS_FORMATS, conflicts: ['csv', 'json'] }),
    csv: toggle('Short for --format csv', { conflicts: 'json' }),
    json: toggle('Short for --format json'),
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [['$0 marginals car.cnf --assume Hybrid', 'Core features show as 1, dead ones as 0']],
  async run(session, { csv, json, format = json ? 'json' : csv ? 'csv' : 'table' }) {
    const subject = await session.readSubject();
    const result = await session.run(findMarginals(subject, session.context));
    await stream(session, marginalsLines(result, format, subject.weights !== undefined));
  },
};
