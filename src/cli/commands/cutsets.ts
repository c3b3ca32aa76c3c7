import { cutSetLines, cutSetsJson } from '../../formats/results/risk-text.js';
import { findCutSets, type CutSetSettings } from '../../tasks/cut-sets.js';
import { vocabularyOf } from '../../tasks/input.js';
import { CIRCUIT_FLAGS, FORMULA_FLAGS, numeric, ROW_FLAGS, toggle, whole, type Command } from '../flags.js';
import { idleInCutSets } from '../idle-flags.js';
import type { Flags } from '../session.js';
import { conclude, stream } from '../stream.js';

export const cutsets: Command<Flags & CutSetSettings & { summary?: boolean }> = {
  usage: 'cutsets [file..]',
  summary: 'List the minimal cut sets of a fault tree, the likeliest first',
  yieldsToFile: true,
  flags: {
    limit: whole('--limit', 'List only this many, and count them all', 0),
    'max-order': whole('--max-order', 'Leave out the sets of more events', 0),
    cutoff: numeric(
      '--cutoff',
      'Leave out the sets that are less likely',
      'a number, 0 or more',
      (n) => n >= 0 && n < Infinity,
    ),
    summary: toggle('Print only how many there are', { excludes: ['csv'] }),
    ...ROW_FLAGS,
    ...CIRCUIT_FLAGS,
    ...FORMULA_FLAGS,
  },
  examples: [
    ['$0 cutsets plant.xml --limit 20', 'The twenty likeliest'],
    ['$0 cutsets plant.xml --max-order 1', 'Single points of failure'],
  ],
  async run(session, { limit, maxOrder, cutoff, summary, json, csv = false }) {
    const input = await session.readInput({ mayLackWeights: true });
    session.warnOfIdle(idleInCutSets());
    const settings = { limit: summary ? 0 : limit, maxOrder, cutoff };
    const { count, sets, hasProbabilities } = await session.run(findCutSets(input, settings, session.context));
    session.partial = { lines: `c o cut-sets ${count}\n`, json: { count: `${count}` } };
    session.advice = `there are ${count} cut sets; --limit, --max-order and --cutoff list fewer`;
    if (json) return await conclude(session, cutSetsJson(count, sets, vocabularyOf(input).names));
    if (!summary) await stream(session, cutSetLines(sets, hasProbabilities, csv, await session.speller(input)));
    if (!csv) await session.conclude([session.partial.lines]);
  },
};
