import { existsSync, readdirSync, readFileSync, statSync, watch } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { families } from '../../bench/families.js';
import { count, LimitError, Rational } from '../../src/index.js';
import { solveAsync } from '../../src/node/index.js';
import { dimacs, HARD, ROOT, scratch, valueIn } from '../support/command.js';

const { run, start, write, path, folder } = scratch();
const hard = write('hard.cnf', dimacs(HARD));
const MEDIUM = families.random3Sat(75, 2.6, 1);
const [medium, expected] = [write('medium.cnf', dimacs(MEDIUM)), count(MEDIUM)];
/** So that the count lasts through several saves on any machine. */
const SLOWLY = ['--no-kernel', '--no-diagrams'];
const until = (check: () => void) => vi.waitFor(check, { timeout: 60_000, interval: 10 });
const restoredIn = (stdout: string) => JSON.parse(stdout).statistics.restoredRuns;

test.each(['SIGINT', 'SIGTERM'] as const)('%s saves the count', async (signal) => {
  const flags = [hard, '--checkpoint', signal, '--json'];
  expect(run([...flags, '--timeout', '1']).status).toBe(3);
  const { child, ended } = start([...flags, '--checkpoint-every', '0.2']);
  const { ino, mtimeMs } = statSync(path(signal));
  await until(() => expect(statSync(path(signal))).not.toMatchObject({ ino, mtimeMs }));
  child.kill(signal);
  const { status, stdout, stderr } = await ended;
  expect([status, stderr]).toEqual([3, `chronocount: stopped by ${signal}\n`]);
  expect(JSON.parse(stdout)).toMatchObject({ status: 'UNKNOWN', limit: 'aborted' });
  expect(restoredIn(run([...flags, '--timeout', '2']).stdout)).toBeGreaterThan(0);
});

test('a process that is killed while it saves leaves a good checkpoint', async () => {
  const flags = [medium, ...SLOWLY, '--checkpoint', 'killed'];
  const remains = () => readdirSync(folder).filter((name) => /^killed\..*\.part$/.test(name));
  for (let threads = 1; remains().length === 0; threads = 3 - threads) {
    const { child, ended } = start([...flags, '--checkpoint-every', '0.02', '--threads', `${threads}`]);
    const watcher = watch(folder, () => existsSync(path('killed')) && remains().length > 0 && child.kill('SIGKILL'));
    expect((await ended.finally(() => watcher.close())).status).toBe(null);
  }
  expect(valueIn(run(flags).stdout)).toBe(`${expected}`);
  expect(remains()).toEqual([]);
});

test.each([['queens-8.cnf'], ['sprinkler.cnf'], ['sprinkler.cnf', '--float'], ['server.bif']])(
  'after the count of %s, the file gives the result with no work',
  (name, ...more) => {
    const flags = [`${ROOT}instances/${name}`, ...more];
    const kept = [...flags, '--checkpoint', `${name}${more}.checkpoint`];
    expect([run(kept), run(kept)]).toEqual([run(flags), run(flags)]);
    expect(JSON.parse(run([...kept, '--json']).stdout).statistics.work).toEqual({});
  },
);

test('a checkpoint that is damaged or of another count is refused, and stays as it is', () => {
  run([hard, '--checkpoint', 'good', '--timeout', '1']);
  const good = readFileSync(path('good'));
  const flipped = Buffer.from(good).fill(good[good.length >> 1] ^ 1, good.length >> 1, (good.length >> 1) + 1);
  const newer = Buffer.from(good.toString('latin1').replace('"version":1', '"version":9'), 'latin1');
  for (const [content, flags, reason] of [
    [good, [medium], 'it is of another formula'],
    [good, [hard, '--assume', '1'], 'it is of another formula'],
    [good, [hard, '--project', '1-9'], 'it is of another formula'],
    [good, [hard, '--no-cache'], 'it was written with other flags (none) than these (--no-cache)'],
    [flipped, [hard], 'it is damaged: its hash does not match'],
    [good.subarray(0, good.length >> 1), [hard], 'it is damaged: its hash does not match'],
    [newer, [hard], 'it has format version 9, which needs a newer chronocount'],
    [Buffer.from('my notes\n'), [hard], 'it is damaged, or is no checkpoint'],
  ] as const) {
    const { status, stdout, stderr } = run([...flags, '--checkpoint', write('other', content)]);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(`chronocount: other: ${reason}`)]);
    expect(readFileSync(path('other')).equals(content)).toBe(true);
  }
  expect(run([hard, '--checkpoint', 'nowhere/file']).stderr).toContain('nowhere/file: cannot write it');
  expect(run([hard, '--checkpoint', '.']).stderr).toContain('a checkpoint must be a regular file');
});

test('work keeps a checkpoint for the job in hand, under any switches, until it has its result', async () => {
  run(['split', medium, '--jobs', '2', '-o', 'jobs']);
  const kept = () =>
    readdirSync(path('jobs/checkpoints'), { recursive: true, withFileTypes: true }).filter((own) => own.isFile());
  const { child, ended } = start(['work', 'jobs', ...SLOWLY, '--checkpoint-every', '0.02']);
  await until(() => expect(kept()).not.toEqual([]));
  child.kill('SIGTERM');
  expect([(await ended).status, kept().length]).toEqual([3, 1]);
  expect(run(['work', 'jobs']).status).toBe(0);
  expect([valueIn(run(['merge', 'jobs']).stdout), kept()]).toEqual([`${expected}`, []]);
});

test('the library saves on an abort, and goes on', async () => {
  const options = { checkpoint: path('library'), kernel: false, diagrams: false, threads: 1 };
  const controller = new AbortController();
  const onProgress = ({ decisions }: { decisions: number }) => decisions > 5000 && controller.abort();
  await expect(solveAsync(MEDIUM, { ...options, signal: controller.signal, onProgress })).rejects.toThrow(LimitError);
  const { value, statistics } = await solveAsync(MEDIUM, options);
  expect([value, statistics.restoredRuns > 0]).toEqual([new Rational(expected), true]);
  expect((await solveAsync(MEDIUM, options)).value).toEqual(value);
});
