import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { compile, formatCircuit, parseCircuit, solve } from '../../src/index.js';
import { ownFilesReadBack } from '../properties/writing.js';
import { range } from '../support/brute-force.js';
import { BIN, dimacs, findTool, HARD, scratch, valueIn } from '../support/command.js';
import { check, unreached } from '../support/property.js';

const { run, start, write, path, folder } = scratch();
const small = write('small.cnf', 'p cnf 3 2\n1 2 0\n-1 3 0\n');
const sh = findTool('sh');
const shell = (script: string) =>
  spawnSync(sh!, ['-c', `chronocount() { "$NODE" "$BIN" "$@"; }; ${script}`], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, NODE: process.execPath, BIN },
  });

test('every file that is written reads back, whatever its weights, multiplier and names', async () => {
  expect(unreached(await check(ownFilesReadBack, 80), ['jobs', 'longFraction'])).toEqual([]);
});

test('a circuit with a fractional multiplier and no weights reads back', () => {
  const { text, sidecar } = formatCircuit(compile({ variables: 1, clauses: [], multiplier: '-1/3' }));
  expect(`${solve(parseCircuit(text, { sidecar })).value}`).toBe('-2/3');
});

describe('into a pipe whose reader sleeps', () => {
  const SECONDS = 4;

  /** Reads nothing more, once the first bytes have come, until the time limit has passed. */
  async function readLate(words: string[], signal?: NodeJS.Signals) {
    const { child, ended } = start([...words, '--timeout', `${SECONDS}`]);
    await once(child.stdout, 'data');
    child.stdout.pause();
    if (signal !== undefined) child.kill(signal);
    await setTimeout(1000 * SECONDS + 200);
    child.stdout.resume();
    return await ended;
  }

  const wide = write('wide.cnf', 'p cnf 2000000 0\n');

  // These run one at a time, since each must have its count before the limit.
  test.each([undefined, 'SIGTERM'] as const)('a count is finished past the time limit (signal: %s)', async (signal) => {
    const { status, stdout } = await readLate([wide], signal);
    expect([status, valueIn(stdout) === `${2n ** 2_000_000n}`, stdout.includes('UNKNOWN')]).toEqual([0, true, false]);
  });

  test.concurrent('so are marginals in JSON', async () => {
    const { status, stdout } = await readLate(['marginals', write('free.cnf', 'p cnf 2000 0\n'), '--json']);
    expect([status, JSON.parse(stdout).variables.length]).toEqual([0, 2000]);
  });

  test.concurrent.each([60, 200_000])('models of %i variables stop between two lines', async (variables) => {
    const { status, stdout } = await readLate([
      'enumerate',
      write(`${variables}.cnf`, `p cnf ${variables} 0\n`),
      '--total',
    ]);
    const lines = stdout.split('\n').filter((line) => !/^(c o the time limit.*reached|s UNKNOWN)$/.test(line));
    expect([status, lines.pop()]).toEqual([3, '']);
    expect(new Set(lines.map((line) => line.split(' ').length))).toEqual(new Set([variables + 2]));
  });
});

describe.skipIf(!sh)('an inherited descriptor is written to where it stands', () => {
  test.each([
    ['simplify small.cnf -o -', 1],
    ['simplify small.cnf --output=-', 1],
    ['compile small.cnf -o /dev/stdout', 1],
    ['compile small.cnf -o /dev/stderr', 2],
    ['simplify small.cnf -o /dev/fd/3', 3],
  ])('%s', (line, descriptor) => {
    shell(`(echo c start >&${descriptor}; chronocount ${line}; echo c end >&${descriptor}) ${descriptor}> out`);
    expect(readFileSync(path('out'), 'utf8')).toMatch(/^c start\n.*\nc end\n$/s);
    expect([valueIn(run(['out']).stdout), existsSync(path('-'))]).toEqual(['4', false]);
  });

  test('a named pipe is written to, and one that nobody reads does not outlast the time limit', () => {
    expect(shell('mkfifo pipe; chronocount simplify small.cnf -o pipe --timeout 1').status).toBe(3);
    expect(valueIn(shell('chronocount simplify small.cnf -o pipe & cat pipe | chronocount').stdout)).toBe('4');
  });
});

