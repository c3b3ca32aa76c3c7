import { Budget, type Host, type Limits, type Steps } from '../base/budget.js';
import { Context } from '../base/context.js';
import type { Watchers } from '../base/drive.js';
import { InputError, quote, type Warn } from '../base/errors.js';
import { ENGINE_CHOICES, TECHNIQUE_NAMES, type Techniques } from '../base/techniques.js';
import type { Circuit } from '../circuit/circuit.js';
import { checkCircuit, isCircuit } from '../circuit/copies.js';
import type { Vtree } from '../circuit/vtree.js';
import { warnerFor } from '../formats/cnf/interpret.js';
import { parseVtree } from '../formats/sdd/vtree-text.js';
import { ownScope, refuseMissing, replaceWeights } from '../formula/distribution.js';
import {
  checkAssumptions,
  checkFormula,
  checkVariables,
  checkWeights,
  withUnits,
  type CheckedFormula,
  type Formula,
} from '../formula/formula.js';
import type { Result, WeighedModel } from '../formula/result.js';
import { isComplex } from '../formula/weights.js';
import { toComplex, type Scalar } from '../numbers/complex.js';
import type { Workers } from '../schedule/rounds.js';
import { MOST_RANKED } from '../tasks/best.js';
import { solveInput } from '../tasks/count.js';
import { MOST_T } from '../tasks/covering/cover.js';
import { ENTAILMENTS } from '../tasks/enumerate/entailment.js';
import { ENUMERATORS, type Enumeration } from '../tasks/enumerate/enumerate.js';
import { vocabularyOf, type Input, type ReportSettings } from '../tasks/input.js';

export interface Options extends Limits, Partial<Techniques> {
  /** Literals, by number or name, that are taken as unit clauses. */
  readonly assume?: readonly (number | string)[];
  /** Hears of what is doubtful, such as digits that are also a name. By default Node warns of it, and a browser logs it. */
  readonly onWarning?: (message: string) => void;
}

export interface WeightedOptions extends Options {
  /** By number or name, in place of the input's own. A fault tree or a network keeps those of the other variables. */
  readonly weights?: Formula<string>['weights'];
}

export interface VtreeOptions extends Options {
  /** The text of a `.vtree` file. The search follows it, so it must be a decision vtree for the formula. */
  readonly vtree?: string;
}

export interface ComplexOption {
  /** Makes each value a Complex. Without it, complex weights are refused. */
  readonly complex: true;
}

/** The options of a function that has both a real and a complex signature. */
export type Either<O> = O & Partial<ComplexOption>;

export interface FloatOption {
  /** Uses floating point, and rounds each value to its certain digits. A count without weights stays exact. */
  readonly float?: boolean;
}

export interface ReportOption {
  /** The variables that the answer speaks of, by number, name or pattern. It changes no value. */
  readonly report?: readonly (number | string)[];
}

export interface CountOptions extends WeightedOptions, VtreeOptions, FloatOption {}

export interface MarginalsOptions extends WeightedOptions, FloatOption, ReportOption {}

export interface BestOptions extends WeightedOptions {
  /** Finds the assignment to these variables that leaves the greatest count or weight of the other shown ones. */
  readonly maximize?: readonly (number | string)[];
  /** With `maximize`: compares in floating point, and rounds the weight to its certain digits. */
  readonly float?: boolean;
  /** With `maximize`: hears of each better assignment. At a limit, the last one is the best so far. */
  readonly onImprove?: (model: WeighedModel) => void;
}

export interface AsyncCountOptions extends CountOptions, Watchers {}

export interface SampleOptions extends MarginalsOptions {
  /** The same seed gives the same samples. By default they differ from call to call. */
  readonly seed?: number;
}

export interface EnumerateOptions extends Options, Enumeration {}

type Check = readonly [test: (value: unknown) => boolean, expected: string];

