import { InputError, jsonText } from '../../base/errors.js';
import { knownLines } from '../../formats/results/known-lines.js';
import { JobFolder } from '../../node/job-folder.js';
import { readCheckedFormula } from '../../node/read-input.js';
import { Source } from '../../node/source.js';
import { combine, type JobResult } from '../../parallel/split.js';
import { boundsOfJob, knownOfSplit } from '../../parallel/unfinished.js';
import { UNBOUNDED, type Bounds } from '../../values/bounds.js';
import { LIMIT_FLAGS, RESULT_FLAGS, type Command } from '../flags.js';
import type { Flags, Session } from '../session.js';

export const merge: Command<Flags & { folder: string }> = {
  usage: 'merge <folder>',
  summary: 'Combine the results of a split, or name the jobs that lack one',
  flags: { json: RESULT_FLAGS.json, quiet: RESULT_FLAGS.quiet, ...LIMIT_FLAGS },
  examples: [['$0 merge run', 'Prints the same lines as count']],
  async run(session, { folder, json, quiet }) {
    const { budget } = session.context;
    const jobs = new JobFolder(folder, budget);
    const [results, recipe] = [await session.run(jobs.results()), await session.run(jobs.recipe())];
    if (results.every((result) => typeof result !== 'string'))
      return await session.report(await session.run(combine(recipe, results, budget)));
    if (!quiet) {
      const parts: (JobResult | Bounds)[] = [];
      for (const [job, result] of results.entries())
        parts.push(typeof result === 'string' ? await boundsOfMissing(jobs, job, session) : result);
      const known = await session.run(knownOfSplit(recipe, parts, budget));
      await session.print(json ? `${jsonText({ status: 'UNKNOWN', ...known })}\n` : knownLines(known));
    }
    throw new InputError(`no count yet; ${jobs.advice(results)}`, { file: folder });
  },
};

/** A folder may have been copied without the files of its jobs. */
async function boundsOfMissing(jobs: JobFolder, job: number, session: Session): Promise<Bounds> {
  const { budget } = session.context;
  try {
    const cnf = await readCheckedFormula(new Source(await jobs.jobPath(job), {}, budget));
    return await session.run(boundsOfJob(cnf, budget));
  } catch (error) {
    if (error instanceof InputError) return UNBOUNDED;
    throw error;
  }
}
