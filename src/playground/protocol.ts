// What the page and its worker say to each other.
import type { CutSets, Explanation, Feature, Importance, Progress, Step } from '../index.js';

/** A part is a further file of a fault tree, an import, or the JSON file of a circuit. */
export type Role = 'model' | 'weights' | 'evidence' | 'part' | 'unused';

export interface NamedFile {
  readonly name: string;
  readonly content: string | Uint8Array;
}

export interface SourceFile extends NamedFile {
  readonly role: Role;
}

export const SETTING_NAMES = ['project', 'top', 'set', 'missionTime', 'variables', 'task', 'missingWeight', 'inputFormat', 'concrete', 'float', 'strict'] as const; // prettier-ignore

/** As the user has typed them. One that is empty or off is absent. */
export type Settings = Partial<Record<(typeof SETTING_NAMES)[number], string>>;

/** Exactly one of its files is the model. */
export interface Source {
  readonly files: readonly SourceFile[];
  readonly settings: Settings;
}

/** What the numbers mean. */
export type Subject =
  'models' | 'weights' | 'features' | 'weightedFeatures' | 'faults' | 'sequence' | 'bayesian' | 'markov';

export interface Variable {
  readonly variable: number;
  readonly name: string;
  /** By which a choice finds it again after an edit. It is the name, unless another variable has that too. */
  readonly key: string;
  /** In a feature model: how many of the listed features are above it, and its place in the tree. */
  readonly depth?: number;
  readonly feature?: Feature;
}

export interface Outline {
  readonly subject: Subject;
  /** The shown ones, and in a feature model each after its parent. */
  readonly variables: readonly Variable[];
  /** Every projection, weight, observation and setting that bears on the answers. */
  readonly applied: readonly string[];
  readonly warnings: readonly Remark[];
}

export interface Figure {
  /** With all the digits that it has. */
  readonly full: string;
  /** In scientific notation. */
  readonly short: string;
}

/** Has the answer as the command would print it. */
export interface Printed {
  readonly text: string;
}

export type State = 'open' | 'forced' | 'dead';

/** Each list is in the order of the outline. */
export interface Shares {
  /** NaN where there is none. */
  readonly probabilities: readonly number[];
  readonly states: readonly State[];
}

export interface Models extends Printed {
  readonly models: readonly { readonly literals: readonly number[]; readonly weight?: Figure }[];
  readonly seed?: number;
}

export interface Rough {
  readonly log10: number | null;
  readonly log10Interval: readonly [lower: number | null, upper: number | null];
  /** Of an estimate with a guarantee: the chance that its interval fails. */
  readonly delta?: number;
}

export interface Count extends Figure, Printed {
  readonly satisfiable: boolean;
}

export interface Run {
  /** Absent if the formula has more than clauses. */
  readonly clauses?: readonly (readonly number[])[];
  /** By variable, from 1 on. */
  readonly names: readonly string[];
  /** Each with the models that it adds, and those so far. */
  readonly steps: readonly (Step & { readonly added: bigint; readonly count: bigint })[];
  readonly isWhole: boolean;
  /** Whether the count on the page has weights, which the steps have not. */
  readonly omitsWeights: boolean;
}

export type Choices = readonly number[];

/** About the source that was loaded last, under some choices. */
export interface StudyQuestions {
  /** Gives nothing if the count takes more than a moment. */
  quickCount(choices: Choices): Count | undefined;
  /** Its progress has bounds. */
  longCount(choices: Choices): Count;
  estimate(choices: Choices): Count | (Rough & Printed);
  /** There must be a model. */
  shares(choices: Choices): Shares;
  /** What is forced or dead, which needs no count. Gives nothing if there is no model. */
  states(choices: Choices): Shares | undefined;
  explain(choices: Choices): Explanation;
  sample(choices: Choices): Models;
  best(choices: Choices): Models;
  importance(choices: Choices): Pick<Importance, 'events'> & Printed;
  cutSets(choices: Choices): CutSets & Printed;
  marginals(choices: Choices): Printed;
  choices(choices: Choices): Printed;
  trace(choices: Choices): Run;
}

export interface Questions extends StudyQuestions {
  /** The format is absent for a text that is no model. */
  unpack(file: NamedFile & { content: Uint8Array }): NamedFile & { readonly format?: string };
  load(source: Source): Outline;
}

export type Kind = keyof Questions;
export type Argument<K extends Kind> = Parameters<Questions[K]>[0];
export type Answer<K extends Kind> = ReturnType<Questions[K]>;

/** An error or a warning, in the page's own words. */
export interface Remark {
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  /** The top events or outputs, of which the user must choose one. */
  readonly tops?: readonly string[];
}

/** Questions are answered side by side. A stop ends all that came before it. */
export type Request = { readonly id: number; readonly kind: Kind; readonly argument: unknown } | 'stop';

export type Reply = { readonly id: number } & (
  { readonly progress: Progress } | { readonly answer: unknown } | { readonly fault: Remark }
);
