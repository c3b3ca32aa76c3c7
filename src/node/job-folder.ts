import { createHash } from 'node:crypto';
import { dirname, join, resolve } from 'node:path';
import { parseVersioned } from '../formats/sidecar.js';
import { slurmScript } from '../formats/slurm-script.js';
import { cnfLines } from '../formats/write-cnf.js';
import type { Context } from '../formula/context.js';
import type { Watchers } from '../formula/drive.js';
import { InputError } from '../formula/errors.js';
import type { Result } from '../formula/result.js';
import { combine, type JobResult, type Recipe, type Split } from '../plan/split.js';
import { fileError, fs } from './files.js';
import { inBatches, scratchName, withScratch, writeFiles } from './output.js';

const MANIFEST_FORMAT = 'chronocount-jobs';
const RESULT_FORMAT = 'chronocount-result';
const VERSION = 1;

interface Manifest {
  readonly recipe: Recipe;
  /** By job: the SHA-256 of its file. */
  readonly hashes: readonly string[];
}

function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** A JSON file that carries the hash of its content. Big numbers are strings. */
function sealed(format: string, content: object): string {
  const text = JSON.stringify(content, (_, value: unknown) => (typeof value === 'bigint' ? `${value}` : value));
  return `{"format":"${format}","version":${VERSION},"sha256":"${sha256(text)}","content":${text}}\n`;
}

function readSealed(path: string, format: string): { content: unknown; hash: string } {
  const data = parseVersioned(readFile(path).toString(), format, VERSION, path);
  const text = JSON.stringify(data.content ?? null);
  if (data.sha256 !== sha256(text)) throw new InputError('it is damaged: its hash does not match', { file: path });
  const content: unknown = JSON.parse(text, (_, value: unknown) =>
    typeof value === 'string' && /^-?\d+$/.test(value) ? BigInt(value) : value,
  );
  return { content, hash: data.sha256 };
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
  try {
    if (fs.existsSync(folder) && fs.readdirSync(folder).length > 0) {
      throw new InputError('this folder is not empty; choose a new one', { file: folder });
    }
    fs.mkdirSync(dirname(resolve(folder)), { recursive: true });
  } catch (error) {
    throw fileError(error, 'write', folder);
  }
}

/** Builds the folder under another name, so that it appears whole or not at all. `command` runs chronocount. */
export async function writeJobFolder(
  folder: string,
  split: Split,
  command: readonly string[],
  context: Context,
  watchers: Watchers,
): Promise<void> {
  const target = fs.existsSync(folder) ? fs.realpathSync(folder) : resolve(folder);
  const scratch = scratchName(target);
  context.budget.phase = 'writing';
  try {
    await withScratch([scratch], async () => {
      for (const name of ['jobs', 'results', 'logs']) fs.mkdirSync(join(scratch, name), { recursive: true });
      const hashes: string[] = [];
      for (let index = 0; index < split.recipe.jobs; index++) {
        const path = join(scratch, 'jobs', `${index}.cnf`);
        await writeFiles([path, inBatches(cnfLines(split.job(index)), context, watchers)]);
        hashes.push(`sha256:${sha256(readFile(path))}`);
        await context.budget.host.pause?.();
      }
      const manifest: Manifest = { recipe: split.recipe, hashes };
      await writeFiles(
        [join(scratch, 'manifest.json'), [sealed(MANIFEST_FORMAT, manifest)]],
        [join(scratch, 'slurm.sh'), [slurmScript(target, split.recipe.jobs, command)]],
      );
      fs.renameSync(scratch, target);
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

  constructor(private readonly folder: string) {
    const { content, hash } = readSealed(join(folder, 'manifest.json'), MANIFEST_FORMAT);
    this.manifest = content as Manifest;
    this.problem = `sha256:${hash}`;
    this.jobs = this.manifest.recipe.jobs;
  }

  /** The path of a job, after checking that it is the file that was written. */
  jobPath(index: number): string {
    const path = join(this.folder, 'jobs', `${index}.cnf`);
    if (`sha256:${sha256(readFile(path))}` === this.manifest.hashes[index]) return path;
    throw new InputError('it is damaged, or from another problem; split the formula again', { file: path });
  }

  /** A job's result, or what is wrong with it. */
  resultOf(index: number): JobResult | 'missing' | 'damaged' | 'from another problem' {
    if (!fs.existsSync(this.resultPath(index))) return 'missing';
    try {
      const result = readSealed(this.resultPath(index), RESULT_FORMAT).content as JobResult & {
        problem: string;
        job: number;
      };
      return result.problem === this.problem && result.job === index ? result : 'from another problem';
    } catch (error) {
      if (error instanceof InputError) return 'damaged';
      throw error;
    }
  }

  async store(job: number, { satisfiable, value }: JobResult, seconds: number): Promise<void> {
    const text = sealed(RESULT_FORMAT, { problem: this.problem, job, satisfiable, value, seconds });
    try {
      // A copy of the folder may have lost its empty subfolders.
      fs.mkdirSync(dirname(this.resultPath(job)), { recursive: true });
    } catch (error) {
      throw fileError(error, 'write', this.resultPath(job));
    }
    await writeFiles([this.resultPath(job), [text]]);
  }

  merge(): Result {
    const results = this.manifest.hashes.map((_, index) => this.resultOf(index));
    const sound = results.filter((result) => typeof result !== 'string');
    if (sound.length === results.length) return combine(this.manifest.recipe, sound);
    const faults = [...new Set(results.filter((result) => typeof result === 'string'))];
    const lists = faults.map(
      (fault) => `${ranges(results.flatMap((result, index) => (result === fault ? [index] : [])))} (${fault})`,
    );
    throw new InputError(`no count yet; run these jobs again with "chronocount work": ${lists.join('; ')}`, {
      file: this.folder,
    });
  }

  private resultPath(index: number): string {
    return join(this.folder, 'results', `${index}.json`);
  }
}

/** Ascending numbers in the form that `sbatch --array` takes: 1,4,7-20. */
function ranges(numbers: readonly number[]): string {
  const pieces = numbers.map((number, i) => {
    if (numbers[i - 1] !== number - 1) return `,${number}`;
    return numbers[i + 1] === number + 1 ? '' : `-${number}`;
  });
  return pieces.join('').slice(1);
}
