import yargs from 'yargs';
import { InputError, printable, quote } from '../base/errors.js';
import { fs } from '../node/files.js';
import { ask } from './commands/ask.js';
import { backbone } from './commands/backbone.js';
import { best } from './commands/best.js';
import { certify } from './commands/certify.js';
import { compile } from './commands/compile.js';
import { convert } from './commands/convert.js';
import { count } from './commands/count.js';
import { cutsets } from './commands/cutsets.js';
import { enumerate } from './commands/enumerate.js';
import { estimate } from './commands/estimate.js';
import { explain } from './commands/explain.js';
import { importance } from './commands/importance.js';
import { marginals } from './commands/marginals.js';
import { merge } from './commands/merge.js';
import { playground } from './commands/playground.js';
import { sample } from './commands/sample.js';
import { sequences } from './commands/sequences.js';
import { simplify } from './commands/simplify.js';
import { split } from './commands/split.js';
import { verify } from './commands/verify.js';
import { work } from './commands/work.js';
import { COMMON_FLAGS, type Command, type Flag, type FlagTable } from './flags.js';
import { commandHelp, overview, switchHelp } from './help.js';
import { listTops } from './list-tops.js';
import { EXIT, printResult, tryPrint } from './print.js';
import { runSession, type Flags, type Session } from './session.js';
import { camelCase, nameOfCommand, operandsOf, sortWords, type Words } from './words.js';

/** By the question that they answer. The very first is the default. */
const GROUPS: Readonly<Record<string, readonly Command[]>> = {
  'How many?': [count, estimate, certify, verify],
  'Which ones?': [marginals, sample, best, enumerate],
  'What is forced, and why?': [backbone, explain],
  'What makes it fail?': [importance, cutsets, sequences],
  'Many questions?': [ask, compile, playground],
  'Many machines?': [split, work, merge],
  'For another tool?': [convert, simplify],
};
const COMMANDS = Object.values(GROUPS).flat();

export async function runProgram(line: readonly string[]): Promise<void> {
  try {
    const words = sortWords(line, COMMANDS);
    const { command = COMMANDS[0] } = words;
    if (words.question !== undefined) return await printResult([answerTo(words)]);
    const flags = { ...parseFlags(command, words), ...bindOperands(command, words) };
    await runSession(flags, (session, own) => run(command, session, own));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    tryPrint(2, `chronocount: ${error.message} (see chronocount --help)\n`);
    process.exit(EXIT.badInput);
  }
}

function answerTo({ question, command }: Words): string {
  if (question === 'version') return `${version()}\n`;
  if (question === 'help-switches') return switchHelp();
  return command === undefined ? overview(GROUPS) : commandHelp(command);
}

function run(command: Command, session: Session, flags: Flags): Promise<void> {
  // Where no input is read, nothing can warn, and so --strict holds.
  const unlisted = Object.keys(COMMON_FLAGS).filter((name) => !(name in command.flags) && name !== 'strict');
  session.warnOfIdle([[unlisted.map(camelCase), `"${nameOfCommand(command)}" does not use it`]]);
  return flags.listTops ? listTops(session, flags) : command.run(session, flags);
}

function parseFlags(command: Command, { flags }: Words): Flags {
  const own = flags.filter(([name]) => !operandsOf(command).some((operand) => operand.name === name));
  const table: FlagTable = { ...COMMON_FLAGS, ...command.flags };
  for (const [name, value] of own) {
    const flag = table[name] as Flag | undefined;
    if (flag === undefined) {
      const takers = COMMANDS.filter((other) => name in other.flags).map(nameOfCommand);
      const hint = takers.length > 0 ? `, but of ${takers.join(', ')}` : '';
      throw new InputError(`--${name} is not a flag of "${nameOfCommand(command)}"${hint}`);
    }
    if (value === '' && /^(FILE|FOLDER)$/.test(flag.value ?? '')) throw new InputError(`--${name} needs a value`);
    const isLast = own.findLast(([other]) => other === name)?.[1] === value;
    if (isLast && flag.choices?.includes(`${value}`) === false)
      throw new InputError(`--${name} takes one of ${flag.choices.join(', ')}, not ${quote(`${value}`)}`);
  }
  for (const [name, { needed, value }] of Object.entries(table)) {
    if (needed && !own.some(([other]) => other === name))
      throw new InputError(`"${nameOfCommand(command)}" needs --${name} ${value}`);
  }
  const parsed = yargs(own.map(([name, value]) => `--${name}=${value}`))
    .locale('en')
    .parserConfiguration({ 'dot-notation': false })
    .help(false)
    .version(false)
    .options(table)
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
  // The operand that repeats takes the words that the others leave.
  const [operands, repeating] = [words.operands.slice(), slots.findIndex(({ repeats }) => repeats)];
  const moreFiles = repeating < 0 ? [] : operands.splice(repeating + 1, operands.length - slots.length);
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
  return { ...bound, moreFiles };
}

/** Both the source and the built file lie two folders below the package's manifest. */
function version(): string {
  return (JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as { version: string })
    .version;
}
