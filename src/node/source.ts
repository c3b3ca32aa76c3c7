import type { Budget, Steps } from '../base/budget.js';
import { driveAsync, type Watchers } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import { checkParseOptions, warnerFor, type Overrides } from '../formats/cnf/interpret.js';
import { parseProjectionFile, parseVariables } from '../formats/names/literal-list.js';
import type { OverrideOptions } from '../formats/overrides.js';
import type { ModelOptions } from '../formats/readers.js';
import { parseWeightFile } from '../formats/weights/weight-file.js';
import type { Scope } from '../formula/names.js';
import { isStandardInput, nameOf, readWhole } from './input.js';

export interface ReadOptions extends ModelOptions, Pick<OverrideOptions, 'project'> {
  /** The list of `project`, from a file. */
  readonly projectFile?: string;
  /** A file of literal weights, in place of the formula's own. */
  readonly weightFile?: string;
  /** What has been observed in a network. */
  readonly evidenceFile?: string;
}

/** What a circuit's own file cannot say, where no JSON file stands beside it. */
export interface ReadCircuitOptions extends ReadOptions {
  readonly variables?: number;
  /** A file with `c 12 NAME` lines, such as the CNF. */
  readonly nameFile?: string;
  readonly multiplier?: string;
}

/** One input that is being read. */
export class Source {
  readonly options: ReadCircuitOptions & Watchers & { file: string };
  readonly path: string;
  /** The further files of a fault tree. */
  readonly morePaths: readonly string[];

  constructor(
    paths: string | readonly string[],
    options: ReadCircuitOptions & Watchers,
    readonly budget: Budget,
    /** Whether weights may still come with the question. */
    private readonly isOpen = false,
  ) {
    const [path, ...morePaths] = [paths].flat();
    [this.path, this.morePaths] = [path, morePaths];
    checkParseOptions(options);
    if (options.project !== undefined && options.projectFile !== undefined) {
      throw new InputError('give the projection as a list or as a file, not both');
    }
    if (
      [path, ...morePaths, options.projectFile, options.weightFile, options.evidenceFile, options.nameFile].filter(
        (own) => own && isStandardInput(own),
      ).length > 1
    ) {
      throw new InputError('standard input can stand for only one of the files');
    }
    this.options = { ...options, file: options.file ?? nameOf(path) };
  }

  run<T>(steps: Steps<T>): Promise<T> {
    return driveAsync(steps, this.budget, this.options);
  }

  async feed(head: Uint8Array, rest: AsyncIterable<Uint8Array>, push: (chunk: Uint8Array) => Steps): Promise<void> {
    await this.run(push(head));
    for await (const chunk of rest) await this.run(push(chunk));
  }

  async overrides(scope: Scope): Promise<Overrides> {
    const { project, projectFile, weightFile } = this.options;
    const { budget, isOpen } = this;
    const warn = warnerFor(this.options);
    let projection: number[] | undefined;
    if (project !== undefined) {
      projection = await this.run(parseVariables(project, scope, { file: '--project' }, warn, budget));
    }
    if (projectFile !== undefined) {
      const bytes = await readWhole(projectFile, budget);
      projection = await this.run(parseProjectionFile(bytes, nameOf(projectFile), scope, warn, budget));
    }
    if (weightFile === undefined) return { projection, isOpen };
    const bytes = await readWhole(weightFile, budget);
    return {
      projection,
      isOpen,
      weights: await this.run(parseWeightFile(bytes, nameOf(weightFile), scope, warn, budget)),
    };
  }
}
