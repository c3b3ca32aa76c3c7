import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { BIN, dimacs, findTool, HARD, ROOT, scratch, valueIn } from '../support/command.js';

const { run, start, write, path, folder } = scratch();
const TEXT = 'c 1 Radio\np cnf 3 2\n1 2 0\n-1 3 0\n';
const small = write('small.cnf', TEXT);
const hard = write('hard.cnf', dimacs(HARD));
const weights = write('weights.csv', 'literal;weight\n1;0,1\n-1;-2\n');

describe('results', () => {
  test("the competition's four lines, however the input comes", () => {
    const stdout = 's SATISFIABLE\nc s type mc\nc s log10-estimate 0.602059991327962\nc s exact arb int 4\n';
    for (const args of [[small], ['count', small], ['-'], [], ['count', '-', '--no-cache']]) {
      expect(run(args, TEXT)).toEqual({ status: 0, stdout, stderr: '' });
    }
  });

  test('a negative weighted count', () => {
    expect(run([small, '--weights', weights]).stdout.split('\n')).toEqual([
      's SATISFIABLE',
      'c s type wmc',
      'c s neglog10-estimate 0.57978359661681',
      'c o decimal -3.80000000000000e+0',
      'c s exact arb frac -19/5',
      '',
    ]);
    expect(run([small, '--weights', weights, '--float']).stdout).toMatch(/^c s exact double prec-sci -3\.80{6,}e\+0$/m);
  });

  test('no model', () => {
    expect(run([small, '--assume', 'Radio,-3']).stdout).toBe(
      's UNSATISFIABLE\nc s type mc\nc s log10-estimate -inf\nc s exact arb int 0\n',
    );
  });

  test('lists take names, ranges, a leading minus and repeats', () => {
    const quietly = (...args: string[]) => run([small, '--quiet', ...args]).stdout;
    expect(quietly('--assume', '-Radio', '--assume', '-3')).toBe('1\n');
    expect(quietly('--project', '1-2')).toBe('3\n');
    expect(quietly('--project-file', write('shown.txt', 'Radio\n'))).toBe('2\n');
  });

  test('--json and --verbose', () => {
    expect(JSON.parse(run([small, '--json']).stdout)).toMatchObject({
      status: 'SATISFIABLE',
      task: 'mc',
      value: '4',
      exact: true,
      statistics: { rounds: 1 },
    });
    expect(run([small, '--verbose']).stdout).toMatch(/^c o cache-hits \d+$/m);
  });

  test('a warning goes to standard error', () => {
    const { status, stdout, stderr } = run([], 'p cnf 1 2\n1 0\n');
    expect([status, valueIn(stdout)]).toEqual([0, '1']);
    expect(stderr).toMatch(/^chronocount: warning: standard input, line 1: .*\n$/);
  });

  test('simplify writes a file that counts the same', () => {
    expect(run(['simplify', small, '--weights', weights, '-o', 'simple.cnf']).status).toBe(0);
    expect(valueIn(run(['simple.cnf', '--strict']).stdout)).toBe('-19/5');
    expect(valueIn(run([], run(['simplify', small]).stdout).stdout)).toBe('4');
  });

  test('a plain count loads nothing but its own script', () => {
    write('alone.cjs', readFileSync(BIN));
    expect(valueIn(spawnSync(process.execPath, ['alone.cjs', small], { cwd: folder, encoding: 'utf8' }).stdout)).toBe(
      '4',
    );
  });

  test('the package holds no V8 bytecode, which another patch release would run and crash on', () => {
    const files = readdirSync(join(ROOT, 'dist'), { recursive: true, encoding: 'utf8' });
    const isText = (name: string) => /\.(m?js|json|d\.ts|html|css|svg)$|^playground.examples./.test(name);
    expect(files.filter((name) => name.includes('.') && !isText(name))).toEqual([]);
    expect(readFileSync(BIN, 'utf8')).not.toContain('cachedData');
  });

  test('--help and --version', () => {
    expect(run(['--help']).stdout).toMatch(/Examples:/);
    expect(run(['--version']).stdout.trim()).toBe(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version);
  });
});

test("each example in instances/ gives the answer that its folder's README states", () => {
  const rows = [
    ...readFileSync(join(ROOT, 'instances/README.md'), 'utf8').matchAll(/^\| `chronocount (.+?)` +\| (\S+)/gm),
  ];
  expect(rows.length).toBeGreaterThan(5);
  for (const [, line, answer] of rows) {
    const args = line.split(' ').map((word) => (word.startsWith('instances/') ? join(ROOT, word) : word));
    expect([line, run([...args, '--quiet', '--strict']).stdout]).toEqual([line, `${answer}\n`]);
  }
});

