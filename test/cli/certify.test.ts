import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { Complex, count, InputError, Rational } from '../../src/index.js';
import { certify, verify } from '../../src/node/index.js';
import { dimacs, HARD, ROOT, scratch, valueIn } from '../support/command.js';

const { run, write, path, folder } = scratch();
const small = write('small.cnf', 'p cnf 3 2\n1 2 0\n-1 3 0\n');

test.each(readdirSync(`${ROOT}instances`).filter((name) => /\.(cnf|uvl|xml|bif|opb)$/.test(name)))(
  'certify and verify print what count does for %s',
  (name) => {
    const file = `${ROOT}instances/${name}`;
    const flags = name === 'flood.xml' ? ['--top', 'Flooded'] : [];
    const expected = run([file, ...flags]);
    expect(expected.status).toBe(0);
    expect(run(['certify', file, '-o', 'proof', ...flags])).toEqual(expected);
    expect(run(['verify', file, 'proof', ...flags])).toEqual(expected);
    if (name.endsWith('.cnf')) return;
    run(['convert', file, '-o', 'converted.cnf', ...flags]);
    expect(valueIn(run(['verify', 'converted.cnf', 'proof']).stdout)).toBe(valueIn(expected.stdout));
  },
);

test('a proof goes through a pipe, may be compressed, and serves any weights', () => {
  const { stdout: proof } = run(['certify', small, '-o', '-']);
  expect(run(['verify', small, '-', '--quiet'], proof).stdout).toBe('4\n');
  const weights = write('weights.txt', '1 0.25\n-1 0.5\n');
  const { stdout } = run(['verify', small, write('proof.gz', gzipSync(proof)), '--weights', weights, '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ task: 'wmc', value: '3/2' });
});

test('a proof of another formula gets its first bad line, and no count', () => {
  run(['certify', small, '-o', 'small.scpog']);
  expect(run(['verify', small, 'small.scpog', '--assume', '2'])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^chronocount: small.scpog, line \d+: [^\n]+\n$/),
  });
  expect(run(['verify', small]).stderr).toContain('"verify" needs a proof');
});

test('a limit leaves no part of a proof', () => {
  const before = readdirSync(folder).length;
  expect(run(['certify', '-o', 'hard.scpog', '--timeout', '1'], dimacs(HARD)).status).toBe(3);
  expect([existsSync(path('hard.scpog')), readdirSync(folder).length]).toEqual([false, before]);
});

test('a switch without a proof step gets a warning', () => {
  expect(run(['certify', small, '-o', 'proof', '--kernel']).stderr).toContain(
    '--kernel has no effect: it has no proof step',
  );
});

test('the library certifies and verifies', async () => {
  const [formula, file] = [families.queens(7), path('queens.scpog')];
  expect((await certify(formula, file)).value).toEqual(new Rational(count(formula)));
  expect(readFileSync(file, 'utf8')).toMatch(/^r \d+$/m);
  const weights = { 1: new Complex(new Rational(0n), new Rational(1n)), [-1]: 1 };
  expect(`${(await verify(formula, file, { weights, complex: true })).value}`).toBe('36+4i');
  await expect(verify(families.queens(6), file)).rejects.toThrow(InputError);
});
