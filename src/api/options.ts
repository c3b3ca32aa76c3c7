import { Budget, type Host, type Limits, type Steps } from '../base/budget.js';
import { Context } from '../base/context.js';
import type { Watchers } from '../base/drive.js';
import { InputError, quote } from '../base/errors.js';
import { ENGINE_CHOICES, TECHNIQUE_NAMES, type Techniques } from '../base/techniques.js';
import { Circuit } from '../circuit/circuit.js';
import { ownScope, replaceWeights } from '../formula/distribution.js';
import {
  checkAssumptions,
  checkFormula,
  checkWeights,
  withUnits,
  type CheckedFormula,
  type Formula,
} from '../formula/formula.js';
import { vocabularyOf, type Enumeration, type Input } from './queries.js';

export interface Options extends Limits, Partial<Techniques> {
  /** Literals, by number or name, that are taken as unit clauses. */
  readonly assume?: readonly (number | string)[];
}

export interface WeightedOptions extends Options {
  /** In place of the formula's or the circuit's own. */
  readonly weights?: Formula['weights'];
}

export interface CountOptions extends WeightedOptions {
  /** Lets a weighted count use floating point, where at least six digits of the result are certain. */
  readonly float?: boolean;
}

export interface AsyncCountOptions extends CountOptions, Watchers {}

export interface SampleOptions extends WeightedOptions {
  /** The same seed gives the same samples. By default they differ from call to call. */
  readonly seed?: number;
}

export interface EnumerateOptions extends Options, Enumeration {}

type Check = readonly [test: (value: unknown) => boolean, expected: string];

const BOOLEAN: Check = [(value) => typeof value === 'boolean', 'true or false'];
const POSITIVE: Check = [(value) => typeof value === 'number' && value > 0, 'a number above 0'];
const NATURAL: Check = [(value) => Number.isSafeInteger(value) && Number(value) >= 0, 'a whole number, 0 or more'];
const FUNCTION: Check = [(value) => typeof value === 'function', 'a function'];
const CHECKS = {
  timeout: POSITIVE,
  memory: POSITIVE,
  assume: [Array.isArray, 'an array of literals'],
  weights: [(value) => typeof value === 'object', 'a Map or an object'],
  engine: [(value) => ENGINE_CHOICES.some((choice) => choice === value), `one of ${ENGINE_CHOICES.join(', ')}`],
  float: BOOLEAN,
  signal: [(value) => value instanceof AbortSignal, 'an AbortSignal'],
  onProgress: FUNCTION,
  onWarning: FUNCTION,
  threads: [(value) => NATURAL[0](value) && POSITIVE[0](value), 'a whole number above 0'],
  seed: NATURAL,
  limit: NATURAL,
  total: BOOLEAN,
  via: [(value) => value === 'calculus' || value === 'circuit', '"calculus" or "circuit"'],
  shrink: BOOLEAN,
  onStep: FUNCTION,
} as const satisfies Record<string, Check>;

/** Checks the options, of which `extra` names those beyond `Options`, and starts the clock. */
export function contextFor(
  options: Options,
  extra: readonly (keyof typeof CHECKS)[] = [],
  host?: Host,
  defaultMemory?: number,
): Context {
  if (typeof options !== 'object' || options === null) throw new InputError('options must be an object');
  const known = new Map<string, Check>(TECHNIQUE_NAMES.map((name) => [name, BOOLEAN]));
  for (const name of ['timeout', 'memory', 'assume', 'engine', ...extra] as const) known.set(name, CHECKS[name]);
  for (const [name, value] of Object.entries(options)) {
    const check = known.get(name);
    if (check === undefined) throw new InputError(`${quote(name)} is not an option of this function`);
    if (value !== undefined && !check[0](value)) throw new InputError(`${name} must be ${check[1]}`);
  }
  return new Context(new Budget({ timeout: options.timeout, memory: options.memory ?? defaultMemory }, host), options);
}

/** The checked formula, with the assumptions as unit clauses. */
export function* checkWithAssumptions(formula: Formula, { assume }: Options, budget: Budget): Steps<CheckedFormula> {
  if (formula instanceof Circuit) throw new InputError('this function takes a formula, not a circuit');
  const cnf = yield* checkFormula(formula, budget);
  return withUnits(cnf, yield* checkAssumptions(assume, ownScope(cnf), budget));
}

export function* checkInput(input: Formula | Circuit, options: WeightedOptions, budget: Budget): Steps<Input> {
  const checked: Input =
    input instanceof Circuit
      ? {
          circuit: input,
          assumptions: yield* checkAssumptions(options.assume, ownScope(input.vocabulary), budget),
          weights: input.vocabulary.weights,
        }
      : yield* checkWithAssumptions(input, options, budget);
  if (options.weights === undefined) return checked;
  const vocabulary = vocabularyOf(checked);
  const weights = yield* checkWeights(options.weights, ownScope(vocabulary).variables, budget);
  return { ...checked, weights: yield* replaceWeights(vocabulary, weights, budget) };
}
