import type { Budget, Steps } from '../base/budget.js';
import type { Warn } from '../base/errors.js';
import type { Builder } from '../logic/builder.js';
import type { Rational } from '../numbers/rational.js';
import type { CnfFile } from './cnf/annotations.js';
import { asFile } from './cnf/interpret.js';

/** The whole of a file. */
export interface Document {
  readonly content: string | Uint8Array;
  /** Names it in messages. */
  readonly file: string | undefined;
}

/** All that the reader of a model gets. */
export interface Reading extends Document {
  readonly budget: Budget;
  readonly warn: Warn;
  /** Whether the probabilities of a fault tree's events may be used. */
  readonly isWeighted: boolean;
  /** The output or the top event. */
  readonly top?: string;
  readonly missionTime?: Rational;
  readonly evidence?: Document;
  /** Gives the file at this path below the model's folder, if there is one. */
  readonly load: (path: string) => Document | undefined;
}

/** What a reader has built, from a file in which the variables have names. */
export function* named(builder: Builder, file: string | undefined): Steps<CnfFile> {
  return yield* asFile({ ...(yield* builder.finish()), isNamed: true }, file, builder.budget);
}