describe('archives', () => {
  const xz = findTool('xz');
  const halves = [TEXT.slice(0, 26), TEXT.slice(26)];
  const compressors = {
    gzip: (text: string) => gzipSync(text),
    ...(xz && { xz: (text: string) => spawnSync(xz, { input: text }).stdout }),
  };

  test.each(Object.entries(compressors))(
    '%s is known by its bytes, may have several parts, and must be whole',
    (kind, compress) => {
      const bytes = compress(TEXT);
      expect(valueIn(run([write('packed.cnf', bytes)]).stdout)).toBe('4');
      expect(valueIn(run([], Buffer.concat(halves.map(compress))).stdout)).toBe('4');
      for (const broken of [
        bytes.subarray(0, -4),
        bytes.subarray(0, 30),
        bytes.map((byte, i) => (i === 32 ? ~byte : byte)),
      ]) {
        expect(run([], broken)).toMatchObject({ status: 2, stdout: '' });
      }
      expect(run([], bytes.subarray(0, -4)).stderr).toContain(`${kind} archive is cut off`);
    },
  );

  test.skipIf(!xz)('an xz archive that is not supported is named so', () => {
    const { stderr } = run([], spawnSync(xz!, ['--check=sha256'], { input: TEXT }).stdout);
    expect(stderr).toMatch(/SHA-256.*not supported; use "xz -dc FILE \| chronocount"/);
  });
});

test.each([
  [['missing.cnf'], /missing.cnf: cannot read it: no such file/],
  [['./'], /it is a folder/],
  [[write('bad.cnf', 'p cnf 1 1\n2 0\n')], /bad.cnf, line 2: /],
  [[small, '--assume', '4'], /--assume: "4" is out of range/],
  [[small, '--project', 'Stereo'], /--project: no variable is named "Stereo"/],
  [[small, '--project', ''], /--project: the list is empty/],
  [[small, '--timeout', 'soon'], /--timeout takes a number/],
  [[small, '--weights'], /weights/],
  [[small, '--nonsense'], /nonsense/],
  [[small, small], /one too many/],
  [['simplify', small, '-o', 'no/such/folder.cnf'], /cannot write it/],
])('%j is refused in one line', (args, message) => {
  const { status, stdout, stderr } = run(args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^chronocount: [^\n]+\n$/);
  expect(stderr).toMatch(message);
});

describe('limits', () => {
  test('a time-out, also on several threads and while a pipe stalls', async () => {
    const ending = (known: string) => ({
      status: 3,
      stdout: expect.stringMatching(
        RegExp(`^c o the time limit .*\ns UNKNOWN\n${known}c o "chronocount estimate".*\n$`),
      ),
    });
    expect(run([hard, '--timeout', '3', '--threads', '2'])).toMatchObject(
      ending('c o a model is known\nc o log10-lower-bound [\\d.]+\nc o log10-upper-bound [\\d.]+\n'),
    );
    expect(await start(['--timeout', '0.5']).ended).toMatchObject(ending('c o no model is known\n'));
    expect(JSON.parse(run([hard, '--timeout', '0.3', '--json']).stdout)).toMatchObject({
      status: 'UNKNOWN',
      limit: 'time',
      hasModel: expect.any(Boolean),
    });
  });

  test('too little memory', () => {
    expect(run([hard, '--memory', '10'])).toMatchObject({
      status: 3,
      stderr: expect.stringContaining('memory limit of 10 MB'),
    });
  });

  test.each(['SIGINT', 'SIGTERM'] as const)('%s', async (signal) => {
    // The warning about the clause count shows that the command is under way.
    const { child, ended } = start([write('warns.cnf', `${dimacs(HARD)}1 2 3 0\n`)]);
    await once(child.stderr, 'data');
    child.kill(signal);
    expect(await ended).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(`^c o stopped by ${signal}\ns UNKNOWN\n(c o .*\n)+$`),
    });
  });

  test('an output file is written whole or not at all', () => {
    write('kept.nnf', 'old');
    expect(run(['compile', hard, '-o', 'kept.nnf', '--timeout', '0.5']).status).toBe(3);
    expect(readFileSync(path('kept.nnf'), 'utf8')).toBe('old');
    expect(readdirSync(folder).filter((name) => name.startsWith('kept'))).toEqual(['kept.nnf']);
  });

  test('a closed pipe is quiet', async () => {
    const { child, ended } = start(['enumerate', hard]);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
  });

  const script = process.platform === 'linux' ? findTool('script') : undefined;
  test.skipIf(!script)('a terminal shows a live line, which is erased at the end', () => {
    const env = { ...process.env, NODE: process.execPath, BIN };
    const { stdout } = spawnSync(script!, ['-qec', '"$NODE" "$BIN" hard.cnf --timeout 2.5', '/dev/null'], {
      cwd: folder,
      env,
      encoding: 'utf8',
    });
    expect(stdout).toMatch(/\w+ing, \d s, [\d,]+ decisions, cache \d+ MB, about [\d.]+% done/);
    expect(stdout).toContain('\r\x1b[Kchronocount: the time limit');
  });
});

test('--verbose names the engine that answered, and the work of each', () => {
  const { stdout } = run(['--verbose'], dimacs(families.queens(10)));
  expect(stdout.match(/^c o (engine \S+|work-\S+(?= \d+$))/gm)).toEqual(
    ['engine domains', 'work-preprocessing', 'work-search', 'work-bounds', 'work-layers', 'work-domains'].map(
      (line) => `c o ${line}`,
    ),
  );
});
