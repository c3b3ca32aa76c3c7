import { createHash } from 'node:crypto';
import { dirname, join, resolve } from 'node:path';
import type { Budget, Steps } from '../base/budget.js';
import { driveAsync, type Watchers } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import { cnfLines } from '../formats/cnf/write-cnf.js';
import { arrayIndexes, arrayTasks, slurmScript } from '../formats/slurm/slurm-script.js';
import { checkStamp, notJson, type Stamp } from '../formats/text/versioned.js';
import { parseGaussian, spellGaussian } from '../numbers/scalar-text.js';
import { convertRecipe, type JobResult, type Recipe, type Split } from '../parallel/split.js';
import type { Identity } from './checkpoint-file.js';
import { fileError, fs } from './files.js';
import { chunksOf } from './input.js';
import { descriptorOf, inBatches, isRunning, scratchName, withScratch, writeFiles, writerOf } from './output.js';

/** Version 2 adds complex numbers. Without them, version 1 is written, which earlier releases open too. */
const MANIFEST: Stamp = { format: 'chronocount-jobs', version: 2 };
const RESULT: Stamp = { format: 'chronocount-result', version: 2 };
const SUBFOLDERS = ['jobs', 'results', 'logs'];
/** In the order in which they are moved into a folder that is already there. */
const CONTENTS = [...SUBFOLDERS, 'slurm.sh', 'manifest.json'];
const SCRATCH = 'split';

/** In the files, long numbers are strings. */
interface Manifest {
  readonly recipe: Recipe<string>;
  /** By job: the SHA-256 of its file. */
  readonly hashes: readonly string[];
}

interface StoredResult {
  readonly problem: string;
  readonly job: number;
  readonly satisfiable: boolean;
  readonly value: string;
  readonly seconds: number;
}

type Fault = 'missing' | 'damaged' | 'from another problem';

function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

async function hashOfFile(path: string, budget: Budget): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunksOf(path)) {
    hash.update(chunk);
    budget.renew();
  }
  return `sha256:${hash.digest('hex')}`;
}

/** A JSON file that carries the hash of its content. */
function sealed({ format }: Stamp, { complex }: Recipe<unknown>, content: Manifest | StoredResult): string {
  const [text, version] = [JSON.stringify(content), complex ? 2 : 1];
  return `{"format":"${format}","version":${version},"sha256":"${sha256(text)}","content":${text}}\n`;
}

function readSealed(path: string, stamp: Stamp): { content: unknown; hash: string } {
  let data: Record<string, unknown> | null;
  try {
    data = JSON.parse(readFile(path).toString()) as typeof data;
  } catch (error) {
    throw notJson(error, path);
  }
  checkStamp(data, stamp, path);
  const hash = sha256(JSON.stringify(data?.content ?? null));
  if (data?.sha256 !== hash) throw new InputError('it is damaged: its hash does not match', { file: path });
  return { content: data.content, hash };
}

