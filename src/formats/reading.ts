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
  /** The same for all paths that lead to one file. */
  readonly identity?: string;
}

/** A file that the user has given. */
export interface ModelFile extends Document {
  /** Gives the file at this path below its folder, if there is one. If `isConfined`, no link may lead out of the folder. */
  readonly load: (path: string, isConfined?: boolean) => Document | undefined;
}

/** All that the reader of a model gets. */
export interface Reading extends ModelFile {
  readonly budget: Budget;
  readonly warn: Warn;
  /** Whether the probabilities of a fault tree's events may be used. */
  readonly isWeighted: boolean;
  readonly keepsOrigins: boolean;
  /** The output or the top event. */
  readonly top?: string;
  readonly missionTime?: Rational;
  /** By name: values in place of a fault tree's own. */
  readonly settings: ReadonlyMap<string, Rational>;
  /** Whether all sequences of the event trees are asked for, and so no top event. */
  readonly wantsSequences: boolean;
  readonly evidence?: Document;
  /** The further files of a fault tree. */
  readonly more: readonly ModelFile[];
}

/** What a reader has built, from a file in which the variables have names. */
export function* named(builder: Builder, file: string | undefined): Steps<CnfFile> {
  return yield* asFile({ ...(yield* builder.finish()), isNamed: true }, file, builder.budget);
}
