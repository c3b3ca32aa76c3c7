import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import yargs from 'yargs';
import { atOnce, Budget } from '../src/base/budget.js';
import { InputError } from '../src/base/errors.js';
import { cnfLines } from '../src/formats/cnf/write-cnf.js';
import { checkFormula, shownVariables, taskOf, type Formula } from '../src/formula/formula.js';
import { readCnf } from '../src/node/index.js';
import { withScratch, writeFiles } from '../src/node/output.js';
import { ONE } from '../src/numbers/rational.js';
import { families } from './families.js';
import { fromTsv, toSvg, toTable, toTsv, type Times } from './report.js';
import { agree, runCounter } from './run.js';

const OURS = [process.execPath, fileURLToPath(new URL('../dist/cli/main.js', import.meta.url))];

const { chain, pairs, queens, grid, random3Sat, projected, weighted } = families;
const GENERATED: Record<string, () => Formula> = {
  'chain-30000': () => chain(30_001),
  'chain-300000': () => chain(300_001),
  'pairs-100000': () => pairs(100_000),
  'pairs-1000000': () => pairs(1_000_000),
  'queens-10': () => queens(10),
  'grid-14': () => grid(14),
  'grid-12-weighted': () => weighted(grid(12)),
  'random-70': () => random3Sat(70, 2.4, 1),
  'random-70-projected': () => projected(random3Sat(70, 2.4, 1)),
  'random-70-projected-weighted': () => weighted(projected(random3Sat(70, 2.4, 1))),
};

const flags = await yargs(process.argv.slice(2))
  .usage('npm run bench -- [FOLDER]\n\nRuns counters side by side on the CNFs in a folder, or on generated families.')
  .options({
    peer: {
      type: 'string',
      array: true,
      nargs: 1,
      default: [],
      describe: 'NAME=COMMAND. {task} is the task, and {w:WORD} is WORD only where it is weighted',
    },
    variant: {
      type: 'string',
      array: true,
      nargs: 1,
      default: [],
      describe: 'NAME=FLAGS: chronocount with other flags',
    },
    timeout: { type: 'number', default: 10, describe: 'Seconds for each run' },
    cores: { type: 'number', default: 1, describe: 'Cores for each run' },
    out: { type: 'string', describe: 'A folder for times.tsv, table.md and cactus.svg' },
    from: { type: 'string', describe: 'Report on this times.tsv rather than run anything' },
  })
  .strictOptions()
  .parseAsync();

function named(text: string): [string, string[]] {
  const [, name, words] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  if (name === undefined) throw new InputError(`expected NAME=..., but found "${text}"`);
  return [name, words.split(' ').filter(Boolean)];
}

/** The strict competition format, with every shown literal weighted, which all peers read alike. */
function* canonical(formula: Formula): Generator<string> {
  const cnf = atOnce(checkFormula(formula, new Budget()));
  const literals = Array.from(shownVariables(cnf)).flatMap((variable) => [variable, -variable]);
  const weights = cnf.weights && new Map(literals.map((literal) => [literal, cnf.weights?.get(literal) ?? ONE]));
  yield [...cnfLines({ ...cnf, weights, names: new Map(), aliases: [] }, new Budget())]
    .filter((line) => line !== 'c MUST MULTIPLY BY 1 0\n')
    .join('');
}

async function measure(scratch: string): Promise<Times> {
  // Any flag costs the time of loading yargs, so beside variants the plain run is made to pay that too.
  const own = [`chronocount=${flags.variant.length > 0 ? 'count' : ''}`, ...flags.variant].map(named);
  const counters = [
    ...own.map(([name, words]): [string, string[]] => [name, [...OURS, ...words]]),
    ...flags.peer.map(named),
  ];
  const [folder] = flags._.map(String);
  const files =
    folder === undefined
      ? []
      : readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
          /\.[wp]?cnf(\.gz|\.xz)?$/.test(name),
        );
  const queue =
    folder === undefined
      ? Object.entries(GENERATED)
      : files.sort().map((name) => [name, () => readCnf(join(folder, name))] as const);
  if (queue.length === 0) throw new InputError('there are no CNF files in it', { file: folder });
  const canPin = spawnSync('taskset', ['-c', '0', 'true']).status === 0;
  const rows: Times['rows'][number][] = [];

  async function lane(index: number): Promise<void> {
    const cores = canPin ? Array.from({ length: flags.cores }, (_, core) => index * flags.cores + core) : undefined;
    const path = join(scratch, `${index}.cnf`);
    for (let next = queue.shift(); next !== undefined; next = queue.shift()) {
      const [instance, load] = next;
      const formula = await load();
      const task = taskOf(formula);
      await writeFiles([path, canonical(formula)]);
      const answers = [];
      for (const [, words] of counters) {
        const command = words
          .map((word) => word.replace('{task}', task).replace(/\{w:(.*)\}/, task.includes('w') ? '$1' : ''))
          .filter(Boolean);
        answers.push(await runCounter([...command, path], flags.timeout, cores));
      }
      const values = answers.flatMap((answer) => (typeof answer === 'string' ? [] : [answer.value]));
      const agreed = values.every((value) => agree(value, values[0]));
      if (!agreed || answers[0] === 'failed') process.exitCode = 1;
      console.error(
        instance,
        ...answers.map((answer) => (typeof answer === 'string' ? answer : answer.seconds.toFixed(2))),
        agreed ? '' : 'THE COUNTS DIFFER',
      );
      rows.push({
        instance,
        task,
        seconds: answers.map((answer) => (typeof answer === 'string' ? Infinity : answer.seconds)),
      });
    }
  }
  // Making the generated formulas takes seconds, which would disturb another lane.
  const lanes = folder === undefined ? 1 : Math.max(1, Math.floor(availableParallelism() / flags.cores));
  await Promise.all(Array.from({ length: lanes }, (_, index) => lane(index)));
  return { counters: counters.map(([name]) => name), rows: rows.sort((a, b) => a.instance.localeCompare(b.instance)) };
}

try {
  const scratch = mkdtempSync(join(tmpdir(), 'chronocount-bench-'));
  const times = await withScratch([scratch], async () =>
    flags.from === undefined ? measure(scratch) : fromTsv(readFileSync(flags.from, 'utf8')),
  );
  const table = toTable(times, flags.timeout);
  console.log(table);
  if (flags.out !== undefined) {
    const out = flags.out;
    const reports = { 'times.tsv': toTsv(times), 'table.md': table, 'cactus.svg': toSvg(times, flags.timeout) };
    mkdirSync(out, { recursive: true });
    await writeFiles(...Object.entries(reports).map(([name, text]) => [join(out, name), [text]] as const));
  }
} catch (error) {
  if (!(error instanceof InputError) && !(error instanceof Error && 'code' in error)) throw error;
  console.error(error.message);
  process.exit(2);
}
