import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { driveAsync, type Watchers } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import type { Circuit } from '../circuit/circuit.js';
import { CnfReader } from '../formats/cnf/cnf-reader.js';
import {
  checkParseOptions,
  interpret,
  warnerFor,
  type Overrides,
  type ParseOptions,
} from '../formats/cnf/interpret.js';
import { parseProjectionFile, parseVariables } from '../formats/names/literal-list.js';
import { isCircuit } from '../formats/nnf/sniff.js';
import { parseWeightFile } from '../formats/weights/weight-file.js';
import type { Cnf } from '../formula/formula.js';
import type { Scope } from '../formula/names.js';
import { chunksOf, isStandardInput, nameOf, readWhole } from './input.js';
import { readCircuitFrom } from './read-circuit.js';

export interface ReadOptions extends ParseOptions {
  /** The shown variables, in place of the file's: numbers, ranges, names and patterns, such as `1,7-20,Radio,CONFIG_*`. */
  readonly project?: string;
  /** The same from a file. */
  readonly projectFile?: string;
  /** A file of literal weights, in place of the formula's own. */
  readonly weightFile?: string;
}

/** What a circuit's own file cannot say, where no JSON file stands beside it. */
export interface ReadCircuitOptions extends ReadOptions {
  readonly variables?: number;
  /** A file with `c 12 NAME` lines, such as the CNF. */
  readonly nameFile?: string;
  readonly multiplier?: string;
}

/** One file that is being read. */
export class Source {
  readonly options: ReadCircuitOptions & Watchers & { file: string };

  constructor(
    readonly path: string,
    options: ReadCircuitOptions & Watchers,
    readonly context: Context,
  ) {
    checkParseOptions(options);
    if (options.project !== undefined && options.projectFile !== undefined) {
      throw new InputError('give the projection as a list or as a file, not both');
    }
    if (
      [path, options.projectFile, options.weightFile, options.nameFile].filter((own) => own && isStandardInput(own))
        .length > 1
    ) {
      throw new InputError('standard input can stand for only one of the files');
    }
    this.options = { ...options, file: options.file ?? nameOf(path) };
  }

  /** A CNF or a circuit, whichever the first bytes show. */
  async read(): Promise<Cnf | Circuit> {
    const chunks = chunksOf(this.path);
    try {
      const first = await chunks.next();
      const head = first.done ? new Uint8Array(0) : first.value;
      if (isCircuit(head)) return await readCircuitFrom(this, head, chunks);
      const { variables, nameFile, multiplier, file } = this.options;
      if (head.length > 0 && (variables ?? nameFile ?? multiplier) !== undefined) {
        throw new InputError('--variables, --name-file and --multiplier are for circuits, but this is none', { file });
      }
      const { budget } = this.context;
      const reader = new CnfReader(file, warnerFor(this.options), budget);
      await this.feed(head, chunks, (chunk) => reader.push(chunk));
      const content = await this.run(reader.end());
      return await this.run(interpret(content, this.options, await this.overrides(content), budget));
    } finally {
      await chunks.return(undefined);
    }
  }

  async readCnf(): Promise<Cnf> {
    const input = await this.read();
    if ('clauses' in input) return input;
    throw new InputError('this is a circuit, but a CNF is needed here', this.options);
  }

  run<T>(steps: Steps<T>): Promise<T> {
    return driveAsync(steps, this.context, this.options);
  }

  async feed(head: Uint8Array, rest: AsyncIterable<Uint8Array>, push: (chunk: Uint8Array) => Steps): Promise<void> {
    await this.run(push(head));
    for await (const chunk of rest) await this.run(push(chunk));
  }

  async overrides(scope: Scope): Promise<Overrides> {
    const { project, projectFile, weightFile } = this.options;
    const { budget } = this.context;
    const warn = warnerFor(this.options);
    let projection: number[] | undefined;
    if (project !== undefined) {
      if (!/[^\s,;"]/.test(project)) throw new InputError('the list is empty', { file: '--project' });
      projection = await this.run(parseVariables(project, scope, { file: '--project' }, budget));
    }
    if (projectFile !== undefined) {
      const bytes = await readWhole(projectFile, budget);
      projection = await this.run(parseProjectionFile(bytes, nameOf(projectFile), scope, warn, budget));
    }
    if (weightFile === undefined) return { projection };
    const bytes = await readWhole(weightFile, budget);
    return { projection, weights: await this.run(parseWeightFile(bytes, nameOf(weightFile), scope, warn, budget)) };
  }
}