const BOOLEAN: Check = [(value) => typeof value === 'boolean', 'true or false'];
const POSITIVE: Check = [(value) => typeof value === 'number' && value > 0, 'a number above 0'];
const NATURAL: Check = [(value) => Number.isSafeInteger(value) && Number(value) >= 0, 'a whole number, 0 or more'];
const FUNCTION: Check = [(value) => typeof value === 'function', 'a function'];
const oneOf = (choices: readonly unknown[]): Check => [
  (value) => choices.includes(value),
  `one of ${choices.join(', ')}`,
];
const CHECKS = {
  timeout: POSITIVE,
  memory: POSITIVE,
  assume: [Array.isArray, 'an array of literals'],
  report: [Array.isArray, 'an array of variables'],
  maximize: [Array.isArray, 'an array of variables'],
  onImprove: FUNCTION,
  weights: [(value) => typeof value === 'object', 'a Map or an object'],
  engine: oneOf(ENGINE_CHOICES),
  vtree: [(value) => typeof value === 'string', 'the text of a vtree file'],
  float: BOOLEAN,
  log: BOOLEAN,
  complex: BOOLEAN,
  signal: [(value) => value instanceof AbortSignal, 'an AbortSignal'],
  onProgress: FUNCTION,
  onWarning: FUNCTION,
  threads: [(value) => NATURAL[0](value) && POSITIVE[0](value), 'a whole number above 0'],
  checkpoint: [(value) => typeof value === 'string' && value !== '', 'the path of a file'],
  checkpointEvery: POSITIVE,
  seed: NATURAL,
  epsilon: [(value) => POSITIVE[0](value) && Number(value) < Infinity, 'a number above 0'],
  delta: [(value) => POSITIVE[0](value) && Number(value) < 1, 'a number between 0 and 1'],
  limit: NATURAL,
  maxOrder: NATURAL,
  cutoff: [(value) => Number.isFinite(value) && Number(value) >= 0, 'a number, 0 or more'],
  total: BOOLEAN,
  via: oneOf(ENUMERATORS),
  entailment: oneOf(ENTAILMENTS),
  shrink: BOOLEAN,
  onStep: FUNCTION,
} as const satisfies Record<string, Check>;

export type OptionName = keyof typeof CHECKS;

/** Refuses an option that is not among the names or the switches, or that has a value of the wrong kind. */
export function checkOptions(options: object, names: readonly OptionName[], switches: readonly string[] = []): void {
  if (typeof options !== 'object' || options === null) throw new InputError('options must be an object');
  for (const [name, value] of Object.entries(options)) {
    const check = switches.includes(name) ? BOOLEAN : names.includes(name as OptionName) && CHECKS[name as OptionName];
    if (!check) throw new InputError(`${quote(name)} is not an option of this question`);
    if (value !== undefined && !check[0](value)) throw new InputError(`${name} must be ${check[1]}`);
  }
}

/** Checks the options, of which `extra` names those beyond `Options`, and starts the clock. */
export function contextFor(
  options: Options,
  extra: readonly OptionName[] = [],
  host?: Host,
  defaults: Limits = {},
): Context {
  checkOptions(options, ['timeout', 'memory', 'assume', 'engine', 'onWarning', ...extra], TECHNIQUE_NAMES);
  const { timeout = defaults.timeout, memory = defaults.memory } = options;
  return new Context(new Budget({ timeout, memory }, host), options);
}

export function checkSampleCount(howMany: number): number {
  if (NATURAL[0](howMany)) return howMany;
  throw new InputError('the number of samples must be a whole number, 0 or more');
}

export function checkStrength(t: unknown): number {
  if (Number.isInteger(t) && Number(t) >= 1 && Number(t) <= MOST_T) return t as number;
  throw new InputError(`the literals in a combination must be a whole number from 1 to ${MOST_T}`);
}

export function checkModelCount(howMany: number): number {
  if (Number.isInteger(howMany) && howMany >= 1 && howMany <= MOST_RANKED) return howMany;
  throw new InputError(`the number of models must be a whole number from 1 to ${MOST_RANKED}`);
}

