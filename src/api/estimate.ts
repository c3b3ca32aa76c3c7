import type { Host, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { drive, driveAsync, type Watchers } from '../base/drive.js';
import { LimitError } from '../base/errors.js';
import { freshSeed } from '../base/random.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Estimate } from '../formula/estimate.js';
import { taskOf, type Formula } from '../formula/formula.js';
import { asScalar } from '../formula/result.js';
import {
  DEFAULT_TIMEOUT,
  DEFAULT_TOLERANCE,
  estimateInput,
  type EstimateSettings,
} from '../tasks/estimate/estimate.js';
import { Estimation } from '../tasks/estimate/estimation.js';
import { vocabularyOf } from '../tasks/input.js';
import {
  checkInput,
  contextFor,
  listenerOf,
  type FloatOption,
  type OptionName,
  type WeightedOptions,
} from './options.js';

export interface EstimateOptions extends WeightedOptions, FloatOption {
  /** A guarantee is for a factor of 1 + epsilon. By default 0.8. */
  readonly epsilon?: number;
  /** The chance that a guarantee may fail. By default 0.2. */
  readonly delta?: number;
  /** The same seed gives the same draws. By default they differ from call to call. */
  readonly seed?: number;
}

export interface AsyncEstimateOptions extends EstimateOptions, Watchers {}

/**
 * The best answer that can be had within the time limit, which is a minute by default, and which kind of answer that is.
 * A limit is thrown only if there is no estimate by then.
 */
export function estimate(input: Formula<string> | Circuit, options: EstimateOptions = {}): Estimate {
  const call = new EstimateCall(options, []);
  try {
    return drive(call.steps(input), call.context.budget);
  } catch (error) {
    return call.bestAt(error);
  }
}

/** The same, but the event loop gets a turn many times a second, and an abort gives the best so far. */
export async function estimateAsync(
  input: Formula<string> | Circuit,
  options: AsyncEstimateOptions = {},
): Promise<Estimate> {
  return await new EstimateCall(options, ['signal', 'onProgress']).runAsync(input);
}

type Threads = Pick<EstimateSettings, 'workers' | 'samplers'>;

/** One call of any form of `estimate`. */
export class EstimateCall {
  readonly context: Context;
  private estimation: Estimation | undefined;

  constructor(
    private readonly options: AsyncEstimateOptions,
    extra: readonly OptionName[],
    host?: Host,
    memory?: number,
  ) {
    const names: OptionName[] = ['weights', 'float', 'epsilon', 'delta', 'seed', ...extra];
    this.context = contextFor(options, names, host, { memory, timeout: DEFAULT_TIMEOUT });
  }

  *steps(given: Formula<string> | Circuit, threads: Threads = {}): Steps<Estimate> {
    const { options, context } = this;
    const { epsilon = DEFAULT_TOLERANCE.epsilon, delta = DEFAULT_TOLERANCE.delta, seed = freshSeed() } = options;
    const input = yield* checkInput(given, options, context.budget);
    this.estimation = new Estimation(taskOf(vocabularyOf(input)), seed, context.statistics);
    const settings = { epsilon, delta, float: options.float, onWarning: listenerOf(options), ...threads };
    const { value, ...rest } = yield* estimateInput(input, settings, this.estimation, context);
    return { ...rest, ...(value && (yield* asScalar(value, context.budget))) } as Estimate;
  }

  runAsync(input: Formula<string> | Circuit, threads?: Threads): Promise<Estimate> {
    return driveAsync(this.steps(input, threads), this.context.budget, this.options).catch((error) =>
      this.bestAt(error),
    );
  }

  /** Throws the error, unless it is a limit and there is an estimate. */
  bestAt(error: unknown): Estimate {
    const best = error instanceof LimitError ? this.estimation?.best : undefined;
    if (best === undefined) throw error;
    return best;
  }
}
