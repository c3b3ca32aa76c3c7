import type { Options } from 'yargs';
import { kebabCase } from '../formats/result-lines.js';
import { MAX_VARIABLES } from '../formula/bounds.js';
import { quote } from '../formula/errors.js';
import { TASKS } from '../formula/formula.js';
import { TECHNIQUE_NAMES, TECHNIQUES } from '../formula/techniques.js';
import { MOST_THREADS } from '../node/thread-crew.js';
import type { Flags, Session } from './session.js';

export type FlagTable = Record<string, Options>;

export interface Command<F extends Flags = Flags> {
  /** With its positional arguments, as yargs spells them. */
  readonly usage: string;
  readonly summary: string;
  readonly flags: FlagTable;
  readonly examples: readonly (readonly [command: string, meaning: string])[];
  run(session: Session, flags: F): Promise<void>;
}

function last(value: string | string[]): string {
  return Array.isArray(value) ? value[value.length - 1] : value;
}

/** Takes one word; where the flag is repeated, the last counts. */
export function text(describe: string, more: Options = {}): Options {
  return { type: 'string', nargs: 1, coerce: last, describe, ...more };
}

/** Repeats add up. */
function list(describe: string): Options {
  return text(describe, { coerce: (value: string | string[]) => [value].flat().join(',') });
}

export function toggle(describe: string, more: Options = {}): Options {
  return { type: 'boolean', describe, ...more };
}

function numeric(name: string, describe: string, expected: string, test: (value: number) => boolean): Options {
  const coerce = (value: string | string[]): number => {
    if (last(value).trim() !== '' && test(Number(last(value)))) return Number(last(value));
    throw new Error(`${name} takes ${expected}, not ${quote(last(value))}`);
  };
  return text(describe, { coerce });
}

export function whole(name: string, describe: string, least: number, most = Number.MAX_SAFE_INTEGER): Options {
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
  return numeric(name, describe, `a whole number, ${range}`, (n) => Number.isInteger(n) && n >= least && n <= most);
}

function grouped(group: string, flags: FlagTable): FlagTable {
  return Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, { ...flag, group }]));
}

const INPUT_FLAGS = grouped('Input:', {
  project: list('Count on these variables only: 1,4,7-20 or names'),
  'project-file': text('The same, from a file'),
  weights: text('Read literal weights from this file'),
  assume: list('Take these literals as unit clauses: -3,5 or names'),
  task: text("Override the file's task", { choices: TASKS }),
  'missing-weight': text('What a literal weighs when only its negation has a weight w: 1 - w, or 1', {
    choices: ['complement', 'one'],
  }),
  strict: toggle('Make every warning an error'),
});

export const LIMIT_FLAGS = grouped('Limits:', {
  timeout: numeric('--timeout', 'Give up after this many seconds', 'a number of seconds above 0', (n) => n > 0),
  memory: numeric(
    '--memory',
    'Stay within this many MB (default: 60% of the machine)',
    'a number of MB above 0',
    (n) => n > 0,
  ),
});

export const CIRCUIT_FLAGS = grouped('For a circuit without its .json file:', {
  variables: whole('--variables', 'The number of variables', 0, MAX_VARIABLES),
  'name-file': text('Take "c 12 NAME" lines from this file'),
  multiplier: text('A factor on every count'),
});

export const THREADS_FLAG = {
  threads: whole('--threads', 'For counts that take long (default: one for each core)', 1, MOST_THREADS),
};
export const NAMES_FLAG = { names: toggle('Print variables by name, where they have one') };
export const VERBOSE_FLAG = { verbose: toggle('Also print statistics') };

export const RESULT_FLAGS = grouped('Output:', {
  ...VERBOSE_FLAG,
  json: toggle('Print one JSON object'),
  quiet: toggle('Print the number alone', { conflicts: ['json', 'verbose'] }),
});

export const TECHNIQUE_FLAGS = grouped(
  'Techniques (--no-NAME turns one off; none changes a count):',
  Object.fromEntries(TECHNIQUE_NAMES.map((name) => [kebabCase(name), toggle(TECHNIQUES[name])])),
);

/** What every command that reads and searches a formula takes. */
export const FORMULA_FLAGS = { ...INPUT_FLAGS, ...LIMIT_FLAGS, ...TECHNIQUE_FLAGS };
