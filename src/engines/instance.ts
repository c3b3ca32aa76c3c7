// What the schedule gives an engine, and what it may ask of one.
import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { InputError } from '../base/errors.js';
import type { Random } from '../base/random.js';
import type { Vtree } from '../circuit/vtree.js';
import type { Sampler } from '../formula/cubes.js';
import type { Encoding } from '../formula/encode.js';
import type { CheckedFormula } from '../formula/formula.js';
import type { Problem } from '../formula/problem.js';
import type { Answer, Value, WeighedModel } from '../formula/result.js';
import type { Decomposition } from '../order/decomposer.js';
import type { Marginals } from '../values/marginals.js';
import type { Outcome } from '../values/outcome.js';
import type { Transfer, ValueType } from '../values/value-types.js';
import type { BlockWorkers, Divisible, SavedJobs } from './jobs.js';
import type { Run } from './run.js';

/** The formula that a problem was made of. */
export interface Source {
  readonly cnf: CheckedFormula;
  readonly encoding: Encoding;
  /** The one that the user has given. */
  readonly vtree?: Vtree;
}

/** A problem whose value is wanted, in some type of value. */
export interface Instance<T> {
  readonly problem: Problem;
  readonly type: ValueType<T>;
  readonly source: Source | undefined;
  readonly decomposition: Decomposition | undefined;
  /** If false, a branch may only be on a shown variable. */
  readonly decideDefined: boolean;
  /** Whether the engine was asked for. Then it takes whatever it can count, however badly that suits it. */
  readonly isForced: boolean;
  readonly allowance: Allowance;
  readonly context: Context;
  /** What an earlier run of the same engine on this problem has saved. */
  readonly saved?: unknown;
  /** The first answer of runs that take equal turns. With `most`, each has only one turn, of that much work. */
  race<R>(runs: readonly Run<R>[], most?: number): Steps<R | undefined>;
  /** A run that has the other threads work on this one too, if there are any, and if its values can go to them. */
  onAllThreads<V>(run: Divisible<V>, transfer: Transfer<V> | undefined, saved?: SavedJobs): Run<Outcome<V>>;
}

/** For an engine that begins anew in each round, since its success hangs on the order that it finds. */
export interface Allowance {
  /** The work that it may take whatever its forecast says. */
  readonly unconditional: number;
  /** After that it goes on only while it expects to end within this work. */
  readonly limit: number;
  /** By how many bits an order may be too wide for the limit, since the clauses may rule out most states. */
  readonly slack: number;
  /** Whether it may look for orders besides that of the decomposition, where there is one. */
  readonly findsOrders: boolean;
  /** It leaves a component of fewer variables to the others. */
  readonly leastVariables: number;
  /** It goes on from round to round, so that each tries other orders. */
  readonly random: Random;
}

/** By question: its answer, for an engine that takes a formula as it is. */
export interface Answers {
  count: Answer;
  marginals: Marginals<Value>;
  sample: Sampler;
  best: WeighedModel[];
  /** The best values of the reported variables, with all others summed out. */
  maximum: { readonly literals: number[] };
}

export interface Question<K extends keyof Answers> {
  readonly kind: K;
  readonly cnf: CheckedFormula;
  /** Whether it may be answered in floating point. */
  readonly float?: boolean;
  /** For marginals and a maximum: the variables that are asked for, ascending. */
  readonly reported?: Iterable<number>;
  /** For a count: the other threads. */
  readonly workers?: BlockWorkers;
  /** For the best models: how many. */
  readonly most?: number;
}

/** What an engine says to an input that it cannot take: nothing, or why, if the user has asked for it. */
export function decline(isForced: boolean, engine: string, reason: string): undefined {
  if (isForced) throw new InputError(`the engine "${engine}" ${reason}`);
  return undefined;
}
