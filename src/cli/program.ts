import yargs from 'yargs';
import { InputError, printable, quote } from '../base/errors.js';
import { fs } from '../node/files.js';
import { best } from './commands/best.js';
import { compile } from './commands/compile.js';
import { convert } from './commands/convert.js';
import { count } from './commands/count.js';
import { enumerate } from './commands/enumerate.js';
import { marginals } from './commands/marginals.js';
import { merge } from './commands/merge.js';
import { playground } from './commands/playground.js';
import { sample } from './commands/sample.js';
import { simplify } from './commands/simplify.js';
import { split } from './commands/split.js';
import { work } from './commands/work.js';
import type { Command, Flag } from './flags.js';
import { commandHelp, overview, switchHelp } from './help.js';
import { listTops } from './list-tops.js';
import { EXIT, printResult, tryPrint } from './print.js';
import { runSession, type Flags } from './session.js';
import { nameOfCommand, operandsOf, sortWords, type Words } from './words.js';

/** The first is the default. */
const COMMANDS: readonly Command[] = [
  count,
  convert,
  simplify,
  enumerate,
  compile,
  marginals,
  sample,
  best,
  split,
  work,
  merge,
  playground,
];

export async function runProgram(line: readonly string[]): Promise<void> {
  try {
    const words = sortWords(line, COMMANDS);
    const { command = COMMANDS[0] } = words;
    if (words.question !== undefined) return await printResult([answerTo(words)]);
    const flags = { ...parseFlags(command, words), ...bindOperands(command, words) };
    await runSession(flags, (session, own) => (own.listTops ? listTops(session, own) : command.run(session, own)));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    tryPrint(2, `chronocount: ${error.message} (see chronocount --help)\n`);
    process.exit(EXIT.badInput);
  }
}

function answerTo({ question, command }: Words): string {
  if (question === 'version') return `${version()}\n`;
  if (question === 'help-switches') return switchHelp();
  return command === undefined ? overview(COMMANDS) : commandHelp(command);
}

function parseFlags(command: Command, { flags }: Words): Flags {
  const own = flags.filter(([name]) => !operandsOf(command).some((operand) => operand.name === name));
  for (const [name, value] of own) {
    const flag = command.flags[name] as Flag | undefined;
    if (flag === undefined) throw new InputError(`--${name} is not a flag of "${nameOfCommand(command)}"`);
    if (value === '' && /^(FILE|FOLDER)$/.test(flag.value ?? '')) throw new InputError(`--${name} needs a value`);
  }
  const parsed = yargs(own.map(([name, value]) => `--${name}=${value}`))
    .locale('en')
    .parserConfiguration({ 'dot-notation': false })
    .help(false)
    .version(false)
    .options(command.flags)
    .fail((message: string | null, error: Error) => {
      throw new InputError(printable((message ?? error.message).replace(/\s+/g, ' ')));
    })
    .parseSync();
  for (const [name, { excludes = [] }] of Object.entries(command.flags)) {
    const other = excludes.find((excluded) => parsed[name] && parsed[excluded]);
    if (other !== undefined) throw new InputError(`--${name} and --${other} exclude each other`);
  }
  return parsed as Flags;
}

/** An operand may also be given as a flag of its name, but only once in all. */
function bindOperands(command: Command, words: Words): Record<string, string | readonly string[]> {
  const { flags } = words;
  const slots = operandsOf(command);
  const operands = words.operands.slice(0, slots.at(-1)?.repeats ? slots.length : undefined);
  const bound: Record<string, string> = {};
  const named = flags.filter(([name]) => slots.some((slot) => slot.name === name));
  for (const [name, value] of [...operands.map((word, index) => [slots.at(index)?.name, word] as const), ...named]) {
    if (name === undefined || name in bound) {
      throw new InputError(`${quote(`${value}`)} is one too many for "chronocount ${command.usage}"`);
    }
    bound[name] = `${value}`;
  }
  const missing = slots.find(({ name, needed }) => bound[name] === '' || (needed && !(name in bound)));
  if (missing !== undefined) throw new InputError(`"${nameOfCommand(command)}" needs a ${missing.name}`);
  return { ...bound, moreFiles: words.operands.slice(operands.length) };
}

/** Both the source and the built file lie two folders below the package's manifest. */
function version(): string {
  return (JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as { version: string })
    .version;
}
