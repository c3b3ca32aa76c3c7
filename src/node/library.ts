import { EstimateCall, type AsyncEstimateOptions } from '../api/estimate.js';
import {
  checkInput,
  checkVtree,
  contextFor,
  listenerOf,
  solveWith,
  valuesFor,
  type AsyncCountOptions,
  type ComplexOption,
  type Either,
} from '../api/options.js';
import type { Budget, Limits, Steps } from '../base/budget.js';
import { driveAsync, type Watchers } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import { Circuit } from '../circuit/circuit.js';
import { copyable } from '../circuit/copies.js';
import { checkCircuitFormat } from '../formats/nnf/parse-circuit.js';
import type { CircuitFormat } from '../formats/nnf/write-circuit.js';
import type { Estimate } from '../formula/estimate.js';
import type { Formula } from '../formula/formula.js';
import { resultOf, type Result } from '../formula/result.js';
import { withWeightMap } from '../formula/to-formula.js';
import type { Complex, Scalar } from '../numbers/complex.js';
import { isQuery } from '../tasks/input.js';
import { countWithCheckpoint } from './checkpoint.js';
import { availableThreads, defaultMegabytes, NODE_HOST } from './host.js';
import { readCheckedFormula, readInput } from './read-input.js';
import { Source, type ReadCircuitOptions, type ReadOptions } from './source.js';
import { withEstimatingThreads, withWorkers } from './thread-pool.js';
import { saveCircuit } from './write-circuit.js';

export interface ThreadedCountOptions extends AsyncCountOptions {
  /** By default one for each core. All but the first are started only if the count takes long. */
  readonly threads?: number;
  /** A file to which the count is saved now and then, at a limit and on an abort. The same call goes on from it. */
  readonly checkpoint?: string;
  /** The seconds between two saves. By default 300. */
  readonly checkpointEvery?: number;
}

/** In complex numbers. */
export async function solveAsync(
  input: Formula<string> | Circuit,
  options: ThreadedCountOptions & ComplexOption,
): Promise<Result<Complex>>;
/** The same as `solveAsync` in the main entry point, but on several threads, and with the process's memory measured. */
export async function solveAsync(input: Formula<string> | Circuit, options?: ThreadedCountOptions): Promise<Result>;
export async function solveAsync(
  input: Formula<string> | Circuit,
  options: Either<ThreadedCountOptions> = {},
): Promise<Result<Scalar>> {
  const context = contextFor(
    options,
    ['weights', 'complex', 'float', 'vtree', 'signal', 'onProgress', 'threads', 'checkpoint', 'checkpointEvery'],
    NODE_HOST,
    { memory: defaultMegabytes() },
  );
  const { budget } = context;
  const run = <T>(steps: Steps<T>): Promise<T> => driveAsync(steps, budget, options);
  const [checked, onWarning] = [await run(checkInput(input, options, budget)), listenerOf(options)];
  const { threads = availableThreads(), float, checkpoint: path, checkpointEvery: every } = options;
  return await withWorkers(threads, context, onWarning, async (workers) => {
    if (path === undefined || isQuery(checked)) return await run(solveWith(checked, options, context, workers));
    const [convert, vtree] = [valuesFor(checked, options), await run(checkVtree(options, budget))];
    const answer = await countWithCheckpoint(
      checked,
      { float, workers, vtree },
      { path, every, onWarning },
      context,
      options,
    );
    const result = await run(resultOf(answer, budget));
    return { ...result, value: convert(result.value) };
  });
}

export interface ThreadedEstimateOptions extends AsyncEstimateOptions, Pick<ThreadedCountOptions, 'threads'> {}

/** The same as `estimateAsync` in the main entry point, but on several threads, and with the process's memory measured. */
export async function estimateAsync(
  input: Formula<string> | Circuit,
  options: ThreadedEstimateOptions = {},
): Promise<Estimate> {
  const call = new EstimateCall(options, ['signal', 'onProgress', 'threads'], NODE_HOST, defaultMegabytes());
  const { threads = availableThreads() } = options;
  return await withEstimatingThreads(threads, call.context, listenerOf(options), (others) =>
    call.runAsync(input, others),
  );
}

/** Reads any input but a compiled circuit, gzip and xz included. `-` is standard input. A fault tree may have several paths. */
export async function readFormula(
  path: string | readonly string[],
  options: ReadOptions & Limits & Watchers = {},
): Promise<Formula> {
  const source = new Source(path, { ...options, mayMaximize: true }, budgetForFiles([path].flat(), options), true);
  return await source.run(withWeightMap(await readCheckedFormula(source), source.budget));
}

/** Reads a circuit in c2d's or d4's format, and the JSON file beside it if there is one. */
export async function readCircuit(
  path: string,
  options: ReadCircuitOptions & Limits & Watchers = {},
): Promise<Circuit> {
  const source = new Source(path, options, budgetForFiles([path], options));
  const input = await readInput(source);
  if (input instanceof Circuit) return await source.run(copyable(input, source.budget));
  throw new InputError('this is a CNF or another formula, not a circuit', { file: path });
}

/** Writes a circuit and the JSON file beside it, whole or not at all. */
export async function writeCircuit(circuit: Circuit, path: string, format: CircuitFormat = 'c2d'): Promise<void> {
  await saveCircuit(checkCircuitFormat(circuit, format), path, format, budgetForFiles([path], {}), {});
}

function budgetForFiles(paths: readonly unknown[], { timeout, memory }: Limits): Budget {
  if (paths.length === 0 || paths.some((path) => typeof path !== 'string'))
    throw new InputError('the path of a file must be a string');
  return contextFor({ timeout, memory }, [], NODE_HOST, { memory: defaultMegabytes() }).budget;
}
