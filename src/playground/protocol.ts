// What the page and its worker say to each other.
import type { Progress } from '../base/drive.js';
import type { Step } from '../tasks/enumerate/calculus.js';

export interface NamedFile {
  readonly name: string;
  readonly content: string | Uint8Array;
}

/** A field that the user has left empty is absent. */
export interface Source extends NamedFile {
  /** What a feature model imports, or the JSON file of a circuit. */
  readonly beside: readonly NamedFile[];
  readonly weights?: string;
  readonly evidence?: string;
  readonly project?: string;
  readonly top?: string;
  readonly missionTime?: string;
  /** For a circuit that does not say. */
  readonly variables?: string;
  readonly float: boolean;
}

export interface Outline {
  readonly isWeighted: boolean;
  /** The shown ones. */
  readonly variables: readonly { readonly variable: number; readonly name: string }[];
  readonly warnings: readonly string[];
}

export interface Figure {
  /** With all the digits that it has. */
  readonly full: string;
  /** In scientific notation. */
  readonly short: string;
}

/** Each list is in the order of the outline. */
export interface Shares {
  /** NaN where there is none. */
  readonly probabilities: readonly number[];
  readonly states: readonly ('open' | 'forced' | 'dead')[];
}

export interface Model {
  readonly literals: readonly number[];
  readonly weight?: Figure;
}

export interface Run {
  /** Absent if the formula has more than clauses. */
  readonly clauses?: readonly (readonly number[])[];
  /** By variable, from 1 on. */
  readonly names: readonly string[];
  /** Each with the models that it adds, and those so far. */
  readonly steps: readonly (Step & { readonly added: bigint; readonly count: bigint })[];
  readonly isWhole: boolean;
}

/** All but the first two are about the source that was loaded last. */
export interface Questions {
  unpack(file: NamedFile & { content: Uint8Array }): NamedFile;
  load(source: Source): Outline;
  count(choices: readonly number[]): Figure & { readonly satisfiable: boolean };
  marginals(choices: readonly number[]): Shares;
  sample(choices: readonly number[]): Model[];
  best(choices: readonly number[]): Model[];
  trace(choices: readonly number[]): Run;
}

export type Kind = keyof Questions;
export type Subject<K extends Kind> = Parameters<Questions[K]>[0];
export type Answer<K extends Kind> = ReturnType<Questions[K]>;

export interface Fault {
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  /** The text of that line. */
  readonly excerpt?: string;
}

/** Questions are answered in turn. A stop ends all that came before it. */
export type Request = { readonly id: number; readonly kind: Kind; readonly subject: unknown } | 'stop';

export type Reply = { readonly id: number } & (
  { readonly progress: Progress } | { readonly answer: unknown } | { readonly fault: Fault }
);
