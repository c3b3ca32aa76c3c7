// The answers to the questions that come after a count.
import type { Rational } from '../numbers/rational.js';
import type { Constraint } from './origins.js';

/** Without a model: some assumptions and constraints that cannot hold together, and of which none can be spared. */
export interface Explanation {
  readonly satisfiable: boolean;
  readonly assumptions: number[];
  readonly constraints: Constraint[];
}

/** Each list is of reported variables, ascending. All are empty if there is no model. */
export interface Backbone {
  readonly satisfiable: boolean;
  /** True in every model. */
  readonly core: number[];
  /** True in none. */
  readonly dead: number[];
  /** Only of a feature model: neither mandatory nor dead, and yet true wherever their parent is. */
  readonly falseOptional?: number[];
}

export interface CoveringSample {
  /** Each is a list of all reported literals. */
  readonly models: number[][];
  /** How many combinations of t literals are in some model. Each of them is in one of these. */
  readonly combinations: bigint;
}

/** P is the probability of the top event, and P1 and P0 are that with this event certain and impossible. */
export interface EventImportance {
  readonly variable: number;
  readonly name?: string;
  /** Its own, p. */
  readonly probability: number;
  /** P1 - P0. */
  readonly birnbaum: number;
  /** (P - P0) / P. */
  readonly criticality: number;
  /** p P1 / P. */
  readonly diagnosis: number;
  /** P1 / P. */
  readonly achievement: number;
  /** P / P0, which may be infinite. */
  readonly reduction: number;
}

export interface Importance {
  readonly total: Rational;
  /** The most critical first. */
  readonly events: EventImportance[];
}

export interface CutSet {
  /** Ascending. */
  readonly variables: number[];
  /** That they are all true. It is absent if the input has no probabilities. */
  readonly probability?: number;
}

export interface CutSets {
  /** Of all that `maxOrder` and `cutoff` let through. */
  readonly count: bigint;
  /** The likeliest first, or without probabilities the smallest. */
  readonly sets: CutSet[];
}

export interface SequenceValue<V = Rational> {
  readonly name: string;
  readonly value: V;
  /** Only in floating point: `value` is the true value rounded to this many significant digits. */
  readonly digits?: number;
}