export function* checkVtree({ vtree }: VtreeOptions, budget: Budget): Steps<Vtree | undefined> {
  return vtree === undefined ? undefined : yield* parseVtree({ content: vtree, file: 'vtree' }, budget);
}

export function* solveWith(
  input: Input,
  options: Either<CountOptions>,
  context: Context,
  workers?: Workers,
): Steps<Result<Scalar>> {
  const [convert, vtree] = [valuesFor(input, options), yield* checkVtree(options, context.budget)];
  const result = yield* solveInput(input, { float: options.float, workers, vtree }, context);
  return { ...result, value: convert(result.value) };
}

export function* checkReport(
  input: Input,
  { float, report }: FloatOption & ReportOption,
  warn: Warn,
  budget: Budget,
): Steps<ReportSettings> {
  const scope = ownScope(vocabularyOf(input));
  return { float, report: report && (yield* checkVariables(report, 'report', scope, warn, budget)) };
}

/** A caller who expects a Rational never gets anything else, and one who expects a Complex neither. */
export function valuesFor(
  input: Pick<Input, 'weights'>,
  { complex }: Partial<ComplexOption>,
): (value: Scalar) => Scalar {
  if (isComplex(input) && !complex) throw new InputError('the weights are complex, so pass the option complex: true');
  return (value) => (complex ? toComplex(value) : value);
}

/** Whoever hears the warnings of a call. */
export function listenerOf({ onWarning }: Options): (message: string) => void {
  const { process } = globalThis as { process?: { emitWarning?(message: string): void } };
  return onWarning ?? ((message) => (process?.emitWarning ? process.emitWarning(message) : console.warn(message)));
}

export function warnerOf(options: Options): Warn {
  return warnerFor({ onWarning: listenerOf(options) });
}

/** For a function that takes no circuit, and keeps the weights. */
export function* checkWithAssumptions(
  formula: Formula<string>,
  options: Options,
  budget: Budget,
): Steps<CheckedFormula> {
  if (isCircuit(formula)) throw new InputError('this function takes a formula, not a circuit');
  return (yield* checkInput(formula, options, budget)) as CheckedFormula;
}

export function* checkInput(
  input: Formula<string> | Circuit,
  options: WeightedOptions,
  budget: Budget,
  mayMaximize = false,
): Steps<Input> {
  const checked = yield* checkWeighted(input, options, budget, mayMaximize);
  refuseMissing(vocabularyOf(checked));
  return checked;
}

/** The same, but some events may be left without a probability. */
export function* checkWeighted(
  input: Formula<string> | Circuit,
  options: WeightedOptions,
  budget: Budget,
  mayMaximize = false,
): Steps<Input> {
  const checked = yield* checkModels(input, options, budget, mayMaximize);
  if (options.weights === undefined) return checked;
  const vocabulary = vocabularyOf(checked);
  const weights = yield* checkWeights(options.weights, ownScope(vocabulary), warnerOf(options), budget);
  return { ...checked, weights: yield* replaceWeights(vocabulary, weights, budget) };
}

/** For a question that uses no weights. A formula gets the assumptions as unit clauses. */
export function* checkModels(
  input: Formula<string> | Circuit,
  options: Options,
  budget: Budget,
  mayMaximize = false,
): Steps<Input> {
  if (isCircuit(input)) return yield* checkQuery(yield* checkCircuit(input, budget), options, budget);
  const warn = warnerOf(options);
  const cnf = yield* checkFormula(input, budget, warn);
  if (cnf.maximize !== undefined && !mayMaximize)
    throw new InputError('the formula has variables to maximise ("c max ..."), so ask for its best assignment');
  return withUnits(cnf, yield* checkAssumptions(options.assume, ownScope(cnf), warn, budget));
}

function* checkQuery(circuit: Circuit, options: Options, budget: Budget): Steps<Input> {
  const { vocabulary } = circuit;
  const assumptions = yield* checkAssumptions(options.assume, ownScope(vocabulary), warnerOf(options), budget);
  return { circuit, assumptions, weights: vocabulary.weights };
}
