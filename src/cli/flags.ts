import type { Options } from 'yargs';
import { quote } from '../base/errors.js';
import { ENGINE_CHOICES, TECHNIQUE_NAMES, TECHNIQUES } from '../base/techniques.js';
import { kebabCase } from '../formats/results/result-lines.js';
import { INPUT_FORMATS } from '../formats/sniff.js';
import { MAX_VARIABLES } from '../formula/bounds.js';
import { TASKS } from '../formula/formula.js';
import { STANDARD_OUTPUT } from '../node/output.js';
import { MOST_THREADS } from '../node/thread-pool.js';
import type { Flags, Session } from './session.js';

export interface Flag extends Options {
  /** What the help calls its value. A flag without one is a toggle. */
  readonly value?: string;
  /** The flags that must not be on with it. */
  readonly excludes?: readonly string[];
  readonly needed?: boolean;
  readonly choices?: readonly string[];
}

export type FlagTable = Record<string, Flag>;

export interface Command<F extends Flags = Flags> {
  /** With its positional arguments, <needed>, [optional] or [several..]. */
  readonly usage: string;
  readonly summary: string;
  /** If its name is the only operand and names a file, that file is counted, as it was before there was the command. */
  readonly yieldsToFile?: boolean;
  readonly flags: FlagTable;
  readonly examples: readonly (readonly [command: string, meaning: string])[];
  run(session: Session, flags: F): Promise<void>;
}

function last(value: string | string[]): string {
  return Array.isArray(value) ? value[value.length - 1] : value;
}

/** Takes one word; where the flag is repeated, the last counts. */
function text(value: string, describe: string, more: Flag = {}): Flag {
  return { type: 'string', nargs: 1, coerce: last, value, describe, ...more };
}

export function choice(choices: readonly string[], describe: string, more: Flag = {}): Flag {
  return text(choices.join('|'), describe, { choices, ...more });
}

/** A dash is standard output. */
export function outputFlag(value: string, describe: string, more: Flag = {}): Flag {
  const coerce = (path: string | string[]): string => (last(path) === '-' ? STANDARD_OUTPUT : last(path));
  return text(value, describe, { alias: 'o', coerce, ...more });
}

/** Repeats add up. */
export function list(describe: string, more: Flag = {}): Flag {
  return text('LIST', describe, { coerce: (value: string | string[]) => [value].flat().join(','), ...more });
}

export function toggle(describe: string, more: Flag = {}): Flag {
  return { type: 'boolean', describe, ...more };
}

export function numeric(name: string, describe: string, expected: string, test: (value: number) => boolean): Flag {
  const coerce = (value: string | string[]): number => {
    if (last(value).trim() !== '' && test(Number(last(value)))) return Number(last(value));
    throw new Error(`${name} takes ${expected}, not ${quote(last(value))}`);
  };
  return text('N', describe, { coerce });
}

export function whole(name: string, describe: string, least: number, most = Number.MAX_SAFE_INTEGER): Flag {
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
  return numeric(name, describe, `a whole number, ${range}`, (n) => Number.isInteger(n) && n >= least && n <= most);
}

export const INPUT_FLAGS = {
  project: list('Count on these only: 1,4,7-20, names or patterns'),
  assume: list('Take these literals as unit clauses: -3,5 or names'),
  weights: text('FILE', 'Read literal weights from this file'),
  evidence: text('FILE', 'For a network: what has been observed'),
  top: text('NAME', 'The top event, or the output, if there are several'),
  concrete: toggle('For a feature model: leave out the abstract features'),
  'list-tops': toggle('Only print the names that --top chooses from', { excludes: ['top'] }),
  set: list('For a fault tree: other values, as Power=1,rate=2e-5'),
  'mission-time': text('N', 'For a fault tree whose probabilities depend on it'),
  'input-format': text('NAME', `Rather than tell it from the content: ${INPUT_FORMATS.join(', ')}`),
  'project-file': text('FILE', 'Read the list for --project from this file'),
  task: choice(TASKS, "Override the file's task"),
  'missing-weight': choice(['complement', 'one'], 'Beside a lone weight w: 1 - w, or 1'),
  strict: toggle('Make every warning about the input an error'),
};

export const LIMIT_FLAGS = {
  timeout: numeric('--timeout', 'Give up after this many seconds', 'a number of seconds above 0', (n) => n > 0),
  memory: numeric('--memory', 'Stay within this many MB (default: 60% of all)', 'a number of MB above 0', (n) => n > 0),
};

export const CIRCUIT_FLAGS = {
  variables: whole('--variables', 'For a circuit without its .json: how many', 0, MAX_VARIABLES),
  'name-file': text('FILE', 'For a circuit: take "c 12 NAME" lines from here'),
  multiplier: text('N', 'For a circuit: a factor on every count'),
};

export const THREADS_FLAG = {
  threads: whole('--threads', 'For long counts (default: one for each core)', 1, MOST_THREADS),
};
export const QUERIES_FLAG = {
  queries: text('FILE', 'Answer one list of assumptions a line; - keeps going', { excludes: ['vtree'] }),
};
export const CHECKPOINT_FLAG = {
  checkpoint: text('FILE', 'Save the count here, and go on from it', { excludes: ['queries'] }),
};
export const CHECKPOINT_EVERY_FLAG = {
  'checkpoint-every': numeric(
    '--checkpoint-every',
    'Seconds between two saves (default: 300)',
    'a number of seconds above 0',
    (n) => n > 0,
  ),
};
export const FLOAT_FLAG = { float: toggle('Weigh in floating point; print only certain digits') };
export const REPORT_FLAG = { report: list('Show only these variables; no value changes') };
export const VTREE_FLAG = { vtree: text('FILE', 'Search along this decision vtree') };
export const NAMES_FLAG = { names: toggle('Print variables by name (the default unless the input is numbered)') };
export const VERBOSE_FLAG = { verbose: toggle('Also print statistics') };

export const RESULT_FLAGS = {
  quiet: toggle('Print the number alone', { excludes: ['json', 'verbose'] }),
  json: toggle('Print one JSON object'),
  ...VERBOSE_FLAG,
};

/** For an answer that is a table. */
export const ROW_FLAGS = { csv: toggle('Print the table as CSV', { excludes: ['json'] }), json: RESULT_FLAGS.json };

/** For a list of models. */
export const TABLE_FLAGS = {
  csv: toggle('Print a column for each variable, with 1 and 0', { excludes: ['json', 'trace', 'summary', 'verbose'] }),
  json: toggle('Print one JSON object', { excludes: ['trace'] }),
};

export const TECHNIQUE_FLAGS: FlagTable = {
  engine: choice(ENGINE_CHOICES, 'force one engine (default: auto)'),
  ...Object.fromEntries(TECHNIQUE_NAMES.map((name) => [kebabCase(name), toggle(TECHNIQUES[name])])),
};

/** What every command that reads and searches a formula takes. */
export const FORMULA_FLAGS = { ...INPUT_FLAGS, ...LIMIT_FLAGS, ...TECHNIQUE_FLAGS };

/** Every command accepts these, so that a script can pass them to any. One that it does not list gets a warning. */
export const COMMON_FLAGS: FlagTable = {
  ...LIMIT_FLAGS,
  ...THREADS_FLAG,
  ...VERBOSE_FLAG,
  ...TECHNIQUE_FLAGS,
  quiet: toggle(''),
  strict: toggle(''),
};
