import { TECHNIQUE_FLAGS, type Command, type Flag } from './flags.js';
import { nameOfCommand } from './words.js';

const FLAG_COLUMN = 26;
const COMMON = ['assume', 'project', 'weights', 'float', 'json', 'timeout', 'memory'];

/** One screen, for `chronocount --help`. The first command is the default. */
export function overview(groups: Readonly<Record<string, readonly Command[]>>): string {
  const [[first]] = Object.values(groups);
  return lines([
    ...exampleLines(first),
    `Commands, of which ${nameOfCommand(first)} is the default:`,
    ...Object.entries(groups).map(([question, own]) => row(question, own.map(nameOfCommand).join(', '))),
    'Common flags:',
    ...flagLines(COMMON.map((name) => [name, first.flags[name]])),
    '"chronocount COMMAND --help" has all its flags, and --help-switches the rest.',
    'Exit codes: 0 done, 2 bad input or usage, 3 a limit was hit, 1 our fault.',
  ]);
}

export function commandHelp(command: Command): string {
  const { usage, summary, flags } = command;
  return lines([...exampleLines(command), `chronocount ${usage}: ${summary}`, ...flagLines(Object.entries(flags))]);
}

export function switchHelp(): string {
  const rows = Object.entries(TECHNIQUE_FLAGS).map(([name, { value = '', describe }]) =>
    row(`--${name} ${value}`, describe),
  );
  return lines(['Techniques. --no-NAME turns one off, and none changes a count.', ...rows]);
}

function exampleLines({ examples }: Command): string[] {
  const width = Math.max(...examples.map(([line]) => line.length));
  return [
    'Examples:',
    ...examples.map(([line, meaning]) => `  ${line.padEnd(width).replace('$0', 'chronocount')}  ${meaning}`),
  ];
}

function flagLines(flags: readonly [string, Flag][]): string[] {
  return flags
    .filter(([name]) => !(name in TECHNIQUE_FLAGS))
    .map(([name, { alias, value, describe }]) =>
      row(`${alias === undefined ? '' : `-${String(alias)}, `}--${name} ${value ?? ''}`, describe),
    );
}

function row(flag: string, meaning = ''): string {
  return `  ${flag.padEnd(FLAG_COLUMN - 1)} ${meaning}`;
}

function lines(rows: readonly string[]): string {
  return `${rows.join('\n')}\n`;
}
