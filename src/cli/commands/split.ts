import { fs } from '../../node/files.js';
import { checkNewFolder, writeJobFolder } from '../../node/job-folder.js';
import { splitCnf } from '../../parallel/split.js';
import { FORMULA_FLAGS, outputFlag, whole, type Command } from '../flags.js';
import type { Flags } from '../session.js';

const MOST_JOBS = 100_000;

export const split: Command<Flags & { jobs: number; output: string }> = {
  usage: 'split [file..]',
  summary: 'Cut a count into jobs, for a cluster or to survive a reboot',
  flags: {
    jobs: { ...whole('--jobs', 'At most this many', 1, MOST_JOBS), needed: true },
    output: outputFlag('FOLDER', 'A new or empty folder', { needed: true }),
    ...FORMULA_FLAGS,
  },
  examples: [['$0 split hard.cnf --jobs 256 -o run', 'Then "sbatch run/slurm.sh"']],
  async run(session, { jobs, output }) {
    checkNewFolder(output);
    session.warnOfIdle([[['engine'], 'give it to "work", which counts the jobs']]);
    const result = await session.run(splitCnf(await session.readCnf(), jobs, session.context));
    await writeJobFolder(
      output,
      result,
      [process.execPath, fs.realpathSync(process.argv[1])],
      session.context.budget,
      session,
    );
    await session.conclude([`c o jobs ${result.recipe.jobs}\n`]);
  },
};
