import { JobFolder } from '../../node/job-folder.js';
import { LIMIT_FLAGS, RESULT_FLAGS, type Command } from '../flags.js';
import type { Flags } from '../session.js';

export const merge: Command<Flags & { folder: string }> = {
  usage: 'merge <folder>',
  summary: 'Combine the results of a split, or name the jobs that lack one',
  flags: { json: RESULT_FLAGS.json, quiet: RESULT_FLAGS.quiet, ...LIMIT_FLAGS },
  examples: [['$0 merge run', 'Prints the same lines as count']],
  run: async (session, { folder }) =>
    session.report(await session.run(new JobFolder(folder, session.context.budget).merge())),
};
