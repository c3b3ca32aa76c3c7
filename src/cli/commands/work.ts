import { InputError, quote } from '../../base/errors.js';
import type { Identity } from '../../node/checkpoint-file.js';
import { countWithCheckpoint } from '../../node/checkpoint.js';
import { availableThreads } from '../../node/host.js';
import { JobFolder } from '../../node/job-folder.js';
import { readCheckedFormula } from '../../node/read-input.js';
import { Source } from '../../node/source.js';
import { withWorkers } from '../../node/thread-pool.js';
import { gaussianOf, type Scalar } from '../../numbers/complex.js';
import { spellGaussian } from '../../numbers/scalar-text.js';
import { CHECKPOINT_EVERY_FLAG, LIMIT_FLAGS, TECHNIQUE_FLAGS, THREADS_FLAG, type Command } from '../flags.js';
import type { Flags } from '../session.js';

export const work: Command<Flags & { folder: string; index?: string; threads?: number; checkpointEvery?: number }> = {
  usage: 'work <folder> [index]',
  summary: 'Count one job of a split, or all that are not yet done',
  flags: { ...THREADS_FLAG, ...CHECKPOINT_EVERY_FLAG, ...LIMIT_FLAGS, ...TECHNIQUE_FLAGS },
  examples: [
    ['$0 work run', 'Go on where the last call stopped'],
    ['$0 work run 17', 'Job 17 only; jobs are numbered from 0'],
  ],
  async run(session, { folder, index, threads = availableThreads(), checkpointEvery: every }) {
    const { context } = session;
    const jobs = new JobFolder(folder, context.budget);
    if (index !== undefined && !(/^\d+$/.test(index) && Number(index) < jobs.jobs)) {
      throw new InputError(`there is no job ${quote(index)}: it has ${jobs.jobs} jobs, numbered from 0`, {
        file: folder,
      });
    }
    await withWorkers(threads, context, session.warn, async (workers) => {
      for (const job of index === undefined ? Array(jobs.jobs).keys() : [Number(index)]) {
        await context.budget.host.pause?.();
        if (typeof jobs.resultOf(job) !== 'string') continue;
        const start = context.budget.seconds;
        const cnf = await readCheckedFormula(new Source(await jobs.jobPath(job), { strict: true }, context.budget));
        const path = (identity: Identity): string => jobs.checkpointPath(job, identity);
        const checkpoint = { path, every, isPart: true, onWarning: session.warn };
        const { satisfiable, value } = await session.guarded((watchers) =>
          countWithCheckpoint(cnf, { workers }, checkpoint, context, watchers),
        );
        const seconds = Number((context.budget.seconds - start).toFixed(3));
        await jobs.store({
          job,
          satisfiable,
          value: await session.run(spellGaussian(gaussianOf(value as Scalar), context.budget)),
          seconds,
        });
        await session.print(`c o job ${job} done in ${seconds} s\n`);
      }
    });
  },
};
