import yargs from 'yargs';

import { fs } from '../node/files.js';
import { STANDARD_INPUT } from '../node/input.js';
import { STANDARD_OUTPUT } from '../node/output.js';
import { compile } from './commands/compile.js';
import { count } from './commands/count.js';
import { enumerate } from './commands/enumerate.js';
import { marginals } from './commands/marginals.js';
import { merge } from './commands/merge.js';
import { sample } from './commands/sample.js';
import { simplify } from './commands/simplify.js';
import { split } from './commands/split.js';
import { work } from './commands/work.js';
import type { Command } from './flags.js';
import { EXIT, tryPrint } from './print.js';
import { runSession, type Flags } from './session.js';

/** The first is the default. */
const COMMANDS: readonly Command[] = [count, simplify, enumerate, compile, marginals, sample, split, work, merge];

export async function runProgram(words: readonly string[]): Promise<void> {
  // yargs would read a lone dash as an empty flag, and eat "-3,5" only with nargs-eats-options.
  const program = yargs(
    words.map((word, i) =>
      word !== '-' ? word : /^(-o|--output)$/.test(words[i - 1]) ? STANDARD_OUTPUT : STANDARD_INPUT,
    ),
  )
    .scriptName('chronocount')
    .locale('en')
    .parserConfiguration({ 'nargs-eats-options': true, 'parse-positional-numbers': false, 'dot-notation': false })
    .version(version())
    .alias('help', 'h')
    .wrap(Math.min(process.stdout.columns ?? 100, 120))
    .epilogue('Exit codes: 0 done, 2 bad input or usage, 3 a limit was hit, 1 an internal fault.')
    .strict()
    .fail((message: string | null, error: Error) => {
      tryPrint(2, `chronocount: ${(message ?? error.message).replace(/\s+/g, ' ')} (see chronocount --help)\n`);
      process.exit(EXIT.badInput);
    });
  for (const command of COMMANDS) {
    program.command({
      command: command.usage,
      aliases: command === COMMANDS[0] ? ['$0'] : [],
      describe: command.summary,
      builder: (own) => {
        for (const name of command.usage.match(/(?<=[[<])\w+/g) ?? []) own.positional(name, { type: 'string' });
        return own.options(command.flags).example(command.examples.map(([line, meaning]) => [line, meaning]));
      },
      handler: (flags) => runSession(flags as Flags, (session, own) => command.run(session, own)),
    });
  }
  await program.parseAsync();
}

/** Both the source and the built file lie two folders below the package's manifest. */
function version(): string {
  return (JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as { version: string })
    .version;
}