function readFile(path: string): Buffer {
  try {
    return fs.readFileSync(path);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

/** Refuses a folder that holds anything, since results of hours may be in it. */
export function checkNewFolder(folder: string): void {
  if (descriptorOf(folder) !== undefined)
    throw new InputError('a job folder cannot go to standard output; name a folder');
  try {
    if (fs.existsSync(folder)) clearRemains(folder);
    if (fs.existsSync(folder) && contentsOf(folder).length > 0) {
      throw new InputError('this folder is not empty; choose a new one', { file: folder });
    }
    fs.mkdirSync(dirname(resolve(folder)), { recursive: true });
  } catch (error) {
    throw fileError(error, 'write', folder);
  }
}

function contentsOf(folder: string): string[] {
  return fs.readdirSync(folder).filter((name) => writerOf(name, SCRATCH) === undefined);
}

/** Removes what a split that was killed has left: its scratch folder, and any part that it had already moved out of that. */
function clearRemains(folder: string): void {
  for (const name of fs.readdirSync(folder)) {
    const writer = writerOf(name, SCRATCH);
    if (writer === undefined || isRunning(writer)) continue;
    const left = fs.readdirSync(join(folder, name));
    const wasMoving = left.includes('manifest.json') && !fs.existsSync(join(folder, 'manifest.json'));
    const moved = wasMoving
      ? CONTENTS.slice(
          0,
          CONTENTS.findIndex((own) => left.includes(own)),
        )
      : [];
    for (const own of [...moved, name]) fs.rmSync(join(folder, own), { recursive: true, force: true });
  }
}

/**
 * Builds the folder under another name, so that it appears whole or not at all. A folder that is already there stays, since
 * someone may stand in it; its contents are moved in, the manifest last. `command` runs chronocount.
 */
export async function writeJobFolder(
  folder: string,
  split: Split,
  command: readonly string[],
  budget: Budget,
  watchers: Watchers,
): Promise<void> {
  const exists = fs.existsSync(folder);
  const target = exists ? fs.realpathSync(folder) : resolve(folder);
  const scratch = scratchName(exists ? join(target, SCRATCH) : target);
  budget.phase = 'writing';
  try {
    await withScratch([scratch], async () => {
      for (const name of SUBFOLDERS) fs.mkdirSync(join(scratch, name), { recursive: true });
      const hashes: string[] = [];
      for (let index = 0; index < split.recipe.jobs; index++) {
        const path = join(scratch, 'jobs', `${index}.cnf`);
        const job = await driveAsync(split.job(index), budget, watchers);
        await writeFiles([path, inBatches(cnfLines(job, budget), budget, watchers)]);
        hashes.push(await hashOfFile(path, budget));
      }
      const spelling = convertRecipe(split.recipe, (value) => spellGaussian(value, budget));
      const recipe = await driveAsync(spelling, budget, watchers);
      await writeFiles(
        [join(scratch, 'manifest.json'), [sealed(MANIFEST, recipe, { recipe, hashes })]],
        [join(scratch, 'slurm.sh'), [slurmScript(target, recipe.jobs, command)]],
      );
      if (!exists) return fs.renameSync(scratch, target);
      if (contentsOf(target).length > 0) throw new InputError('this folder is no longer empty', { file: folder });
      for (const name of CONTENTS) fs.renameSync(join(scratch, name), join(target, name));
    });
  } catch (error) {
    throw fileError(error, 'write', folder);
  }
}

/** A folder that `split` wrote. Any number of processes may work in it at once. */
export class JobFolder {
  readonly jobs: number;
  private readonly manifest: Manifest;
  /** The manifest's hash, which each result must name. */
  private readonly problem: string;

  constructor(
    private readonly folder: string,
    private readonly budget: Budget,
  ) {
    const { content, hash } = readSealed(join(folder, 'manifest.json'), MANIFEST);
    this.manifest = content as Manifest;
    this.problem = `sha256:${hash}`;
    this.jobs = this.manifest.recipe.jobs;
  }

  /** The path of a job, after checking that it is the file that was written. */
  async jobPath(index: number): Promise<string> {
    const path = join(this.folder, 'jobs', `${index}.cnf`);
    if ((await hashOfFile(path, this.budget)) === this.manifest.hashes[index]) return path;
    throw new InputError('it is damaged, or from another problem; split the formula again', { file: path });
  }

  /** A job's result, or what is wrong with it. */
  resultOf(index: number): StoredResult | Fault {
    if (!fs.existsSync(this.resultPath(index))) return 'missing';
    try {
      const result = readSealed(this.resultPath(index), RESULT).content as StoredResult;
      return result.problem === this.problem && result.job === index ? result : 'from another problem';
    } catch (error) {
      if (error instanceof InputError) return 'damaged';
      throw error;
    }
  }

  async store(result: Omit<StoredResult, 'problem'>): Promise<void> {
    const { job } = result;
    const text = sealed(RESULT, this.manifest.recipe, { problem: this.problem, ...result });
    try {
      // A copy of the folder may have lost its empty subfolders.
      fs.mkdirSync(dirname(this.resultPath(job)), { recursive: true });
    } catch (error) {
      throw fileError(error, 'write', this.resultPath(job));
    }
    await writeFiles([this.resultPath(job), [text]]);
    try {
      fs.rmSync(join(this.folder, 'checkpoints', `${job}`), { recursive: true, force: true });
    } catch {
      // Another process may be saving the same job. It removes the folder when it has the result too.
    }
  }

  /** A job may be tried under other switches, so each set of them has a checkpoint of its own. */
  checkpointPath(index: number, { flags }: Identity): string {
    const name = flags.length === 0 ? 'default' : sha256(flags.join()).slice(0, 12);
    return join(this.folder, 'checkpoints', `${index}`, name);
  }

  /** By job. */
  *results(): Steps<(JobResult | Fault)[]> {
    const results: (JobResult | Fault)[] = [];
    for (let job = 0; job < this.jobs; job++) {
      const result = this.resultOf(job);
      results.push(
        typeof result === 'string' ? result : { ...result, value: yield* parseGaussian(result.value, this.budget) },
      );
      yield;
    }
    return results;
  }

  recipe(): Steps<Recipe> {
    return convertRecipe(this.manifest.recipe, (digits) => parseGaussian(digits, this.budget));
  }

  /** How to get the results that are lacking. Every list in it is one that `sbatch --array` takes. */
  advice(results: readonly (JobResult | Fault)[]): string {
    const { jobs } = this;
    const faults = new Map<Fault, number[]>();
    for (const [job, result] of results.entries())
      if (typeof result === 'string' && faults.get(result)?.push(job) === undefined) faults.set(result, [job]);
    const lists = [...faults].map(([fault, own]) => `${arrayIndexes(own, jobs)} (${fault})`).join('; ');
    const all = arrayIndexes([...faults.values()].flat(), jobs);
    const what =
      jobs > arrayTasks(jobs)
        ? 'the array tasks, of several jobs each, that lack a result'
        : 'the jobs that lack a result';
    return `run "chronocount work" again, or "sbatch --array=${all} slurm.sh", for ${what}: ${lists}`;
  }

  private resultPath(index: number): string {
    return join(this.folder, 'results', `${index}.json`);
  }
}
