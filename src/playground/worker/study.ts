import {
  estimateAsync,
  formatAnswer,
  InputError,
  prepare,
  solveAsync,
  type AsyncCountOptions,
  type Complex,
  type Prepared,
  type Rational,
  type Result,
} from '../../index.js';
import type { Answer, Choices, Count, Outline, Run, Shares, State } from '../protocol.js';
import { figureOf } from './figures.js';
import type { Loaded } from './load.js';
import { outlineOf } from './outline.js';
import type { Remarks } from './remarks.js';
import { traceRun } from './trace.js';

export type Watchers = Required<Pick<AsyncCountOptions, 'signal' | 'onProgress'>>;
type Conditions = Pick<AsyncCountOptions, 'assume' | 'weights'>;

/** A browser does not say how much it will allow. */
const MEGABYTES = 1024;
const QUICK_MILLISECONDS = 2000;
const SAMPLES = 5;
const CUT_SETS = 100;

/** One input, and the answers about it under the user's choices. */
export class Study {
  readonly outline: Outline;
  private readonly input: Loaded['input'];
  private readonly options: AsyncCountOptions;
  /** It keeps its circuit from click to click, and answers one question at a time. */
  private readonly prepared: Prepared<Rational | Complex>;

  constructor(
    private readonly loaded: Loaded,
    { warnings }: Remarks,
  ) {
    this.outline = { ...outlineOf(loaded), warnings };
    this.input = loaded.input;
    this.options = {
      memory: MEGABYTES,
      float: !!loaded.settings.float,
      ...(loaded.outline.isComplex && { complex: true }),
    };
    this.prepared = prepare(this.input, this.options);
  }

  async quickCount(choices: Choices, watchers: Watchers): Promise<Answer<'quickCount'>> {
    const moment = AbortSignal.timeout(QUICK_MILLISECONDS);
    const signal = AbortSignal.any([watchers.signal, moment]);
    try {
      return this.countOf(await this.prepared.solveAsync({ ...this.under(choices), ...watchers, signal }));
    } catch (error) {
      if (moment.aborted && !watchers.signal.aborted && !(error instanceof InputError)) return undefined;
      throw error;
    }
  }

  async longCount(choices: Choices, watchers: Watchers): Promise<Answer<'longCount'>> {
    return this.countOf(await solveAsync(this.input, { ...this.options, ...this.under(choices), ...watchers }));
  }

  async estimate(choices: Choices, watchers: Watchers): Promise<Answer<'estimate'>> {
    const found = await estimateAsync(this.input, {
      memory: MEGABYTES,
      float: this.options.float,
      ...this.under(choices),
      ...watchers,
    });
    const { value, log10, log10Interval, delta } = found;
    if (value !== undefined) return this.countOf({ ...found, value, satisfiable: found.hasModel });
    return { log10, log10Interval, delta, text: formatAnswer('estimate', found, this.input) };
  }

  async shares(choices: Choices, watchers: Watchers): Promise<Answer<'shares'>> {
    const { task, isDistribution } = this.loaded.outline;
    // The page shows only a few digits of a probability.
    const probabilities = await this.prepared
      .marginalsAsync({ ...this.under(choices), ...this.report(), float: true, ...watchers })
      .then(
        ({ variables }) => variables.map(({ probability }) => probability),
        (error: unknown) => {
          // The weights add up to 0.
          if (error instanceof InputError) return this.outline.variables.map(() => NaN);
          throw error;
        },
      );
    // A weight of 0 makes a variable look dead, though it has a model.
    if (task.includes('w') && !isDistribution)
      return { ...((await this.states(choices, watchers)) as Shares), probabilities };
    return { probabilities, states: probabilities.map((own) => (own === 0 ? 'dead' : own === 1 ? 'forced' : 'open')) };
  }

  async states(assume: Choices, watchers: Watchers): Promise<Answer<'states'>> {
    const { satisfiable, core, dead } = await this.afresh().backboneAsync({ assume, ...watchers });
    const states = new Map<number, State>([
      ...core.map((own) => [own, 'forced'] as const),
      ...dead.map((own) => [own, 'dead'] as const),
    ]);
    const { variables } = this.outline;
    if (!satisfiable) return undefined;
    return {
      probabilities: variables.map(() => NaN),
      states: variables.map(({ variable }) => states.get(variable) ?? 'open'),
    };
  }

  explain(assume: Choices, watchers: Watchers): Promise<Answer<'explain'>> {
    return this.afresh().explainAsync({ assume, ...watchers });
  }

  /** It starts as the command does, so that the seed gives the same samples there. */
  async sample(choices: Choices, watchers: Watchers): Promise<Answer<'sample'>> {
    const seed = Math.floor(Math.random() * 1e6);
    const models = await this.afresh().sampleAsync(SAMPLES, {
      ...this.under(choices),
      ...this.report(),
      seed,
      ...watchers,
    });
    return {
      models: models.map((literals) => ({ literals })),
      seed,
      text: formatAnswer('sample', { models, seed }, this.input),
    };
  }

  async best(choices: Choices, watchers: Watchers): Promise<Answer<'best'>> {
    const found = await this.afresh().bestAsync(1, { ...this.under(choices), ...watchers });
    const models = found.map(({ literals, weight, digits }) => ({ literals, weight: figureOf(weight, digits) }));
    return { models, text: formatAnswer('best', found, this.input) };
  }

  async importance(choices: Choices, watchers: Watchers): Promise<Answer<'importance'>> {
    const found = await this.prepared.importanceAsync({ ...this.under(choices), ...this.report(), ...watchers });
    return { events: found.events, text: formatAnswer('importance', found, this.input) };
  }

  async cutSets(choices: Choices, watchers: Watchers): Promise<Answer<'cutSets'>> {
    const found = await this.afresh().cutSetsAsync({ ...this.under(choices), limit: CUT_SETS, ...watchers });
    return { ...found, text: formatAnswer('cutsets', found, this.input) };
  }

  async marginals(choices: Choices, watchers: Watchers): Promise<Answer<'marginals'>> {
    const found = await this.prepared.marginalsAsync({ ...this.under(choices), ...this.report(), ...watchers });
    return { text: formatAnswer('marginals', found, this.input) };
  }

  choices(literals: Choices): Answer<'choices'> {
    return { text: formatAnswer('sample', { models: [literals] }, this.input) };
  }

  trace(choices: Choices): Run {
    return traceRun(this.loaded, choices);
  }

  /** On a fault tree a choice is a condition, so its event gets the probability 1 or 0. A working one is also in no cut set. */
  private under(choices: Choices): Conditions {
    if (!['faults', 'sequence'].includes(this.outline.subject) || choices.length === 0) return { assume: choices };
    return {
      assume: choices.filter((literal) => literal < 0),
      weights: new Map(choices.map((literal) => [literal, 1])),
    };
  }

  private report(): { report?: number[] } {
    return this.loaded.outline.isDistribution ? { report: this.outline.variables.map(({ variable }) => variable) } : {};
  }

  /** For a question that must not wait behind a long one. */
  private afresh(): Prepared<Rational | Complex> {
    return prepare(this.input, { ...this.options, queryCircuit: false });
  }

  private countOf(result: Result<Rational | Complex>): Count {
    const { satisfiable, value, digits } = result;
    return { satisfiable, ...figureOf(value, digits), text: formatAnswer('count', result, this.input) };
  }
}
