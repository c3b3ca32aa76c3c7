import type { Circuit } from '../circuit/circuit.js';
import { CnfReader } from '../formats/cnf-reader.js';
import { checkParseOptions, interpret, warnerFor, type Overrides, type ParseOptions } from '../formats/interpret.js';
import { parseProjectionFile, parseVariables } from '../formats/literal-list.js';
import { isCircuit } from '../formats/sniff.js';
import { parseWeightFile } from '../formats/weight-file.js';
import type { Context } from '../formula/context.js';
import { Pacer, type Watchers } from '../formula/drive.js';
import { InputError } from '../formula/errors.js';
import type { Cnf, Vocabulary } from '../formula/formula.js';
import { chunksOf, nameOf, readWhole } from './input.js';
import { readCircuitFrom } from './read-circuit.js';

export interface ReadOptions extends ParseOptions {
  /** The shown variables, in place of the file's: numbers, ranges and names, such as `1,4,7-20,Radio`. */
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

const BYTES_PER_WEIGHT = 80;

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
      const reader = new CnfReader(file, warnerFor(this.options));
      await this.feed(head, chunks, (chunk) => {
        this.context.budget.reserve(reader.growthFor(chunk));
        reader.push(chunk);
      });
      const content = reader.end();
      const overrides = await this.overrides(content);
      this.context.budget.reserve(
        BYTES_PER_WEIGHT * (overrides.weights ?? content.weights).completedSize(content.variables),
      );
      return interpret(content, this.options, overrides);
    } finally {
      await chunks.return(undefined);
    }
  }

  async readCnf(): Promise<Cnf> {
    const input = await this.read();
    if ('clauses' in input) return input;
    throw new InputError('this is a circuit, but a CNF is needed here', this.options);
  }

  async feed(head: Uint8Array, rest: AsyncIterable<Uint8Array>, push: (chunk: Uint8Array) => void): Promise<void> {
    const pacer = new Pacer(this.context, this.options);
    push(head);
    for await (const chunk of rest) {
      this.context.budget.renew();
      if (pacer.due) await pacer.turn();
      push(chunk);
    }
  }

  async overrides(scope: Pick<Vocabulary, 'variables' | 'names'>): Promise<Overrides> {
    const { project, projectFile, weightFile } = this.options;
    const { budget } = this.context;
    let projection = project === undefined ? undefined : parseVariables(project, scope, { file: '--project' });
    if (projection?.length === 0) throw new InputError('the list is empty', { file: '--project' });
    if (projectFile !== undefined) {
      projection = parseProjectionFile(await readWhole(projectFile, budget), nameOf(projectFile), scope);
    }
    if (weightFile === undefined) return { projection };
    return { projection, weights: parseWeightFile(await readWhole(weightFile, budget), nameOf(weightFile), scope) };
  }
}
