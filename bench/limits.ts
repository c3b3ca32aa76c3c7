// Shows how well the limits hold on awkward inputs: the longest stretch between two looks at them, and the peak memory.
import { spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import yargs from 'yargs';
import { Budget } from '../src/base/budget.js';
import { inBatches, withScratch, writeFiles } from '../src/node/output.js';
import { AWKWARD } from './awkward.js';

const LONGEST_STRETCH = 1;
const MOST_OF_LIMIT = 1.15;
const OUTCOMES = ['done', 'fault', 'refused', 'limit'];
const [BIN, PROBE] = [
  fileURLToPath(new URL('../dist/cli/main.js', import.meta.url)),
  new URL('probe.js', import.meta.url).href,
];

const { match, timeout, memory } = await yargs(process.argv.slice(2))
  .usage('npm run bench:limits')
  .options({
    match: { type: 'string', default: '', describe: 'Only the inputs whose name has this pattern' },
    timeout: { type: 'number', default: 8, describe: 'Seconds for each run' },
    memory: { type: 'number', default: 800, describe: 'MB for each run that does not name its own' },
  })
  .strict()
  .parseAsync();

function measure(command: string, folder: string) {
  const limit = Number(/--memory (\d+)/.exec(command)?.[1] ?? memory);
  const words = ['--import', PROBE, BIN, ...command.split(' '), `--timeout=${timeout}`, `--memory=${limit}`];
  const { status, output } = spawnSync(process.execPath, words, {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  const {
    stretch = Infinity,
    endedAt = 0,
    megabytes = Infinity,
  } = JSON.parse(`${output[3]}` || '{}') as Record<string, number>;
  const outcome = /(time|memory) limit/.exec(`${output[2]}`)?.[0] ?? OUTCOMES[status ?? 1] ?? 'fault';
  return { outcome, stretch, endedAt, share: megabytes / limit };
}

const worst = { stretch: 0, share: 0, runs: 0 };
console.log('| Input | Command | Outcome | Longest stretch | Peak of --memory |\n| --- | --- | --- | --- | --- |');
for (const [name, { files, commands }] of Object.entries(AWKWARD).filter(([name]) => new RegExp(match).test(name))) {
  const folder = mkdtempSync(join(tmpdir(), 'chronocount-bench-'));
  await withScratch([folder], async () => {
    for (const [file, text] of Object.entries(files))
      await writeFiles([join(folder, file), inBatches(text(), new Budget(), {})]);
    for (const command of commands) {
      const { outcome, stretch, endedAt, share } = measure(command, folder);
      const holds = !/fault|refused/.test(outcome) && stretch < LONGEST_STRETCH && share <= MOST_OF_LIMIT;
      if (!holds) process.exitCode = 1;
      const figures = `${stretch.toFixed(2)} s, at ${endedAt.toFixed(1)} s | ${Math.round(100 * share)}%`;
      console.log(`| ${name} | ${command} | ${outcome}${holds ? '' : ', BROKEN'} | ${figures} |`);
      Object.assign(worst, {
        stretch: Math.max(worst.stretch, stretch),
        share: Math.max(worst.share, share),
        runs: worst.runs + 1,
      });
    }
  });
}
console.log(`\n${worst.runs} runs: at worst ${worst.stretch.toFixed(2)} s and ${Math.round(100 * worst.share)}%`);
