import { dirname } from 'node:path';
import { now, type Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { asLimit, driveAsync, type Watchers } from '../base/drive.js';
import { InputError, LimitError } from '../base/errors.js';
import type { CheckedFormula } from '../formula/formula.js';
import type { Answer } from '../formula/result.js';
import { emptyPool } from '../parallel/pool.js';
import { workersFrom } from '../parallel/workers.js';
import { countInput, countWithBounds, type CountSettings } from '../tasks/count.js';
import { Resumption } from '../tasks/resume.js';
import {
  checkFolder,
  identityOf,
  readCheckpoint,
  removeRemains,
  writeCheckpoint,
  type Checkpoint,
  type Identity,
} from './checkpoint-file.js';
import { fileError, fs } from './files.js';

export interface CheckpointSettings {
  /** The file, or its name by what it is of. */
  readonly path: string | ((identity: Identity) => string);
  /** The seconds between two saves. */
  readonly every?: number;
  /** For a job of a split. Its folder is made at the first save, the caller stores its answer, and bounds on it would mislead. */
  readonly isPart?: boolean;
  readonly onWarning: (message: string) => void;
}

const SECONDS_BETWEEN_SAVES = 300;
/** A step that is cut off cannot be saved, so the time limit waits much longer for one than it otherwise does. */
const GRACE_MILLISECONDS = 10_000;

/** Goes on from the file, if there is one. Saves to it now and then, at a limit or an abort, and when the answer is there. */
export async function countWithCheckpoint(
  cnf: CheckedFormula,
  settings: CountSettings,
  { path, every = SECONDS_BETWEEN_SAVES, isPart = false, onWarning }: CheckpointSettings,
  context: Context,
  watchers: Watchers,
): Promise<Answer> {
  const { budget, statistics } = context;
  const run = <T>(steps: Steps<T>): Promise<T> => driveAsync(steps, budget, watchers);
  const identity = await run(identityOf(cnf, settings, context.techniques, budget));
  const file = typeof path === 'string' ? path : path(identity);
  const resumption = await run(readCheckpoint(file, identity, budget)).then((found) =>
    found !== undefined && 'answer' in found ? found.answer : new Resumption(found?.count, file),
  );
  if (!(resumption instanceof Resumption)) return { ...resumption, statistics };
  if (!isPart) checkFolder(file);

  // A failure to save ends no count: the file stays as it was, and a later save may succeed.
  const save = async (state: () => Checkpoint | Promise<Checkpoint>): Promise<void> => {
    budget.isLifted = true;
    try {
      if (isPart) fs.mkdirSync(dirname(file), { recursive: true });
      await writeCheckpoint(file, identity, await state());
      removeRemains(file);
    } catch (thrown) {
      const error = asLimit(fileError(thrown, 'write', file));
      if (!(error instanceof InputError || error instanceof LimitError)) throw error;
      onWarning(`the checkpoint is not up to date: ${error.message}`);
    } finally {
      budget.isLifted = false;
    }
  };
  const saveCount = (): Promise<void> => save(async () => ({ count: await driveAsync(resumption.save(), budget, {}) }));

  budget.grace = GRACE_MILLISECONDS;
  const workers = settings.workers ?? workersFrom(emptyPool(), context);
  const counting = (isPart ? countInput : countWithBounds)(cnf, { ...settings, workers, resumption }, context);
  for (;;) {
    const answer = await run(until(now() + 1000 * every, counting)).catch(async (error: unknown) => {
      if (error instanceof LimitError && !budget.isMidStep) await saveCount();
      throw error;
    });
    if (answer === undefined) await saveCount();
    else {
      const { task, satisfiable, value } = answer;
      if (!isPart) await save(() => ({ answer: { task, satisfiable, value } }));
      return answer;
    }
  }
}

/** Gives nothing if the steps have only paused by then. */
function* until<T>(time: number, steps: Steps<T>): Steps<T | undefined> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield;
    if (now() >= time) return undefined;
  }
}
