import { EstimateCall, type AsyncEstimateOptions } from '../api/estimate.js';
import {
  checkInput,
  contextFor,
  listenerOf,
  solveWith,
  type AsyncCountOptions,
  type ComplexOption,
  type Either,
} from '../api/options.js';
import type { Budget, Limits } from '../base/budget.js';
import { driveAsync, type Watchers } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import { Circuit } from '../circuit/circuit.js';
import { copyable } from '../circuit/copies.js';
import { checkCircuitFormat } from '../formats/nnf/parse-circuit.js';
import type { CircuitFormat } from '../formats/nnf/write-circuit.js';
import type { Estimate } from '../formula/estimate.js';
import type { Formula } from '../formula/formula.js';
import type { Result } from '../formula/result.js';
import { withWeightMap } from '../formula/to-formula.js';
import type { Complex, Scalar } from '../numbers/complex.js';
import { availableThreads, defaultMegabytes, NODE_HOST } from './host.js';
import { readCheckedFormula, readInput } from './read-input.js';
import { Source, type ReadCircuitOptions, type ReadOptions } from './source.js';
import { withEstimatingThreads, withWorkers } from './thread-pool.js';
import { saveCircuit } from './write-circuit.js';

export interface ThreadedCountOptions extends AsyncCountOptions {
  /** By default one for each core. All but the first are started only if the count takes long. */
  readonly threads?: number;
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
    ['weights', 'complex', 'float', 'vtree', 'signal', 'onProgress', 'threads'],
    NODE_HOST,
    { memory: defaultMegabytes() },
  );
  const checked = await driveAsync(checkInput(input, options, context.budget), context.budget, options);
  const { threads = availableThreads() } = options;
  return await withWorkers(threads, context, listenerOf(options), (workers) =>
    driveAsync(solveWith(checked, options, context, workers), context.budget, options),
  );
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
