import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { arrayIndexes } from '../../src/formats/slurm/slurm-script.js';
import { solve } from '../../src/index.js';
import { jobsAgreeWithOneCount } from '../properties/sharing.js';
import { BIN, dimacs, findTool, ROOT, scratch, valueIn } from '../support/command.js';
import { check, unreached } from '../support/property.js';

const { run, start, write, path, folder } = scratch();
const formula = families.weighted(families.projected(families.random3Sat(60, 3, 2)));
const expected = solve(formula).value.toString();
const file = write('formula.cnf', dimacs(formula));
const split = (name: string, jobs = 6) =>
  expect(run(['split', file, '--jobs', `${jobs}`, '-o', name]).stdout).toBe(`c o jobs ${jobs}\n`);

test('any number of jobs gives the answer of one count', async () => {
  expect(
    unreached(await check(jobsAgreeWithOneCount, 700), ['mc', 'wmc', 'pmc', 'pwmc', 'multiplied', 'witnessed']),
  ).toEqual([]);
});

test('work may run twice at once and again, and merge prints the usual lines', async () => {
  split('twice');
  const both = await Promise.all([1, 2].map(() => start(['work', 'twice']).ended));
  expect(both.map(({ status }) => status)).toEqual([0, 0]);
  expect(run(['work', 'twice'])).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(run(['merge', 'twice'])).toEqual(run([file]));
  expect(readdirSync(path('twice/results'))).toHaveLength(6);
});

test('merge names the jobs whose results are missing, damaged or foreign, and work mends them', () => {
  split('mend');
  split('other', 5);
  for (const name of ['mend', 'other']) run(['work', name]);
  for (const index of [0, 1, 2]) rmSync(path(`mend/results/${index}.json`));
  writeFileSync(
    path('mend/results/3.json'),
    readFileSync(path('mend/results/3.json'), 'utf8').replace('"value":"', '"value":"1'),
  );
  copyFileSync(path('other/results/4.json'), path('mend/results/4.json'));
  expect(run(['merge', 'mend'])).toEqual({
    status: 2,
    stdout: expect.stringMatching(/^c o a model is known\nc o log10-lower-bound \S+\nc o log10-upper-bound \S+\n$/),
    stderr: expect.stringContaining('0-2 (missing); 3 (damaged); 4 (from another problem)'),
  });
  run(['work', 'mend']);
  expect(valueIn(run(['merge', 'mend']).stdout)).toBe(expected);
});

test('damage to a job or to the manifest is refused, and no folder is overwritten', () => {
  split('harm');
  const refusal = (args: string[], message: string) =>
    expect(run(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  refusal(['split', file, '--jobs', '2', '-o', 'harm'], 'not empty');
  refusal(['work', 'harm', '6'], 'there is no job "6"');
  write('harm/jobs/0.cnf', 'p cnf 0 0\n');
  refusal(['work', 'harm', '0'], '0.cnf: it is damaged');
  const manifest = readFileSync(path('harm/manifest.json'), 'utf8');
  write('harm/manifest.json', manifest.replace('"factor":"', '"factor":"2'));
  refusal(['merge', 'harm'], 'manifest.json: it is damaged');
  write('harm/manifest.json', manifest.replace('"version":1', '"version":99'));
  refusal(['merge', 'harm'], 'newer chronocount');
});

test('beyond 1,000 jobs, merge names tasks of the array', () => {
  expect([arrayIndexes([3, 999, 1000, 1001, 1003, 2002], 2500), arrayIndexes([3, 998, 999], 1000)]).toEqual([
    '0-3,999',
    '3,998-999',
  ]);
  run(['split', write('hard.cnf', dimacs(families.random3Sat(90, 2, 1))), '--jobs', '1100', '-o', 'many']);
  expect(run(['merge', 'many']).stderr).toMatch(/--array=0-999 slurm.sh.*tasks.*: 0-999 \(missing\)\n$/);
});

const bash = findTool('bash');
test.skipIf(!bash)("the Slurm script takes any folder's name as text", () => {
  const name = `it's "$(touch made)" \`touch made\` %a\\ é\r\n#SBATCH --x`;
  split(name, 2);
  for (const SLURM_ARRAY_TASK_ID of ['0', '1']) {
    expect(
      spawnSync(bash!, [path(name, 'slurm.sh')], { cwd: folder, env: { ...process.env, SLURM_ARRAY_TASK_ID } }).status,
    ).toBe(0);
  }
  expect(valueIn(run(['merge', name]).stdout)).toBe(expected);
  expect(existsSync(path('made'))).toBe(false);
});

test.skipIf(!findTool('parallel'))('the GNU parallel line in the manual', () => {
  const [line] = /^seq .*\| parallel chronocount .*$/m.exec(readFileSync(`${ROOT}docs/parallel.md`, 'utf8'))!;
  split('run');
  writeFileSync(path('chronocount'), '#!/bin/sh\nexec "$NODE" "$BIN" "$@"\n', { mode: 0o755 });
  const env = { ...process.env, PATH: `${folder}:${process.env.PATH}`, HOME: folder, NODE: process.execPath, BIN };
  expect(spawnSync('sh', ['-c', line.replace('255', '5')], { cwd: folder, env }).status).toBe(0);
  expect(valueIn(run(['merge', 'run']).stdout)).toBe(expected);
});
