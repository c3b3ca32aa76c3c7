import type { Subject } from '../protocol.js';

/** How one kind of input speaks of its numbers. */
export interface Words {
  /** The headline, and what joins it to "2 choices". */
  readonly total: string;
  readonly under: string;
  /** The headline where there is no model. */
  readonly none: string;
  readonly variable: string;
  readonly share: string;
  readonly values: readonly [on: string, off: string];
  readonly states: { readonly forced: string; readonly dead: string };
  readonly samples: string;
  readonly best: string;
  readonly weight: string;
}

const MODELS: Words = {
  total: 'Models',
  under: 'with',
  none: 'No model',
  variable: 'variable',
  share: 'Share of the models',
  values: ['true', 'false'],
  states: { forced: 'forced', dead: 'dead' },
  samples: 'Random models',
  best: 'The heaviest model',
  weight: 'weight',
};

const FEATURES: Words = {
  ...MODELS,
  total: 'Configurations',
  none: 'No configuration',
  variable: 'feature',
  share: 'Share of the configurations',
  values: ['on', 'off'],
  samples: 'Random configurations',
  best: 'The heaviest configuration',
};

const FAULTS: Words = {
  total: 'Probability of the top event',
  under: 'given',
  none: 'The top event cannot occur',
  variable: 'event',
  share: 'Failed, given the top event',
  values: ['failed', 'working'],
  states: { forced: 'certain', dead: 'ruled out' },
  samples: 'Random failures that cause the top event',
  best: 'The likeliest state with the top event',
  weight: 'probability',
};

const BAYESIAN: Words = {
  ...FAULTS,
  total: 'Probability of the evidence',
  under: 'and',
  none: 'The evidence is impossible',
  variable: 'state',
  share: 'Posterior',
  values: ['yes', 'no'],
  samples: 'Samples from the posterior',
  best: 'The most probable explanation',
  weight: 'joint probability',
};

export const WORDS: Readonly<Record<Subject, Words>> = {
  models: MODELS,
  weights: { ...MODELS, total: 'Total weight of the models', share: 'Share of the weight' },
  features: FEATURES,
  weightedFeatures: { ...FEATURES, total: 'Total weight of the configurations', share: 'Share of the weight' },
  faults: FAULTS,
  sequence: { ...FAULTS, total: 'Frequency of the sequence', weight: 'frequency' },
  bayesian: BAYESIAN,
  markov: { ...BAYESIAN, total: 'Total weight of the evidence', weight: 'weight' },
};