describe.skipIf(!sh)('a write that the system cuts short fails the run', () => {
  const unused = write('unused.cnf', `p cnf 20000 0\nc p show ${range(20_000).join(' ')} 0\n`);
  write('one.txt', '1\n');

  test.each([
    `${unused} --quiet`,
    `${unused} --json`,
    `${unused} --queries one.txt`,
    `convert ${unused} -o -`,
    `simplify ${unused}`,
    `sample ${unused}`,
    `best ${unused}`,
    `convert ${unused} -o whole.cnf`,
    '--help-switches',
  ])('%s', (line) => {
    const { status, stderr } = shell(`ulimit -f 2; chronocount ${line} > cut`);
    expect([status, stderr]).toEqual([2, expect.stringContaining('limit on the size of a file')]);
    expect(existsSync(path('whole.cnf'))).toBe(false);
  });
});

describe.skipIf(!sh || process.platform !== 'linux')('under a limit on the address space', () => {
  const limited = (line: string) => shell(`ulimit -v 1600000; ${line}`);

  test('a long count ends at its time limit, however many threads it may have', () => {
    const file = write('hard.cnf', dimacs(HARD));
    expect(limited(`chronocount ${file} --threads 8 --timeout 2`).stderr).toContain('time limit');
  });

  test('the default memory limit is below it', () => {
    const { status, stderr } = limited(`chronocount ${write('states.uai', 'MARKOV 1 7000000 0')}`);
    expect([status, stderr]).toEqual([3, expect.stringMatching(/the memory limit of \d{3} MB/)]);
  });

  test('WebAssembly takes none of it that the memory limit may need', () => {
    const line = `ulimit -v ${13 * 2 ** 20}; chronocount ${write('queens.cnf', dimacs(families.queens(6)))} --engine domains --quiet`;
    expect(shell(`${line} --memory 500`).stdout).toBe('4\n');
    expect(shell(`${line} --memory 5000`).stderr).toContain('needs WebAssembly');
  });

  test.skipIf(!findTool('xz'))('an xz file is read', () => {
    const { stdout, stderr } = limited(`xz -0kf ${small}; chronocount ${small}.xz --quiet`);
    expect(stdout + stderr).toBe('4\n');
  });
});

test.each([
  ['while it wrote', ['split.4999999-abc.part/jobs']],
  ['while it moved', ['split.4999999-abc.part/manifest.json', 'split.4999999-abc.part/logs', 'jobs', 'results']],
])('split clears what one has left that was killed %s', (name, remains) => {
  for (const own of remains) mkdirSync(path(name, own), { recursive: true });
  expect(run(['split', small, '--jobs', '2', '-o', name])).toMatchObject({ status: 0, stderr: '' });
  expect(readdirSync(path(name)).sort()).toEqual(['jobs', 'logs', 'manifest.json', 'results', 'slurm.sh']);
  mkdirSync(path(name, 'split.4999999-abc.part'));
  expect(run(['split', small, '--jobs', '2', '-o', name]).stderr).toContain('not empty');
  expect(existsSync(path(name, 'jobs'))).toBe(true);
});

test('split fills an empty folder, and does not replace it', () => {
  mkdirSync(path('here'));
  const { ino } = statSync(path('here'));
  const words = [BIN, 'split', path(small), '--jobs', '2', '-o', '.'];
  expect(spawnSync(process.execPath, words, { cwd: path('here') }).status).toBe(0);
  expect(statSync(path('here')).ino).toBe(ino);
  expect(readdirSync(path('here')).sort()).toEqual(['jobs', 'logs', 'manifest.json', 'results', 'slurm.sh']);
});

test('a file that is replaced keeps its permissions', () => {
  chmodSync(path(write('private.cnf', '')), 0o600);
  run(['simplify', small, '-o', 'private.cnf']);
  expect(statSync(path('private.cnf')).mode & 0o777).toBe(0o600);
});

test('with --float the estimate has no more digits than are certain', () => {
  const weights = 'c p weight 1 1.0000001234567 0\nc p weight -1 -2 0\n';
  const { stdout } = run(['--float', '--no-simplify'], `p cnf 2 1\n1 2 0\n${weights}`);
  const [, estimate, value] = /estimate (\S+)\n.* (\S+)\n$/.exec(stdout)!;
  expect([estimate, value]).toEqual(['-6.6074553', '2.4691340e-7']);
});

test('with --float, thousands of tiny weights need no long number', () => {
  const weights = range(20_000).map((v) => `c p weight ${v} 1e-9000 0\nc p weight -${v} 2e-9000 0\n`);
  expect(run(['--float', '--quiet'], `p cnf 20000 0\n${weights.join('')}`).stdout).toMatch(
    /^2\.66130342\d*e-179990458\n$/,
  );
});
