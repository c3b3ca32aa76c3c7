// yargs guesses where a word is doubtful: it reads `--strict=1` as false, drops the words after `--`, and negates a flag
// that takes a value. So the words are sorted here first, and it gets each flag in the one spelling that leaves no doubt.
import { InputError, quote } from '../base/errors.js';
import { fs, isFile } from '../node/files.js';
import { toggle, type Command, type Flag, type FlagTable } from './flags.js';
import { nearest } from './nearest.js';

/** What a user can ask of the program itself, with any command or none. */
const QUESTIONS = {
  help: toggle('', { alias: 'h' }),
  'help-switches': toggle(''),
  version: toggle(''),
};

export interface Words {
  /** Absent where the user named none. */
  readonly command: Command | undefined;
  readonly question: keyof typeof QUESTIONS | undefined;
  readonly operands: readonly string[];
  /** In the order given, each by its full name. */
  readonly flags: readonly (readonly [name: string, value: string | boolean])[];
}

const TRUTH = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

export function operandsOf({ usage }: Command): { name: string; needed: boolean; repeats: boolean }[] {
  return Array.from(usage.matchAll(/([[<])(\w+)(\.\.)?/g), ([, bracket, name, dots]) => ({
    name,
    needed: bracket === '<',
    repeats: dots !== undefined,
  }));
}

export function nameOfCommand({ usage }: Command): string {
  return usage.split(' ')[0];
}

export function sortWords(words: readonly string[], commands: readonly Command[]): Words {
  const known = spellingsOf(commands);
  const operands: string[] = [];
  const flags: [string, string | boolean][] = [];
  let at = 0;
  for (; at < words.length && words[at] !== '--'; at++) {
    const [, dashes, spelled, attached] =
      /^(--)([^=]+)(?:=(.*))?$/s.exec(words[at]) ?? /^(-)([^\d.])(?:=?(.+))?$/s.exec(words[at]) ?? [];
    if (spelled === undefined) {
      operands.push(words[at]);
      continue;
    }
    const negated = !known.has(spelled) && spelled.startsWith('no-');
    const [name, flag] = known.get(negated ? spelled.slice(3) : spelled) ?? [];
    if (name === undefined) {
      const meant = dashes === '--' && nearest(negated ? spelled.slice(3) : spelled, known.keys());
      const hint = meant && meant.length > 1 ? `; did you mean --${negated ? 'no-' : ''}${meant}?` : '';
      throw new InputError(`there is no flag ${quote(dashes + spelled)}${hint}`);
    }
    if (negated && flag?.value !== undefined) throw new InputError(`--${name} cannot be turned off; leave it out`);
    if (negated && attached !== undefined) throw new InputError(`--no-${name} takes no value`);
    const next = words[at + 1] ?? '--';
    if (flag?.value !== undefined) {
      if (attached === undefined && (next === '--' || known.has(/^--(?:no-)?([^=]+)/.exec(next)?.[1] ?? ''))) {
        throw new InputError(`--${name} needs a value`);
      }
      flags.push([name, attached ?? words[++at]]);
    } else if (attached !== undefined) flags.push([name, truthOf(attached, name)]);
    else flags.push([name, !negated && (/^(true|false)$/.test(next) ? words[++at] === 'true' : true)]);
  }
  if (operands[0] === 'help' || operands.at(-1) === 'help')
    flags.push(['help', operands.splice(operands.indexOf('help'), 1).length > 0]);
  const named = commands.find((own) => nameOfCommand(own) === operands[0]);
  if (named === undefined && operands.length > 0) checkFirstWord(operands, commands);
  const isLone =
    operands.length === 1 &&
    at + 1 >= words.length &&
    flags.every(([name]) => !(name in QUESTIONS) && name !== 'file' && name !== 'output');
  const command = named?.yieldsToFile && isLone && isFile(operands[0]) ? undefined : named;
  // A letter such as -n stands for another flag in each command.
  const ownName = (name: string): string => {
    const { alias } = known.get(name)?.[1] ?? {};
    return Object.entries(command?.flags ?? {}).find(([, flag]) => alias && flag.alias === alias)?.[0] ?? name;
  };
  const question = flags.find(([name, value]) => name in QUESTIONS && value)?.[0] as Words['question'];
  return {
    command,
    question,
    operands: [...operands.slice(command === undefined ? 0 : 1), ...words.slice(at + 1)],
    flags: flags.filter(([name]) => !(name in QUESTIONS)).map(([name, value]) => [ownName(name), value]),
  };
}

/** A plain word that names no file was meant as a command, if it is like one or a file follows. */
function checkFirstWord([word, ...rest]: readonly string[], commands: readonly Command[]): void {
  if (!/^[a-z][a-z-]*$/i.test(word) || fs.existsSync(word)) return;
  const names = commands.map(nameOfCommand);
  const meant = nearest(word, names);
  if (meant === undefined && rest.length === 0) return;
  const hint = meant === undefined ? `the commands are ${names.join(', ')}` : `did you mean "${meant}"?`;
  throw new InputError(`${quote(word)} is no command and no file; ${hint}`);
}

export function camelCase(name: string): string {
  return name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** A flag takes a value in all commands or in none, so it can be told apart before the command is known. */
function spellingsOf(commands: readonly Command[]): Map<string, [name: string, flag: Flag]> {
  const operands = commands.flatMap(operandsOf).map(({ name }): FlagTable => ({ [name]: { value: name } }));
  const known = new Map<string, [string, Flag]>();
  for (const table of [QUESTIONS, ...operands, ...commands.map(({ flags }) => flags)]) {
    for (const [name, flag] of Object.entries(table)) {
      for (const spelling of [name, camelCase(name), flag.alias ?? []].flat()) known.set(spelling, [name, flag]);
    }
  }
  return known;
}

function truthOf(word: string, name: string): boolean {
  const truth = TRUTH.get(word.toLowerCase());
  if (truth === undefined) throw new InputError(`--${name} is true or false, not ${quote(word)}`);
  return truth;
}
